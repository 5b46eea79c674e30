// The coupling is cut wherever either curve has a knot. On each piece, input = P / w and result(s(t)) = Q / v
// are rational Bézier curves, and so is their difference (Q w - P v) / (v w). Its weights are positive, so it
// lies in the hull of its control points (Bloomenthal and Cohen, section 2.3.2).
#include "proof/deviation.hpp"

#include "algebra/interval.hpp"
#include "algebra/lanes.hpp"
#include "maps/substitution.hpp"

namespace reparam::detail {
namespace {

constexpr double kTightness = 1.1;    // The bound may exceed the largest distance seen by this factor,
constexpr double kCloseCall = 1.002;  // or by this one where the limit lies between them.
constexpr double kNegligible = 1e-3;  // Of the limit: a smaller bound is not worth tightening.
constexpr int kMaxDepth = 10;         // A deeper cell keeps its hull: true, if loose.

Bezier difference(const Bezier& a, const Bezier& b, bool rational) {
  const int degree = std::max(a.degree(), b.degree());
  Bezier result = rational ? product(weights(b), a) : elevated(a, degree);
  const Bezier other = rational ? product(weights(a), b) : elevated(b, degree);
  for (int i = 0; i <= result.degree(); ++i) result[i] -= {other[i].x, other[i].y, other[i].z, 0};
  return result;
}

bool small(Bezier gap, double limit, int depth) {
  if (radius(gap) <= limit) return true;
  if (depth == kMaxDepth / 2 || !(norm(cartesian(gap.front())) <= limit)) return false;
  return small(split_off_head(gap, kMiddle), limit, depth + 1) && small(gap, limit, depth + 1);
}

class Prover {
 public:
  Prover(const PiecewiseBezier& input, const PiecewiseBezier& result, double limit, double expected)
      : input_(input), result_(result), limit_(limit), seen_(std::min(expected, limit)) {}

  /// Cuts a segment at the knots of both curves.
  void add(const MapSegment& segment) {
    if (!std::isfinite(segment.t.width() + segment.s.width())) return record(input_.domain(), kInfinity);
    double t = segment.t.lower;
    double s = segment.s.lower;
    do {
      while (i_ + 1 < input_.size() && input_.range(i_).upper <= t && t < segment.t.upper) ++i_;
      while (j_ + 1 < result_.size() && result_.range(j_).upper <= s && s < segment.s.upper) ++j_;
      double next_t = std::min(segment.t.upper, input_.range(i_).upper);
      double next_s = std::max(s, segment.forward(next_t));
      if (next_s > result_.range(j_).upper) {
        next_s = result_.range(j_).upper;
        next_t = std::clamp(segment.inverse(next_s), t, next_t);
      }
      // The cut is on the segment only to within roundoff. What it is off by moves the paired point.
      const double slip = next_t == segment.t.upper && next_s == segment.s.upper
                              ? 0
                              : std::abs(segment.forward(next_t) - next_s);
      piece(segment.part({t, next_t}, {s, next_s}), std::max(slip, slip_));
      slip_ = slip;
      t = next_t;
      s = next_s;
    } while (t < segment.t.upper || s < segment.s.upper);
  }

  /// Cuts a piece at the knots of the result.
  void add(const Piece& piece) {
    if (!std::isfinite(piece.t.width() + piece.s.width())) return record(input_.domain(), kInfinity);
    const auto [whole, i] = composed(input_, piece);
    i_ = i;
    const bool rational = input_.rational() || result_.rational() || hull(weights(whole)) != Interval{1, 1};
    const double composing = piece.degree() * input_.roundoff(i_);
    const double drift = largest_move(input_, piece.t, piece.drift);
    for (j_ = result_.locate(piece.s.lower); j_ < result_.size(); ++j_) {
      const Interval s = common(piece.s, result_.range(j_));
      const Vec shift = result_.origin(j_) - input_.origin(i_);
      const Bezier to = translated(result_.bezier(j_, s), shift);
      const Bezier from = piece.s.width() > 0 ? restricted(whole.view(), piece.s, s) : whole;
      const double slide = 8 * kEpsilon * std::max(std::abs(s.lower), std::abs(s.upper));
      judge(difference(to, from, rational), {piece.value(s.lower), piece.value(s.upper)},
            composing + drift + roundoff(result_.degree(), norm(shift)) + slide * result_speed());
      if (s.upper >= piece.s.upper) return;
    }
  }

  Deviation finish() { return std::move(deviation_); }

 private:
  void piece(const MapSegment& segment, double slip) {
    const Bezier from = input_.bezier(i_, segment.t);
    const Vec shift = result_.origin(j_) - input_.origin(i_);
    Bezier to = translated(result_.bezier(j_, segment.s), shift);
    if (segment.degree > 1) {
      const Polynomial rising(segment.coefficients());
      Polynomial falling(segment.degree);
      for (int k = 0; k <= segment.degree; ++k) falling[k] = 1 - rising[k];
      vectorized([&] { to = composition(to, rising, falling); });
    }
    const double slide =
        segment.degree == 1 && segment.t == segment.s
            ? slip
            : slip + 8 * kEpsilon * std::max(std::abs(segment.s.lower), std::abs(segment.s.upper));
    judge(difference(to, from, input_.rational() || result_.rational()), segment.t,
          input_.roundoff(i_) + roundoff(result_.degree(), norm(shift)) + slide * result_speed());
  }

  void judge(const Bezier& gap, Interval t, double margin) {
    const double evaluating = 4 * kEpsilon * norm(input_.origin(i_));  // For one who checks in doubles.
    margin_ = weaker(margin + result_.roundoff(j_) + evaluating, kUnderflow);
    record(t, tighten(gap, 0) + margin_);
  }

  void record(Interval t, double bound) {
    deviation_.bound = weaker(deviation_.bound, bound);
    if (bound <= limit_) return;
    deviation_.faults.push_back({t, bound / limit_});
    seen_ = std::min(seen_, limit_ - margin_);  // Later faults are to be found, not hidden behind this one.
  }

  /// An upper bound on the result's speed in its current span.
  double result_speed() {
    if (speed_of_ != j_) {
      top_speed_ = top_speed(result_.bezier(j_)) / result_.range(j_).width();
      speed_of_ = j_;
    }
    return top_speed_;
  }

  double tighten(Bezier gap, int depth) {
    const double upper = radius(gap);
    if (upper == kInfinity) return upper;
    seen_ = std::max({seen_, norm(cartesian(gap.front())), norm(cartesian(gap.back()))});
    const double room = limit_ - margin_;
    double enough = std::max({kTightness * seen_, kNegligible * limit_, margin_});
    if (seen_ <= room) enough = std::max(std::min(enough, room), kCloseCall * seen_);
    if (!(upper > enough) || depth == kMaxDepth) return upper;
    const double head = tighten(split_off_head(gap, kMiddle), depth + 1);
    return weaker(head, tighten(gap, depth + 1));
  }

  const PiecewiseBezier& input_;
  const PiecewiseBezier& result_;
  double limit_;
  double seen_;
  std::size_t i_ = 0;
  std::size_t j_ = 0;
  double slip_ = 0;
  double margin_ = 0;
  std::size_t speed_of_ = std::numeric_limits<std::size_t>::max();
  double top_speed_ = 0;
  Deviation deviation_;
};

}  // namespace

Deviation bound_deviation(const PiecewiseBezier& input, const PiecewiseBezier& result,
                          const ParameterMap& map, double limit, double expected) {
  Prover prover(input, result, limit, expected);
  if (const auto* coupling = as<Coupling>(map)) {
    for (const MapSegment& segment : coupling->segments()) prover.add(segment);
  } else {
    for (const Piece& piece : as<Substitution>(map)->pieces()) prover.add(piece);
  }
  return prover.finish();
}

double largest_move(const PiecewiseBezier& path, Interval range, double step) {
  if (step == 0) return 0;
  double speed = 0;
  double length = 0;  // A tighter bound where steep spans are shorter than the step.
  for (std::size_t i = path.locate(range.lower - step, true); i <= path.locate(range.upper + step); ++i) {
    const Bezier span = path.bezier(i);
    speed = weaker(speed, top_speed(span) / path.range(i).width());
    length += chord_and_polygon(span).upper + 2 * path.degree() * path.roundoff(i);
  }
  return std::min(speed * step, length);
}

bool keeps_within(const Bezier& a, const Bezier& b, bool rational, double limit) {
  return small(difference(a, b, rational), limit, 0);
}

}  // namespace reparam::detail
