// The foot point is interpolated by quintics in the input's parameter, between the knots of both curves. In
// that direction the map is smooth even where the input stops: s grows like t^2 there.
#include "maps/foot_points.hpp"

#include "algebra/roots.hpp"

namespace reparam::detail {
namespace {

constexpr int kMaxDepth = 24;  // A segment this deep is kept as it is, and the proof judges it.
// Newton steps. From a close guess two or three do; more only go round on a poor result.
constexpr int kMaxSteps = 8;

// The inner Chebyshev-Lobatto nodes of degree 5.
constexpr std::array<double, 4> kNodes = {0.0954915028125263, 0.3454915028125263, 0.6545084971874737,
                                          0.9045084971874737};

/// The inner Bernstein coefficients of the quintic that is 0 at both ends, 1 at one node and 0 at the others.
constexpr std::array<std::array<double, 4>, 4> cardinal_quintics() {
  std::array<std::array<double, 4>, 4> table{};
  for (std::size_t k = 0; k < 4; ++k) {
    std::array<double, 4> cubic = {1 / (kNodes[k] * (1 - kNodes[k]))};  // In the scaled basis.
    for (std::size_t other = 0; other < 4; ++other) {
      if (other == k) continue;
      const double root = kNodes[other];
      for (std::size_t i = 4; i-- > 0;) {
        cubic[i] = (-root * cubic[i] + (i > 0 ? (1 - root) * cubic[i - 1] : 0)) / (kNodes[k] - root);
      }
    }
    table[k] = {cubic[0] / 5, cubic[1] / 10, cubic[2] / 10, cubic[3] / 5};
  }
  return table;
}

class Coupler {
 public:
  Coupler(const PiecewiseBezier& input, const PiecewiseBezier& result, double slack)
      : input_(input), result_(result), slack_(slack) {}

  /// Connects two pairs that no knot of the result separates. `guide` holds rough pairs from there on.
  void connect(ParameterPair from, ParameterPair to, std::size_t j, std::span<const ParameterPair> guide) {
    std::size_t k = 0;
    for (std::size_t i = input_.locate(from.t);; ++i) {
      const double t = input_.range(i).upper;
      if (t >= to.t) return interpolate(i, j, {{from.t, to.t}, {from.s, to.s}}, 0);
      while (k + 1 < guide.size() && guide[k + 1].t <= t) ++k;
      const ParameterPair next = {t, foot(i, j, t, guide[k].s, {from.s, to.s})};
      interpolate(i, j, {{from.t, next.t}, {from.s, next.s}}, 0);
      from = next;
    }
  }

  /// The input's parameter, from `least` on, that faces the end of span j of the result. Pair k is about
  /// there.
  [[nodiscard]] double facing(std::size_t j, std::span<const ParameterPair> pairs, std::size_t k,
                              double least) const {
    const Vec& origin = result_.origin(j);
    const Jet end = result_.jet(j, result_.range(j).upper, origin);
    const Vec tangent = unit(end.velocity);
    const auto ahead = [&](double t) { return dot(input_.jet(t, origin).point - end.point, tangent); };
    // In a fold the pairs are rough, so the bracket may have to widen.
    // Pairs. A fold has far fewer, and a wider bracket might reach another branch of the curve.
    constexpr std::size_t kWidest = 256;
    const auto before = [&](std::size_t count) { return std::max(least, pairs[k - std::min(k, count)].t); };
    const auto after = [&](std::size_t count) { return pairs[std::min(k + 1 + count, pairs.size() - 1)].t; };
    std::size_t back = 1;
    std::size_t on = 1;
    while (back < kWidest && ahead(before(back)) > slack_) back *= 2;
    while (on < kWidest && ahead(after(on)) < -slack_) on *= 2;
    return rising_root(ahead, {before(back), after(on)}, slack_ / 16);
  }

  Coupling finish() { return Coupling(std::move(segments_)); }

 private:
  [[nodiscard]] double foot(std::size_t i, std::size_t j, double t, double s, Interval bracket) const {
    const Vec& origin = result_.origin(j);
    const Vec point = input_.jet(i, t, origin).point;
    s = std::clamp(s, bracket.lower, bracket.upper);
    for (int step = 0; step < kMaxSteps; ++step) {
      const Jet near = result_.jet(j, s, origin);
      const double squared_speed = dot(near.velocity, near.velocity);
      if (!(squared_speed > 0)) break;
      const double move = dot(point - near.point, near.velocity) / squared_speed;
      s = std::clamp(s + move, bracket.lower, bracket.upper);
      // What is left is of second order: the square of the move over the length on which the velocity
      // changes.
      if (move * move * std::sqrt(squared_speed) < slack_ / 16 * result_.range(j).width()) break;
    }
    return s;
  }

  void interpolate(std::size_t i, std::size_t j, MapSegment segment, int depth) {
    const double speed = result_.speed(j, segment.s.lower);
    const double middle = segment.t.lower + segment.t.width() / 2;
    if (segment.s.width() * speed <= slack_ || middle <= segment.t.lower || middle >= segment.t.upper) {
      return segments_.push_back(segment);
    }
    static constexpr auto kCardinal = cardinal_quintics();
    segment.degree = MapSegment::kMaxDegree;
    segment.shape = {0, 0.2, 0.4, 0.6, 0.8, 1};
    for (std::size_t k = 0; k < kNodes.size(); ++k) {
      const double t = segment.t.lower + kNodes[k] * segment.t.width();
      const double s = foot(i, j, t, segment.s.lower + kNodes[k] * segment.s.width(), segment.s);
      const double lead = (s - segment.s.lower) / segment.s.width() - kNodes[k];
      for (std::size_t m = 0; m < 4; ++m) segment.shape[m + 1] += lead * kCardinal[k][m];
    }
    const auto unordered = segment.shape;
    segment.enforce_order();
    double bent = 0;
    for (std::size_t m = 1; m < 5; ++m) bent = std::max(bent, std::abs(segment.shape[m] - unordered[m]));

    const auto miss = [&](double t) {
      return std::abs(foot(i, j, t, segment.forward(t), segment.s) - segment.forward(t));
    };
    const double error = std::max(
        {miss(middle), miss(segment.t.lower + 0.2 * segment.t.width()), bent * segment.s.width() / 4});
    if (error * speed <= slack_ || depth == kMaxDepth || segments_.size() > budget_)
      return segments_.push_back(segment);
    const double s = foot(i, j, middle, segment.forward(middle), segment.s);
    interpolate(i, j, {{segment.t.lower, middle}, {segment.s.lower, s}}, depth + 1);
    interpolate(i, j, {{middle, segment.t.upper}, {s, segment.s.upper}}, depth + 1);
  }

  const PiecewiseBezier& input_;
  const PiecewiseBezier& result_;
  double slack_;
  /// Far more than a close result needs. A poor one could ask for millions.
  std::size_t budget_ = 2048 + 48 * (input_.size() + result_.size());
  std::vector<MapSegment> segments_;
};

}  // namespace

Coupling couple_foot_points(const PiecewiseBezier& input, const PiecewiseBezier& result,
                            std::span<const ParameterPair> pairs, double slack) {
  Coupler coupler(input, result, slack);
  ParameterPair from = pairs.front();
  std::size_t k = 0;
  for (std::size_t j = 0; j < result.size(); ++j) {
    const std::size_t first = k;
    ParameterPair to = {input.domain().upper, result.range(j).upper};
    if (j + 1 < result.size()) {
      while (k + 2 < pairs.size() && pairs[k + 1].s <= to.s) ++k;
      to.t = pairs[k].s == to.s ? std::max(from.t, pairs[k].t) : coupler.facing(j, pairs, k, from.t);
    }
    coupler.connect(from, to, j, pairs.subspan(first));
    from = to;
  }
  return coupler.finish();
}

}  // namespace reparam::detail
