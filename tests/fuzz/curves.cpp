// Curves from any numbers at all, and their refits.
#include <bit>
#include <cmath>

#include "choices.hpp"
#include "reparam/reparametrize.hpp"
#include "targets.hpp"

namespace reparam::fuzz {

void make_curve(const std::string& bytes) {
  Choices data(bytes);
  // Mostly small whole numbers, which coincide often; sometimes any bits at all.
  const auto number = [&] {
    const auto small = data.ConsumeIntegral<std::int8_t>();
    return small == -128 ? std::bit_cast<double>(data.ConsumeIntegral<std::uint64_t>()) : small;
  };
  Options options = kOptions;
  options.method = static_cast<Method>(data.ConsumeIntegralInRange(0, 8));
  Curve::Data nurbs = {.dimension = data.ConsumeIntegralInRange(0, 4),
                       .degree = data.ConsumeIntegralInRange(-1, 26)};
  nurbs.poles.resize(data.ConsumeIntegralInRange(0, 30));
  nurbs.weights.resize(data.ConsumeBool() ? nurbs.poles.size() : 0);
  nurbs.knots.resize(nurbs.poles.size() + nurbs.degree + 1);
  double knot = 0;
  for (double& value : nurbs.knots) value = knot += std::abs(number());
  for (double& weight : nurbs.weights) weight = number();
  for (Point& pole : nurbs.poles) std::generate_n(pole.begin(), std::min(nurbs.dimension, 3), number);
  const Curve curve(nurbs);
  for (const Result& result : {by_arc_length(curve, options), remove_knots(curve, options)}) {
    require_within(result.certificate.deviation, options.tolerance, "the tolerance holds");
    require(!std::isnan(result.certificate.speed_bound()), "the speed has a bound");
  }
}

}  // namespace reparam::fuzz
