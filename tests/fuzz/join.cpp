// Joining a chain of lines, arcs and cubics, whose joints have kinks and gaps of every size.
#include "reparam/join.hpp"

#include <numbers>

#include "choices.hpp"
#include "nearest.hpp"
#include "support/promises.hpp"
#include "targets.hpp"

namespace reparam::fuzz {
namespace {

/// Where a chain has got to, and its direction there.
struct Pen {
  Point at = {};
  double heading = 0;
  double climb = 0;

  Point advance(double length) {
    return at = {at[0] + length * std::cos(heading), at[1] + length * std::sin(heading),
                 at[2] + length * climb};
  }
};

/// A Bézier curve whose control polygon turns by this angle in all. In a plane, a quadratic one is a circular
/// arc.
Curve piece(Pen& pen, int degree, double length, double turn) {
  Curve::Data data = {.degree = degree, .poles = {pen.at}};
  data.knots.assign(degree + 1, 0.0);
  data.knots.insert(data.knots.end(), degree + 1, 1.0);
  for (int leg = 0; leg < degree; ++leg) {
    if (leg > 0) pen.heading += turn / (degree - 1);
    data.poles.push_back(pen.advance(length / degree));
  }
  if (degree == 1) pen.heading += turn;
  if (degree == 2) data.weights = {1, std::cos(turn / 2), 1};
  return Curve(std::move(data));
}

/// Unless a piece is irregular, it is like the one before. All regular ones make an arc of a circle or a
/// helix, or a ring, so that there are rows of gentle joints and closed chains.
std::vector<Curve> any_chain(Choices& choose, double tolerance) {
  const int count = choose.whole(1, 16);
  const bool ring = count >= 4 && choose.one_in(3);
  const int irregular = choose.whole(2, 32);  // One piece in so many.
  int degree = choose.whole(1, 3);
  double length = choose.between(0.2, 3);
  double turn = ring ? 2 * std::numbers::pi / count : choose.between(-0.5, 0.5);
  Pen pen = {.climb = !ring && choose.one_in(3) ? 0.2 : 0};
  std::vector<Curve> chain;
  for (int i = 0; i < count; ++i) {
    if (choose.one_in(irregular)) {
      pen.heading += choose.one_in(4) ? choose.between(-2, 2) : choose.flaw(0.1);
      pen.at[1] += choose.one_in(2) ? tolerance * choose.between(0, 0.5) : choose.flaw(tolerance);
      degree = choose.whole(1, 3);
      length = choose.between(0.2, 3);
      turn = choose.between(-1, 1);
    }
    chain.push_back(piece(pen, degree, length, turn));
  }
  return chain;
}

void check_joint(const Curve& before, const Curve& after, double tolerance) {
  constexpr double kCorner =
      std::numbers::pi / 6;  // Just over the turn from which on every joint is a corner.
  require_within(apart(before.poles().back(), after.poles().front()), tolerance / 4 + kRoundoff,
                 "a wide gap ends a stretch");
  const Point a = before.derivative(1);
  const Point b = after.derivative(0);
  const double cosine = (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / (apart(a, {}) * apart(b, {}));
  require(cosine > std::cos(kCorner), "a corner ends a stretch");
}

void check_stretch(const JoinedStretch& stretch, const std::vector<Curve>& chain, double tolerance) {
  const Certificate& certificate = stretch.result.certificate;
  require_within(certificate.deviation, tolerance, "a stretch keeps the tolerance");
  require_within(support::measured_deviation(stretch.input, stretch.result, 3),
                 certificate.deviation + kRoundoff, "a stretch keeps its bound");
  const auto member = [&](std::size_t k) -> const Curve& {
    return chain[(stretch.first + k) % chain.size()];
  };
  const SampledPath joined(stretch.result.curve);
  for (std::size_t k = 0; k < stretch.count; ++k) {
    require_within(joined.distance_from(member(k)), certificate.deviation + kRoundoff,
                   "the bound covers the chain's own curves");
    if (k > 0) check_joint(member(k - 1), member(k), tolerance);
  }
}

}  // namespace

void join_chain(const std::string& bytes) {
  Choices choose(bytes);
  Options options = kOptions;
  options.tolerance = 5 * choose.power_of_ten(-4, -2);
  const Wrap wrap = choose.one_in(4) ? Wrap::kNever : Wrap::kIfClosed;
  const std::vector<Curve> chain = any_chain(choose, options.tolerance);
  Joining found;
  require(accepted([&] { found = join(chain, options, wrap); }), "a chain is not refused");
  std::vector<int> uses(chain.size());
  for (const JoinedStretch& stretch : found.stretches) {
    require(wrap == Wrap::kIfClosed || stretch.first + stretch.count <= chain.size(),
            "no stretch wraps unless it may");
    for (std::size_t k = 0; k < stretch.count; ++k)
      require(++uses[(stretch.first + k) % chain.size()] == 1, "a curve is in one stretch at most");
    if (stretch.result.certificate.status != Status::kSkipped)
      check_stretch(stretch, chain, options.tolerance);
  }
}

}  // namespace reparam::fuzz
