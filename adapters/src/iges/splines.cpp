// Type 126 lists: K (one less than the poles), the degree, four flags (planar, closed, polynomial, periodic),
// the knots, the weights, the poles, the used range, and the normal of its plane. Type 128 lists K and the
// degree for u and for v, five flags (closed in each, polynomial, periodic in each), the two knot vectors,
// the weights and the poles with u running fastest, and the used ranges.
#include "iges/splines.hpp"

#include <fmt/core.h>

#include <Precision.hxx>
#include <algorithm>
#include <cmath>

#include "edit/policy.hpp"
#include "geometry/transform.hpp"
#include "say.hpp"
#include "text/encoding.hpp"
#include "text/numbers.hpp"

namespace reparam::occt::iges {
namespace {

/// The places of the flags, and of the first knot.
enum Index : std::size_t { kPlanar = 2, kClosed, kPolynomial, kPeriodic, kHead };
constexpr std::size_t kLineSize = 6;  // Two points.

struct SplineParameters {
  explicit SplineParameters(std::vector<std::string> all) : parameters(std::move(all)) {}

  /// An empty parameter is zero.
  [[nodiscard]] double number(std::size_t i) const {
    if (i >= parameters.size())
      throw Error(fmt::format("its counts ask for more than its {} parameters", parameters.size()));
    const std::optional<double> value = parameters[i].empty() ? 0 : to_number(parameters[i]);
    if (!value)
      throw Error(fmt::format("parameter {} is \"{}\", not a number", i + 1, excerpt(parameters[i])));
    return *value;
  }

  [[nodiscard]] std::size_t count(std::size_t i) const {
    const double value = number(i);
    if (!(value >= 0 && value <= static_cast<double>(parameters.size())) || value != std::floor(value)) {
      throw Error(fmt::format("parameter {} is {}, which as a count does not match its {} parameters", i + 1,
                              value, parameters.size()));
    }
    return static_cast<std::size_t>(value);
  }

  [[nodiscard]] Point point(std::size_t i, int dimension) const {
    return {number(i), number(i + 1), dimension == 3 ? number(i + 2) : 0};
  }

  [[nodiscard]] std::size_t poles() const { return count(0) + 1; }
  [[nodiscard]] std::size_t weights_at() const { return kHead + poles() + count(1) + 1; }
  [[nodiscard]] std::size_t poles_at() const { return weights_at() + poles(); }
  [[nodiscard]] std::size_t range_at() const { return poles_at() + 3 * poles(); }

  std::vector<std::string> parameters;
};

/// Where the parts of a surface start.
struct SurfaceLayout {
  static constexpr std::size_t kClosed = 4;
  static constexpr std::size_t kPolynomial = 6;
  static constexpr std::size_t kPeriodic = 7;
  static constexpr std::size_t kKnots = 9;

  explicit SurfaceLayout(const SplineParameters& spline)
      : rows(spline.count(0) + 1),
        columns(spline.count(1) + 1),
        v_knots(kKnots + rows + spline.count(2) + 1),
        weights(v_knots + columns + spline.count(3) + 1),
        poles(weights + rows * columns),
        ranges(poles + 3 * rows * columns) {}

  std::size_t rows;
  std::size_t columns;
  std::size_t v_knots;
  std::size_t weights;
  std::size_t poles;
  std::size_t ranges;
};

/// The ambiguity of a spline whose flag and weights are at these places.
Diagnostic false_polynomial(const SplineParameters& spline, std::size_t flag, std::size_t from,
                            std::size_t to) {
  // Weights that differ by less than this share are equal ones, rounded.
  constexpr double kRounding = 1e-12;
  const double first = spline.number(from);
  for (std::size_t i = from; spline.number(flag) == 1 && i < to; ++i) {
    if (std::abs(spline.number(i) - first) > kRounding * first) return say("false-polynomial-flag");
  }
  return {};
}

/// A flag that was set may have been about more of the curve than its used range.
bool ends_meet(const Curve& curve) {
  constexpr double kOfSize = 1e-4;  // Writers call a curve closed within their own, often coarse, resolution.
  const gp_Pnt start = to_pnt(curve.point(curve.domain().lower));
  const double opening = start.Distance(to_pnt(curve.point(curve.domain().upper)));
  return std::ranges::any_of(
      curve.poles(), [&](const Point& pole) { return opening <= kOfSize * start.Distance(to_pnt(pole)); });
}

/// OCCT takes a weight below 1e-9 for zero. A common power of two changes neither the curve nor a digit.
double weight_factor(const Curve& curve) {
  constexpr double kSafeWeight = 1e-6;  // Leaves room for readers that are stricter.
  const double least = curve.rational() ? std::ranges::min(curve.data().weights) : 1;
  return least < kSafeWeight ? std::exp2(-std::ilogb(least)) : 1;
}

}  // namespace

Approximation read_curve(const Records& records, int entity, int dimension) {
  const SplineParameters spline(records.parameters(entity));
  if (records.type(entity) == kLine)
    return {Curve({dimension, 1, {0, 0, 1, 1}, {spline.point(0, dimension), spline.point(3, dimension)}})};
  Curve::Data data = {.dimension = dimension, .degree = static_cast<int>(spline.count(1))};
  const std::size_t weights = spline.weights_at();
  const std::size_t poles = spline.poles_at();
  const Interval used = {spline.number(spline.range_at()), spline.number(spline.range_at() + 1)};
  for (std::size_t i = kHead; i < weights; ++i) data.knots.push_back(spline.number(i));
  for (std::size_t i = 0; weights + i < poles; ++i) {
    data.weights.push_back(spline.number(weights + i));
    data.poles.push_back(spline.point(poles + 3 * i, dimension));
  }
  const auto [curve, error] = continuous_spline(std::move(data));
  if (!std::isfinite(used.width()))
    throw Error(fmt::format("its range, from {} to {}, is not finite", used.lower, used.upper));
  const Interval range = {std::max(used.lower, curve.domain().lower),
                          std::min(used.upper, curve.domain().upper)};
  return {range == curve.domain() || range.width() <= 0 ? curve : curve.segment(range), error};
}

bool has_repeated_joint(const Records& records, int entity) {
  const SplineParameters spline(records.parameters(entity));
  const auto knot = [&](std::size_t i) { return spline.number(kHead + i); };
  const std::size_t degree = spline.count(1);
  const std::size_t poles = spline.poles();
  for (std::size_t i = degree + 1; i + degree < poles; ++i) {
    if (knot(i) == knot(i + degree) && knot(i) > knot(degree) && knot(i) < knot(poles)) return true;
  }
  return false;
}

Diagnostic ambiguity_of(const Records& records, int entity) {
  if (records.type(entity) != kSpline) return {};
  const SplineParameters spline(records.parameters(entity));
  if (Diagnostic why = false_polynomial(spline, kPolynomial, spline.weights_at(), spline.poles_at());
      !why.empty())
    return why;
  // OCCT uses the whole curve unless both ends of the range are in the domain, within its PConfusion().
  const Interval domain = {spline.number(kHead + spline.count(1)), spline.number(kHead + spline.poles())};
  const double head = spline.number(spline.range_at()) - domain.lower;
  const double tail = domain.upper - spline.number(spline.range_at() + 1);
  if (std::min(head, tail) < -Precision::PConfusion() && std::max(head, tail) > Precision::PConfusion())
    return say("range-leaves-knots");
  return {};
}

Replacement replacement(const Records& records, int entity, const Curve& curve) {
  const SplineParameters old(records.parameters(entity));
  const bool was_line = records.type(entity) == kLine;
  // Other forms say that the curve is exactly a conic, which a refitted one is not.
  const bool line = curve.degree() == 1 && !was_line && records.form(entity) == 1;
  const auto flag = [&](Index index, bool holds) { return !was_line && holds ? old.parameters[index] : "0"; };
  Replacement fresh = {kSpline,
                       line ? 1 : 0,
                       {fmt::format("{}", curve.poles().size() - 1), fmt::format("{}", curve.degree()),
                        was_line ? "1" : old.parameters[kPlanar], flag(kClosed, ends_meet(curve)),
                        curve.rational() ? "0" : "1", flag(kPeriodic, curve.periodic())}};
  const auto add = [&](double value) { fresh.parameters.push_back(real_text(value)); };
  for (const double knot : curve.knots()) add(knot);
  const double factor = weight_factor(curve);
  for (std::size_t i = 0; i < curve.poles().size(); ++i) add(curve.rational() ? factor * curve.weight(i) : 1);
  const double level = old.number(was_line ? 2 : old.poles_at() + 2);
  for (const Point& pole : curve.poles()) {
    for (const double coordinate : {pole[0], pole[1], curve.dimension() == 3 ? pole[2] : level})
      add(coordinate);
  }
  add(curve.domain().lower);
  add(curve.domain().upper);
  if (was_line) fresh.parameters.insert(fresh.parameters.end(), {"0.", "0.", "1."});
  const auto rest = static_cast<std::ptrdiff_t>(was_line ? kLineSize : old.range_at() + 2);
  fresh.parameters.insert(fresh.parameters.end(), old.parameters.begin() + rest, old.parameters.end());
  return fresh;
}

Surface read_spline_surface(const Records& records, int entity) {
  const SplineParameters spline(records.parameters(entity));
  const SurfaceLayout at(spline);
  std::ignore = spline.number(at.ranges + 3);  // So the counts fit the record.
  Surface::Data data = {{static_cast<int>(spline.count(2)), static_cast<int>(spline.count(3))}};
  for (std::size_t i = SurfaceLayout::kKnots; i < at.weights; ++i)
    data.knots[i < at.v_knots ? 0 : 1].push_back(spline.number(i));
  for (std::size_t k = 0; k < at.rows * at.columns; ++k) {
    const std::size_t listed = k / at.columns + k % at.columns * at.rows;
    data.weights.push_back(spline.number(at.weights + listed));
    data.poles.push_back(spline.point(at.poles + 3 * listed, 3));
  }
  return Surface(std::move(data));
}

Diagnostic ambiguity_of_surface(const Records& records, int entity) {
  const SplineParameters spline(records.parameters(entity));
  const SurfaceLayout at(spline);
  return false_polynomial(spline, SurfaceLayout::kPolynomial, at.weights, at.poles);
}

Replacement replacement(const Records& records, int entity, const Surface& surface, const SurfaceMap& map) {
  const SplineParameters old(records.parameters(entity));
  const SurfaceLayout at(old);
  const Surface::Data& data = surface.data();
  const std::size_t rows = data.knots[0].size() - data.degrees[0] - 1;
  const std::size_t columns = data.poles.size() / rows;
  const auto periodic = [&](int direction) {
    return surface.periodic(direction) ? old.parameters[SurfaceLayout::kPeriodic + direction] : "0";
  };
  Replacement fresh = {
      kSplineSurface,
      0,  // Other forms say that it is exactly a quadric or the like.
      {fmt::format("{}", rows - 1), fmt::format("{}", columns - 1), fmt::format("{}", data.degrees[0]),
       fmt::format("{}", data.degrees[1]), old.parameters[SurfaceLayout::kClosed],
       old.parameters[SurfaceLayout::kClosed + 1], surface.rational() ? "0" : "1", periodic(0), periodic(1)}};
  std::vector<double> numbers = data.knots[0];
  numbers.insert(numbers.end(), data.knots[1].begin(), data.knots[1].end());
  const auto own = [&](std::size_t listed) { return listed / rows + listed % rows * columns; };
  for (std::size_t k = 0; k < data.poles.size(); ++k)
    numbers.push_back(surface.rational() ? data.weights[own(k)] : 1);
  for (std::size_t k = 0; k < data.poles.size(); ++k)
    numbers.insert(numbers.end(), data.poles[own(k)].begin(), data.poles[own(k)].end());
  for (const int end : {0, 1, 2, 3}) numbers.push_back(map.along(end / 2, old.number(at.ranges + end)));
  for (const double number : numbers) fresh.parameters.push_back(real_text(number));
  fresh.parameters.insert(fresh.parameters.end(),
                          old.parameters.begin() + static_cast<std::ptrdiff_t>(at.ranges + 4),
                          old.parameters.end());
  return fresh;
}

}  // namespace reparam::occt::iges
