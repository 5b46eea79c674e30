#include "rows/c1_rows.hpp"

#include <algorithm>
#include <array>

#include "curve/periodic.hpp"
#include "rows/rescaling.hpp"
#include "rows/scalar_factor.hpp"

namespace reparam::detail {
namespace {

/// A move that is not worth a change of parameter or a higher degree: ten digits of the rows' size, which is
/// about what files keep.
double negligible_move(const Rows& rows, double tolerance) {
  constexpr double kOfSize = 1e-10;
  constexpr double kOfTolerance = 1e-2;
  double size = 0;
  for (const Pole& pole : rows.poles) size = std::max(size, norm(offset(rows.poles.front(), pole)));
  const double distance = norm(offset({0, 0, 0, 1}, rows.poles.front()));
  return std::min(kOfSize * size, kOfTolerance * tolerance) + 16 * kEpsilon * distance;
}

Segments segments_of(const Rows& rows, const std::vector<double>& smooth) {
  std::vector<double> ends = c0_knots(rows.degree, rows.knots);
  ends.push_back(rows.domain().upper);
  Segments segments;
  double from = rows.domain().lower;
  for (const double to : ends) {
    segments.push_back({part_of(rows, {from, to}), std::ranges::binary_search(smooth, from)});
    from = to;
  }
  return segments;
}

template <class Predicate>
bool any_joint(const Segments& segments, const Predicate& holds) {
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (segments[i].smooth && holds(jump_between(segments[previous(segments, i)], segments[i]))) return true;
  }
  return false;
}

bool needs_factor(const Segments& segments, bool equal_ends, double negligible) {
  constexpr double kLeastGain = 2;  // A factor that leaves more than half of a move is not worth its degree.
  constexpr double kSame = 1e-11;   // Weights that differ by less do so by the roundoff of a long chain.
  const Extended ends = segments.back().rows.poles.back().w / segments.front().rows.column(0).back().w;
  return (equal_ends && std::abs(static_cast<double>(ends - 1)) > kSame) ||
         any_joint(segments, [&](const Jump& jump) {
           return jump.weight > negligible &&
                  jump.move() > kLeastGain * (jump.velocity + jump.weight_residual);
         });
}

/// Inserts knots beside a joint until dropping its pole moves the rows by no more than the tolerance. That
/// move is in proportion to the spans there. False if they would be narrower than `narrowest`.
bool confine(Segment& before, Segment& after, double tolerance, double narrowest) {
  constexpr int kMaxRounds = 8;  // One does for polynomial rows, and weights seldom need a third.
  constexpr double kAim = 0.9;   // Of the tolerance, so that a round does not end just above it.
  for (int round = 0; round < kMaxRounds; ++round) {
    const double move = jump_between(before, after).move();
    if (move <= tolerance) return true;
    const double a = before.last_span();
    const double b = after.first_span();
    const double width = kAim * tolerance / move * 2 * a * b / (a + b);
    if (!(width >= narrowest)) return false;
    const double joint = after.rows.knots.front();
    if (a > width) before.rows = with_knot(before.rows, joint - std::min(width, a / 2));
    if (b > width) after.rows = with_knot(after.rows, joint + std::min(width, b / 2));
  }
  return false;
}

/// As one family again, without the poles of the inner joints that are smooth.
Rows joined(const Segments& segments) {
  const Rows& first = segments.front().rows;
  const int p = first.degree;
  Rows rows = {p, {first.knots.front()}, first.count};
  for (const Segment& segment : segments) {
    const int dropped = segment.smooth && &segment != &segments.front() ? 1 : 0;
    const auto count = static_cast<std::ptrdiff_t>(rows.count);
    const Rows& part = segment.rows;
    rows.knots.insert(rows.knots.end(), part.knots.begin() + 1 + dropped, part.knots.end() - p - 1);
    rows.poles.insert(rows.poles.end(), part.poles.begin() + dropped * count, part.poles.end() - count);
  }
  const Rows& last = segments.back().rows;
  rows.knots.insert(rows.knots.end(), p + 1, last.knots.back());
  const std::span<const Pole> end = last.column(last.size() - 1);
  rows.poles.insert(rows.poles.end(), end.begin(), end.end());
  return rows;
}

}  // namespace

Curve::Data C1Rows::row(std::size_t j, int dimension) const {
  Curve::Data data = row_of(rows, j, dimension);
  return seam == kNoSeam ? data : wrapped(data, seam);
}

C1Rows make_c1(const Rows& rows, const C1Request& request) {
  constexpr double kNoise = 10;        // Times the negligible move: what still counts as exact.
  constexpr double kNarrowest = 1e-8;  // Of the parameters. OCCT takes those within 1e-9 for equal.
  const Interval domain = rows.domain();
  const double negligible = negligible_move(rows, request.tolerance);
  Segments segments = segments_of(rows, request.knots);
  // A new parameter has to be passed on to every pcurve, so noise is no reason for one.
  ParameterMap map =
      request.rescale ? match_speeds(segments, kNoise * negligible) : ParameterMap(domain, domain);
  const bool rescaled = std::ranges::any_of(request.knots, [&](double t) { return map.forward(t) != t; });

  // A seam is no C0 knot to OCCT, so it is made C1 only where that is exact.
  const auto at_seam = [&] { return jump_between(segments.back(), segments.front()); };
  segments.front().smooth =
      request.seam != kNoSeam && at_seam().velocity + at_seam().weight_residual <= kNoise * negligible;
  const bool degree_ran_out =
      needs_factor(segments, request.equal_ends, negligible) && !apply_scalar_factor(segments);
  if (degree_ran_out && !(at_seam().move() <= kNoise * negligible)) segments.front().smooth = false;

  // In degree 1 the knot goes altogether, which suits only joints that are straight.
  const auto bent = [&](const Jump& jump) { return request.cautious || !(jump.move() <= negligible); };
  if (segments.front().rows.degree == 1 && any_joint(segments, bent)) {
    for (Segment& segment : segments) segment.rows = times(segment.rows, std::array<Extended, 2>{1, 1});
  }
  const bool exact =
      !any_joint(segments, [&](const Jump& jump) { return !(jump.move() <= kNoise * negligible); });
  const double narrowest = kNarrowest * std::max(std::abs(domain.lower), std::abs(domain.upper));
  for (std::size_t i = 1; i < segments.size(); ++i) {
    if (segments[i].smooth)
      segments[i].smooth = confine(segments[i - 1], segments[i], request.tolerance, narrowest);
  }

  C1Rows result = {joined(segments), request.seam, std::move(map), exact, degree_ran_out};
  if (request.seam == kNoSeam) return result;
  const bool as_it_was = !rescaled && result.rows.degree == rows.degree && !request.cautious;
  const int most = std::min(result.rows.degree - 1, static_cast<int>(result.rows.size() / 2) - 1);
  result.seam = segments.front().smooth ? std::min(as_it_was ? std::max(request.seam, 1) : 1, most) : 0;
  return result;
}

}  // namespace reparam::detail
