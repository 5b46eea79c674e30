#include "support/random_curves.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace support {
namespace {

using reparam::Curve;

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  int whole(int low, int high) { return static_cast<int>(between(low, high + 1)); }
  bool chance(double share) { return between(0, 1) < share; }
  double power(double low, double high) { return std::pow(10.0, between(low, high)); }

 private:
  std::mt19937_64 engine_;
};

/// The steps between inner knots, of which no more than degree - 1 in a row are zero.
std::vector<double> knot_steps(Dice& dice, int degree) {
  const double spread = dice.chance(0.15) ? 5 : 0.7;
  const bool repeats = dice.chance(0.4);
  std::vector<double> steps = {1};
  for (int span = dice.whole(0, 7); span > 0; --span) {
    if (repeats && dice.chance(0.4)) steps.insert(steps.end(), dice.whole(0, degree - 1), 0.0);
    steps.push_back(dice.power(-spread, 0));
  }
  return steps;
}

void add_poles(Dice& dice, double scale, std::size_t count, Curve::Data& data) {
  const double weight_spread = dice.chance(0.4) ? 0 : dice.chance(0.2) ? 2.5 : 0.5;
  const bool repeats = dice.chance(0.3);
  const double drift = dice.chance(0.5) ? 1.5 : 0;
  reparam::Point pole{};
  for (int axis = 0; axis < data.dimension; ++axis)
    pole[axis] = dice.chance(0.2) ? scale * dice.power(0, 3) : 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (i == count / 2 || !repeats || dice.chance(0.7)) {
      for (int axis = 0; axis < data.dimension; ++axis)
        pole[axis] += scale * (dice.between(-1, 1) + (axis == 0 ? drift : 0)) / 4;
    }
    data.poles.push_back(pole);
    if (weight_spread > 0) data.weights.push_back(dice.power(-weight_spread, weight_spread));
  }
}

Curve make(Dice dice, double& scale, double& tolerance) {
  scale = dice.power(-3, 6);
  tolerance = scale * dice.power(-7, -3);
  Curve::Data data = {.dimension = dice.chance(0.05) ? 1 : dice.whole(2, 3)};
  data.degree = dice.chance(0.7) ? dice.whole(1, 5) : dice.whole(6, Curve::kMaxDegree);
  const auto p = static_cast<std::size_t>(data.degree);
  std::vector<double> steps = knot_steps(dice, data.degree);
  const bool periodic = dice.chance(0.1);
  const bool clamped = !periodic && dice.chance(0.85);
  while (periodic && steps.size() < p + 2) steps.push_back(dice.between(0.5, 1));
  const std::size_t count = steps.size();
  const double unit = dice.power(-2, 3);
  data.knots = {dice.chance(0.5) ? 0 : unit * dice.between(-20, 20)};
  for (std::size_t i = 0; i < count + 2 * p; ++i) {
    const bool inner = i >= p && i < count + p;
    const double step = inner || periodic ? steps[(i + count * p - p) % count]
                        : clamped         ? 0
                                          : dice.between(0.2, 1);
    const bool wraps = periodic && i + 1 > count;
    data.knots.push_back(wraps && step > 0 ? data.knots[i + 1 - count] + (data.knots[count] - data.knots[0])
                                           : data.knots.back() + unit * step);
  }
  add_poles(dice, scale, count + p, data);
  for (std::size_t i = 0; periodic && i < p; ++i) {
    data.poles[count + i] = data.poles[i];
    if (!data.weights.empty()) data.weights[count + i] = data.weights[i];
  }
  return Curve(std::move(data));
}

/// Each weight gets a factor of its own, and then all one that takes them anywhere within their limits.
void scale_weights(Dice& dice, double spread, std::size_t period, Curve::Data& data) {
  data.weights.resize(data.poles.size(), 1);
  for (std::size_t i = 0; i < data.weights.size(); ++i)
    data.weights[i] = i < period ? data.weights[i] * dice.power(-spread, spread) : data.weights[i - period];
  const auto [lightest, heaviest] = std::ranges::minmax(data.weights);
  const double least = -29.9 - std::log10(lightest);
  const double most = 29.9 - std::log10(heaviest);
  const double factor =
      dice.chance(0.5) ? dice.power(least, most) : std::pow(10.0, dice.chance(0.5) ? least : most);
  for (double& weight : data.weights) weight *= factor;
}

}  // namespace

Curve with_extreme_weights(const Curve& curve, std::uint64_t seed) {
  Dice dice(~seed);
  Curve::Data data = curve.data();
  scale_weights(dice, dice.chance(0.1) ? dice.between(0, 3) : 0, curve.distinct_poles(), data);
  return Curve(std::move(data));
}

reparam::Law random_law(std::uint64_t seed) {
  Dice dice(seed ^ 0x9e3779b97f4a7c15);
  Curve::Data data = {.dimension = 1, .degree = dice.whole(1, 3)};
  const double unit = dice.power(-2, 3);
  data.knots.assign(data.degree + 1, dice.chance(0.5) ? 0 : unit * dice.between(-20, 20));
  for (int span = dice.whole(1, 3); span > 0; --span)
    data.knots.push_back(data.knots.back() + unit * dice.between(0.1, 1));
  data.knots.insert(data.knots.end(), data.degree, data.knots.back());
  const std::size_t count = data.knots.size() - data.degree - 1;
  const double way = dice.chance(0.2) ? -1 : 1;
  data.poles = {{dice.chance(0.5) ? 0 : dice.between(-20, 20), 0, 0}};
  for (std::size_t i = 1; i < count; ++i) {
    const bool rests = i != count / 2 && dice.chance(0.15);
    data.poles.push_back({data.poles.back()[0] + (rests ? 0 : way * dice.between(0.1, 1)), 0, 0});
  }
  if (dice.chance(0.6)) scale_weights(dice, dice.chance(0.2) ? 1.5 : 0.4, count, data);
  using Kind = reparam::Law::Kind;
  return {Curve(std::move(data)), dice.chance(0.3) ? Kind::kDistance : Kind::kParameter, true};
}

RandomCurve::RandomCurve(std::uint64_t seed) : curve(make(Dice(seed), scale, tolerance)) {}

}  // namespace support
