// In its own frame, a form is the set where a homogeneous polynomial f(x, y, z, w) of degree k vanishes.
// Taken of a Bézier patch, f / w^k is a quotient of two polynomials, so it lies between the quotients of
// their Bernstein coefficients. Dividing by a lower bound on the other factor of f turns that into a
// distance. A patch whose bound is loose is subdivided.
#include "analytic/form_bound.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>

#include "analytic/patches.hpp"

namespace reparam::occt {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

/// A polynomial in the basis u^i (1 - u)^(m - i) v^j (1 - v)^(n - j), in which a product is a convolution.
struct Polynomial {
  std::array<int, 2> degrees;
  std::vector<double> terms;

  /// A linear combination of a patch's homogeneous coordinates.
  static Polynomial of(const BezierPatch& patch, const BezierPatch::Homogeneous& factors) {
    const auto [m, n] = patch.degrees;
    Polynomial found = {patch.degrees, {}};
    double row = 1;
    for (int i = 0; i <= m; ++i, row = row * (m - i + 1) / i) {
      double column = 1;
      for (int j = 0; j <= n; ++j, column = column * (n - j + 1) / j) {
        const auto& [x, y, z, w] = patch.points[found.terms.size()];
        found.terms.push_back(row * column *
                              (factors[0] * x + factors[1] * y + factors[2] * z + factors[3] * w));
      }
    }
    return found;
  }

  Polynomial operator*(const Polynomial& other) const {
    Polynomial product = {{degrees[0] + other.degrees[0], degrees[1] + other.degrees[1]}, {}};
    const std::size_t columns = product.degrees[1] + 1;
    product.terms.resize((product.degrees[0] + 1) * columns);
    const auto place = [&](const Polynomial& own, std::size_t k) {
      return k / (own.degrees[1] + 1) * columns + k % (own.degrees[1] + 1);
    };
    std::vector<std::size_t> places(other.terms.size());
    for (std::size_t k = 0; k < places.size(); ++k) places[k] = place(other, k);
    for (std::size_t k = 0; k < terms.size(); ++k) {
      double* shifted = &product.terms[place(*this, k)];
      for (std::size_t l = 0; l < places.size(); ++l) shifted[places[l]] += terms[k] * other.terms[l];
    }
    return product;
  }

  /// The other has the same degrees.
  [[nodiscard]] Polynomial plus(const Polynomial& other, double factor = 1) const {
    Polynomial sum = *this;
    for (std::size_t k = 0; k < terms.size(); ++k) sum.terms[k] += factor * other.terms[k];
    return sum;
  }

  /// Bounds on the quotient by a polynomial of the same degrees, with positive terms. The terms of this one
  /// are sums of products, and their absolute values add up to at most `size` times the divisor's.
  [[nodiscard]] Interval over(const Polynomial& divisor, double size) const {
    constexpr std::size_t kOtherRoundings = 32;  // Of the binomials, the sums of squares and the quotient.
    const double roundoff = static_cast<double>(2 * terms.size() + kOtherRoundings) * kEpsilon * size;
    Interval hull = {INFINITY, -INFINITY};
    for (std::size_t k = 0; k < terms.size(); ++k) {
      const double value = terms[k] / divisor.terms[k];
      if (!std::isfinite(value)) return {-INFINITY, INFINITY};
      hull = {std::min(hull.lower, value - roundoff), std::max(hull.upper, value + roundoff)};
    }
    return hull;
  }
};

double magnitude(Interval range) { return std::max(-range.lower, range.upper); }

/// The range of a linear function of the point over the hull of a patch.
Interval hull_of(const BezierPatch& patch, const gp_XYZ& gradient, double constant = 0) {
  Interval hull = {INFINITY, -INFINITY};
  for (std::size_t i = 0; i < patch.points.size(); ++i) {
    const double value = patch.point(i).Dot(gradient) + constant;
    hull = {std::min(hull.lower, value), std::max(hull.upper, value)};
  }
  return hull;
}

double largest_of(const BezierPatch& patch, const std::function<double(const gp_XYZ&)>& function) {
  double largest = 0;
  for (std::size_t i = 0; i < patch.points.size(); ++i) largest = std::max(largest, function(patch.point(i)));
  return largest;
}

/// |a - b| from |a^2 - b^2|, for a >= 0 and b >= least >= 0.
double from_squares(double difference, double least) {
  return least * least > difference ? difference / (least + std::sqrt(least * least - difference))
                                    : std::sqrt(difference);
}

double bound_on(const BezierPatch& patch, const Form& form) {
  if (form.kind == Form::Kind::kPlane) return magnitude(hull_of(patch, {0, 0, 1}));
  const auto square = [&](const BezierPatch::Homogeneous& factors) {
    const Polynomial own = Polynomial::of(patch, factors);
    return own * own;
  };
  const Polynomial weight = square({0, 0, 0, 1});
  const Polynomial rho = square({1, 0, 0, 0}).plus(square({0, 1, 0, 0}));
  const double widest = largest_of(patch, [](const gp_XYZ& own) { return std::hypot(own.X(), own.Y()); });
  const double r = form.radius;
  if (form.kind == Form::Kind::kCylinder || form.kind == Form::Kind::kCone) {
    // f = rho^2 - R^2, with the radius R at the point's height. Past the apex, that is the other half's.
    const double slope = std::tan(form.second);
    const Interval radii = hull_of(patch, {0, 0, slope}, r);
    const double rounded = 8 * kEpsilon * (r + magnitude(radii));
    const double f = magnitude(rho.plus(square({0, 0, slope, r}), -1)
                                   .over(weight, std::pow(widest + magnitude(radii) + rounded, 2)));
    const double radial =
        from_squares(f, std::max(radii.lower - 2 * rounded, 0.0)) + 2 * std::max(-radii.lower, 0.0);
    return std::cos(form.second) * radial + 3 * rounded;
  }
  const double big = form.second;
  const double size = std::pow(largest_of(patch, &gp_XYZ::Modulus), 2) + big * big + r * r;
  const Polynomial sum = rho.plus(square({0, 0, 1, 0})).plus(weight, (big - r) * (big + r));
  if (form.kind == Form::Kind::kSphere) return from_squares(magnitude(sum.over(weight, size)), r);
  // With d the distance from the torus's circle, f = (d^2 - r^2) (sum + 2 R rho).
  const double f =
      magnitude((sum * sum).plus(rho * weight, -4 * big * big).over(weight * weight, 2 * size * size));
  const double factor = sum.over(weight, size).lower +
                        2 * big * std::sqrt(std::max(rho.over(weight, widest * widest).lower, 0.0));
  return factor > 0 ? from_squares(f / factor, r) : INFINITY;
}

using PatchBound = std::function<double(const BezierPatch&)>;
using PointDistance = std::function<double(const gp_XYZ&)>;

/// Subdivides each patch until its bound is about the largest distance that any corner has.
double largest_bound(std::vector<BezierPatch> patches, const PatchBound& bound_of,
                     const PointDistance& distance, double limit) {
  constexpr int kMaxDepth = 7;        // Each level leaves a quarter of a bound's slack.
  constexpr int kPolishing = 2;       // The levels that go to a bound which is within the limit already.
  constexpr double kNoMatter = 1e-4;  // Of the limit.
  constexpr double kForRoundoff = 1 + 1e-9;  // Of the few operations from hulls to a distance.
  double largest = 0;
  double reached = 0;
  for (int depth = 0; !patches.empty(); ++depth) {
    for (const BezierPatch& patch : patches) {
      for (const std::size_t corner : {std::size_t{0}, patch.points.size() - 1})
        reached = std::max(reached, distance(patch.point(corner)));
    }
    if (!(reached <= limit) || depth > kMaxDepth) return INFINITY;
    const double enough = depth < kPolishing ? std::clamp(2 * reached, kNoMatter * limit, limit) : limit;
    std::vector<BezierPatch> finer;
    for (const BezierPatch& patch : patches) {
      const bool sound = std::ranges::all_of(patch.points, [](const auto& own) { return own[3] > 0; });
      if (!sound || !(patch.roundoff < limit)) return INFINITY;
      const double bound = kForRoundoff * (bound_of(patch) + patch.roundoff);
      if (bound <= enough) {
        largest = std::max(largest, bound);
      } else {
        std::ranges::move(patch.parts(), std::back_inserter(finer));
      }
    }
    patches = std::move(finer);
  }
  return largest;
}

/// How far a walker on a range has to lag behind or run ahead of the feet of a curve, if he never steps back.
/// The feet of its control polygon step back at least as far as its own do.
double lag_of(const std::vector<double>& feet, Interval range) {
  double furthest = range.lower;
  double lag = std::max(std::abs(feet.front() - range.lower), std::abs(feet.back() - range.upper));
  for (const double foot : feet) {
    furthest = std::max(furthest, foot);
    lag = std::max({lag, furthest - foot, foot - range.upper});
  }
  return lag + 16 * kEpsilon * (std::abs(range.lower) + std::abs(range.upper));
}

/// So small that a control polygon steps back only where its curve nearly does.
std::vector<BezierPatch> short_pieces(const Curve& curve, const gp_Ax3& frame) {
  constexpr int kHalvings = 3;
  std::vector<BezierPatch> pieces = patches_of(curve, frame);
  for (int count = 0; count < kHalvings; ++count) {
    std::vector<BezierPatch> halves;
    for (const BezierPatch& piece : pieces) std::ranges::move(piece.parts(), std::back_inserter(halves));
    pieces = std::move(halves);
  }
  return pieces;
}

double within(double bound, double limit) { return bound <= limit ? bound : INFINITY; }

}  // namespace

double distance_bound(const UsedSurface& used, const Form& form, double limit) {
  Form local = form;
  local.axis = gp::OZ();
  std::vector<BezierPatch> patches = patches_of(used, gp_Ax3(form.axis.Location(), form.axis.Direction()));
  if (patches.empty()) return INFINITY;
  return largest_bound(
      std::move(patches), [&](const BezierPatch& patch) { return bound_on(patch, form); },
      [&](const gp_XYZ& point) { return std::abs(local.offset_of(point).distance); }, limit);
}

double distance_bound(const Curve& curve, const gp_Lin& line, Interval range, double limit) {
  const std::vector<BezierPatch> pieces = short_pieces(curve, gp_Ax3(line.Location(), line.Direction()));
  const PointDistance aside = [](const gp_XYZ& point) { return std::hypot(point.X(), point.Y()); };
  std::vector<double> feet;
  double roundoff = 0;
  for (const BezierPatch& piece : pieces) {
    for (std::size_t i = 0; i < piece.points.size(); ++i) feet.push_back(piece.point(i).Z());
    roundoff = std::max(roundoff, piece.roundoff);
  }
  const double across = largest_bound(
      pieces, [&](const BezierPatch& piece) { return largest_of(piece, aside); }, aside, limit);
  return within(across + lag_of(feet, range) + 2 * roundoff, limit);
}

double distance_bound(const Curve& curve, const gp_Circ& circle, Interval range, double limit) {
  const std::vector<BezierPatch> pieces = short_pieces(curve, circle.Position());
  const Form cylinder = {Form::Kind::kCylinder, gp::OZ(), circle.Radius()};
  std::vector<double> feet;
  double roundoff = 0;
  for (const BezierPatch& piece : pieces) {
    const double start = feet.empty() ? range.lower : feet.back();
    for (std::size_t i = 0; i < piece.points.size(); ++i) {
      const gp_XYZ point = piece.point(i);
      const double turn = std::remainder(std::atan2(point.Y(), point.X()) - start, 2 * std::numbers::pi);
      // Angles follow a control polygon only while its hull keeps clear of the axis.
      if (!(std::abs(turn) < std::numbers::pi / 3)) return INFINITY;
      feet.push_back(start + turn);
    }
    roundoff = std::max(roundoff, piece.roundoff);
  }
  const double across = largest_bound(
      pieces,
      [&](const BezierPatch& piece) { return std::hypot(bound_on(piece, cylinder), bound_on(piece, {})); },
      [&](const gp_XYZ& point) { return std::hypot(cylinder.offset_of(point).distance, point.Z()); }, limit);
  return within(across + circle.Radius() * lag_of(feet, range) + 2 * roundoff, limit);
}

}  // namespace reparam::occt
