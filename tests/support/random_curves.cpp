#include "support/random_curves.hpp"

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

}  // namespace

RandomCurve::RandomCurve(std::uint64_t seed) : curve(make(Dice(seed), scale, tolerance)) {}

}  // namespace support
