// Each patch that is visited is converted to powers about its centre. The high powers of a smooth patch are
// then small, whatever its degree, so a Taylor model loses little by truncating them.
#include "gap/spline_model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace reparam::occt {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr int kMaxOrder = Curve::kMaxDegree + 1;

/// A polynomial of this degree that is at most 1 on [-1, 1] is at most this on [-reach, reach] (Chebyshev).
double growth_outside(int degree, double reach) {
  return reach <= 1 ? 1 : std::pow(reach + std::sqrt(reach * reach - 1), degree);
}

}  // namespace

std::span<const double> KnotVector::bezier_knots(int degree) {
  static const std::vector<double> all = [] {
    std::vector<double> knots(kMaxOrder, 0.0);
    knots.resize(2 * knots.size(), 1.0);
    return knots;
  }();
  return std::span(all).subspan(kMaxOrder - degree - 1, 2 * (degree + 1));
}

KnotSpan KnotVector::span_at(double parameter) const {
  const Interval whole = domain();
  const double shift = periodic ? std::floor((parameter - whole.lower) / whole.width()) * whole.width() : 0;
  const double within = std::max(parameter - shift, whole.lower);
  const auto next = within < whole.upper ? std::ranges::upper_bound(knots, within)
                                         : std::ranges::lower_bound(knots, whole.upper);
  return {static_cast<int>(next - knots.begin()) - 1, shift};
}

Interval KnotVector::range_of(KnotSpan span) const {
  return {knots[span.index] + span.shift, knots[span.index + 1] + span.shift};
}

std::vector<KnotSpan> KnotVector::spans_in(Interval range, std::size_t most) const {
  if (!std::isfinite(range.width())) return {};
  const Interval whole = domain();
  // Shifting by whole periods rounds.
  const double blur =
      periodic ? 4 * kEpsilon *
                     (std::abs(range.lower) + std::abs(range.upper) + std::abs(whole.lower) + whole.width())
               : 0;
  std::vector<KnotSpan> found = {span_at(range.lower - blur)};
  while (range_of(found.back()).upper < range.upper + blur) {
    const double end = knots[found.back().index + 1];
    if (end == whole.upper && !periodic) break;
    if (found.size() == most) return {};
    const double start = end == whole.upper ? whole.lower : end;
    found.push_back({static_cast<int>(std::ranges::upper_bound(knots, start) - knots.begin()) - 1,
                     found.back().shift + (end - start)});
  }
  return found;
}

SplineModel::SplineModel(const Curve& curve)
    : SplineModel({curve.degree(), curve.knots()}, {}, [&curve](int i, int /*j*/) {
        return Pole{curve.poles()[i], curve.weight(i)};
      }) {}

// By the recurrence of Cox and de Boor. On the span it forms convex combinations, which do not enlarge the
// errors of earlier levels.
const SplineModel::PowerBasis& SplineModel::power_basis(int direction, int span) {
  const auto [slot, fresh] = bases_[direction].try_emplace(span);
  PowerBasis& basis = slot->second;
  if (!fresh) return basis;
  const std::span<const double> knots = knots_[direction].knots;
  const int order = knots_[direction].degree + 1;
  const Wide half = (Wide{knots[span + 1]} - knots[span]) / 2;
  basis.terms.resize(order * order);
  basis.terms[0] = 1;
  for (int level = 1; level < order; ++level) {
    Wide total = 0;
    for (int k = level - 1; k >= 0; --k) {  // B-spline k gives a share of itself to k + 1.
      const Wide start = knots[span - level + 1 + k];
      const Wide inverse_width = 1 / (knots[span + 1 + k] - start);
      const Wide share = (knots[span] - start + half) * inverse_width;
      const Wide slope = half * inverse_width;
      Wide* const own = &basis.terms[k * order];
      Wide below = 0;
      for (int i = 0; i <= level; ++i) {
        const Wide term = own[i];
        const Wide given = share * term + slope * below;
        total += std::abs(given) + std::abs(term - given);
        own[order + i] += given;
        own[i] = term - given;
        below = term;
      }
    }
    basis.size = std::max(basis.size, total);
  }
  return basis;
}

const SplineModel::Patch& SplineModel::patch(KnotSpan u, KnotSpan v) {
  const auto [slot, fresh] = patches_.try_emplace({u.index, v.index});
  Patch& found = slot->second;
  if (!fresh) return found;
  const PowerBasis& along_u = power_basis(0, u.index);
  const PowerBasis& along_v = power_basis(1, v.index);
  const int rows = knots_[0].degree + 1;
  const int columns = knots_[1].degree + 1;
  std::vector<Pole> net;
  net.reserve(rows * columns);
  for (int j = 0; j < columns; ++j) {
    for (int i = 0; i < rows; ++i) net.push_back(poles_(u.index - rows + 1 + i, v.index - columns + 1 + j));
  }
  const auto [lightest, heaviest] = std::ranges::minmax(net, {}, &Pole::weight);
  found.origin = net[net.size() / 2].point;
  found.rational = lightest.weight != heaviest.weight;
  // Each level of the two recurrences, and each term of the two sums below, rounds fewer than eight times.
  const Wide roundoff =
      8 * (rows + columns) * std::numeric_limits<Wide>::epsilon() * along_u.size * along_v.size;
  const Wide lighter = 1 / Wide{heaviest.weight};
  std::array<Wide, kMaxOrder> values;
  std::vector<Wide> partial(net.size());
  for (int axis = 0; axis < (found.rational ? 4 : 3); ++axis) {
    Wide largest = 0;
    for (int j = 0; j < columns; ++j) {
      for (int i = 0; i < rows; ++i) {
        const auto& [point, weight] = net[j * rows + i];
        values[i] = weight * lighter * (axis < 3 ? Wide{point[axis]} - found.origin[axis] : 1);
        largest = std::max(largest, std::abs(values[i]));
      }
      for (int power = 0; power < rows; ++power) {
        Wide sum = 0;
        for (int i = 0; i < rows; ++i) sum += values[i] * along_u.terms[i * rows + power];
        partial[j * rows + power] = sum;
      }
    }
    found.terms[axis].reserve(net.size());
    for (int power = 0; power < columns; ++power) {
      for (int i = 0; i < rows; ++i) {
        Wide sum = 0;
        for (int j = 0; j < columns; ++j) sum += partial[j * rows + i] * along_v.terms[j * columns + power];
        found.terms[axis].push_back(static_cast<double>(sum));
      }
    }
    found.error[axis] = static_cast<double>(roundoff * largest);
  }
  return found;
}

SplineModel::Powers SplineModel::powers(int direction, const SpanParameter& at, int derivative) const {
  const KnotVector& vector = knots_[direction];
  const int degree = vector.degree;
  Powers found = {std::vector<TaylorModel>(degree + 1), std::vector<double>(degree + 1), 1};
  found.models[0] = TaylorModel::constant(1);
  if (degree > 0) {
    const Interval span = vector.range_of({at.span.index});
    const double scale = 2 / span.width();
    TaylorModel within = at.value + -at.span.shift;
    if (at.span.shift != 0)
      within.remainder += 4 * kEpsilon * (std::abs(at.span.shift) + vector.domain().width());
    found.models[1] = scale * (within + -span.lower) + -1.0;
    found.gain = growth_outside(degree, found.models[1].magnitude());
    for (int i = 2; i <= degree; ++i) found.models[i] = found.models[i - 1] * found.models[1];
    for (int order = 0; order < derivative; ++order) {
      for (int i = degree; i > 0; --i) found.models[i] = (i * scale) * found.models[i - 1];
      found.models[0] = {};
      found.gain *= degree * degree * scale;  // Markov's inequality.
    }
  }
  std::ranges::transform(found.models, found.magnitudes.begin(), &TaylorModel::magnitude);
  return found;
}

SplineModel::Homogeneous SplineModel::evaluate(const Patch& patch, const Powers& u, const Powers& v) {
  const auto coordinate = [&](int axis) {
    const auto row = [&](std::size_t j) {
      return combination(&patch.terms[axis][j * u.models.size()], u.models, u.magnitudes.data());
    };
    TaylorModel sum =
        v.models[0].terms[0] == 1 ? row(0) : TaylorModel{};  // That power is 1, or its derivative.
    for (std::size_t j = 1; j < v.models.size(); ++j) sum = sum + row(j) * v.models[j];
    sum.remainder += patch.error[axis] * u.gain * v.gain;
    return sum;
  };
  return {{coordinate(0), coordinate(1), coordinate(2)}, patch.rational ? coordinate(3) : TaylorModel{}};
}

// From A = w c: c' = (A' - w' c) / w, and c'' = (A'' - 2 w' c' - w'' c) / w.
CurveJet SplineModel::curve_jet(const SpanParameter& t, int derivatives) {
  static const Powers kOne = {{TaylorModel::constant(1)}, {1}, 1};
  const Patch& piece = patch(t.span, {});
  CurveJet jet;
  std::array<TaylorModel, 3> weight;
  for (int order = 0; order <= derivatives; ++order) {
    const Homogeneous value = evaluate(piece, powers(0, t, order), kOne);
    jet[order] = value.numerator;
    if (!piece.rational) continue;
    weight[order] = value.weight;
    if (order > 0) jet[order] = jet[order] - weight[order] * jet[0];
    if (order > 1) jet[order] = jet[order] - (2.0 * weight[1]) * jet[1];
    jet[order] = jet[order] / weight[0];
  }
  jet[0] = jet[0] + piece.origin;
  return jet;
}

SurfaceJet SplineModel::surface_jet(const SpanParameter& u, const SpanParameter& v, bool derivatives) {
  const Patch& piece = patch(u.span, v.span);
  const Powers of_u = powers(0, u, 0);
  const Powers of_v = powers(1, v, 0);
  const Homogeneous value = evaluate(piece, of_u, of_v);
  const TaylorVector local = piece.rational ? value.numerator / value.weight : value.numerator;
  if (!derivatives) return {local + piece.origin};
  const auto slope = [&](const Homogeneous& partial) {
    return piece.rational ? (partial.numerator - partial.weight * local) / value.weight : partial.numerator;
  };
  return {local + piece.origin, slope(evaluate(piece, powers(0, u, 1), of_v)),
          slope(evaluate(piece, of_u, powers(1, v, 1)))};
}

}  // namespace reparam::occt
