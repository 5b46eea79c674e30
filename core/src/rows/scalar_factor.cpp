// L is a polynomial of degree q on each segment. At a joint between segments of the widths a and b, let l be
// its value, l- and l+ the Bernstein coefficients next to that, and s the jump in w' / w. The condition is
//
//     (q / a + q / b - s) l = (q / a) l- + (q / b) l+.
//
// For q = 1 the neighbours are the values at the next joints, so this is a tridiagonal system, whose solution
// need not be positive. For q = 2 they are free, and each joint is solved alone.
#include "rows/scalar_factor.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace reparam::detail {
namespace {

Extended mean_weight(std::span<const Pole> column) {
  Extended sum = 0;
  for (const Pole& pole : column) sum += pole.w;
  return sum / static_cast<Extended>(column.size());
}

/// 1 / w at the start of each segment and at the end of the last: the values of L that level the weights.
std::vector<Extended> levelling_values(const Segments& segments) {
  std::vector<Extended> values;
  for (const Segment& segment : segments) values.push_back(1 / mean_weight(segment.rows.column(0)));
  const Rows& last = segments.back().rows;
  values.push_back(1 / mean_weight(last.column(last.size() - 1)));
  return values;
}

/// The s, 1 / a and 1 / b of the joint at the start of a segment.
struct Condition {
  Extended jump;
  Extended before;
  Extended after;

  Condition(const Segments& segments, std::size_t i)
      : jump(jump_between(segments[previous(segments, i)], segments[i]).log_slope),
        before(1 / Extended{segments[previous(segments, i)].rows.domain().width()}),
        after(1 / Extended{segments[i].rows.domain().width()}) {}
};

/// The values of a linear L at the joints, if it is positive and keeps the weights there within `spread` of
/// each other. It levels the weights at the ends and at corners.
std::optional<std::vector<Extended>> linear_factor(const Segments& segments, double spread) {
  const std::vector<Extended> level = levelling_values(segments);
  // Elimination leaves l[i] = values[i] + carry[i] l[i + 1]. Positive pivots make all of these positive.
  std::vector<Extended> values = level;
  std::vector<Extended> carry(values.size(), 0);
  for (std::size_t i = 1; i < segments.size(); ++i) {
    if (!segments[i].smooth) continue;
    const Condition at(segments, i);
    const Extended pivot = at.before * (1 - carry[i - 1]) + at.after - at.jump;
    if (!(pivot > 0)) return {};
    values[i] = at.before * values[i - 1] / pivot;
    carry[i] = at.after / pivot;
  }
  Extended lightest = 1;
  Extended heaviest = 1;
  for (std::size_t i = segments.size(); i-- > 1;) {
    values[i] += carry[i] * values[i + 1];
    lightest = std::min(lightest, values[i] / level[i]);
    heaviest = std::max(heaviest, values[i] / level[i]);
  }
  if (!(heaviest <= spread * lightest)) return {};
  return values;
}

/// A place about `step` from an end of the rows: a knot if one is near, so that no sliver comes of a cut.
double place_near(const Rows& rows, double end, double step) {
  const double first = std::min(end + 0.5 * step, end + 1.25 * step);
  const double last = std::max(end + 0.5 * step, end + 1.25 * step);
  const auto knot = std::ranges::lower_bound(rows.knots, first);
  return *knot <= last ? *knot : end + step;
}

/// Cuts the segments beside each joint at which s is too large for their widths, as l would be huge or
/// negative.
Segments cut_for_quadratic(Segments segments) {
  constexpr double kSteepest = 1.5;  // Of 1 / a + 1 / b. Then l is at most four times its neighbours.
  std::vector<double> steps(segments.size(), 0);
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (!segments[i].smooth) continue;
    const Condition at(segments, i);
    if (at.jump > kSteepest * (at.before + at.after)) steps[i] = static_cast<double>(1 / at.jump);
  }
  Segments result;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const Rows& rows = segments[i].rows;
    const Interval range = rows.domain();
    const double head = std::min(steps[i], range.width() / 3);
    const double tail = std::min(steps[(i + 1) % segments.size()], range.width() / 3);
    if (head == 0 && tail == 0) {
      result.push_back(std::move(segments[i]));
      continue;
    }
    double from = range.lower;
    for (const double to :
         {place_near(rows, range.lower, head), place_near(rows, range.upper, -tail), range.upper}) {
      if (to > from) result.push_back({part_of(rows, {from, to}), from > range.lower || segments[i].smooth});
      from = std::max(from, to);
    }
  }
  return result;
}

void apply_quadratic(Segments& segments) {
  const std::size_t n = segments.size();
  std::vector<Extended> values = levelling_values(segments);
  const Extended ends = values.back() / values.front();
  std::vector<Extended> middles(n);
  for (std::size_t i = 0; i < n; ++i) middles[i] = square_root(values[i] * values[i + 1]);
  for (std::size_t i = 0; i < n; ++i) {
    if (!segments[i].smooth) continue;
    const Condition at(segments, i);
    const Extended behind = i > 0 ? middles[i - 1] : middles.back() / ends;
    values[i] = (at.before * behind + at.after * middles[i]) / (at.before + at.after - at.jump / 2);
  }
  values.back() = ends * values.front();
  for (std::size_t i = 0; i < n; ++i)
    segments[i].rows = times(segments[i].rows, std::array{values[i], middles[i], values[i + 1]});
}

}  // namespace

bool apply_scalar_factor(Segments& segments) {
  // A whole circle needs a spread of up to 5. A much wider one would trouble other systems more than a
  // degree.
  constexpr double kTame = 8;
  constexpr double kLastResort = 1e6;  // Where degree 2 is not to be had.
  const int room = Curve::kMaxDegree - segments.front().rows.degree;
  if (room == 1 || (room > 1 && !segments.front().smooth)) {
    if (const auto values = linear_factor(segments, room == 1 ? kLastResort : kTame)) {
      segments.front().smooth = false;
      for (std::size_t i = 0; i < segments.size(); ++i)
        segments[i].rows = times(segments[i].rows, std::span(*values).subspan(i, 2));
      return true;
    }
  }
  if (room < 2) return false;
  segments = cut_for_quadratic(std::move(segments));
  apply_quadratic(segments);
  return true;
}

}  // namespace reparam::detail
