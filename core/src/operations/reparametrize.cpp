// The operations on one curve whose change of parameter is known beforehand.
#include "reparam/reparametrize.hpp"

#include "operations/families.hpp"
#include "say.hpp"

namespace reparam {

Result remove_knots(const Curve& curve, const Options& options) {
  return std::move(detail::remove_knots({&curve, 1}, options).front());
}

Result follow(const Curve& curve, const ParameterMap& map, const Options& options) {
  return std::move(detail::follow({&curve, 1}, map, options, detail::Seam::kClamped).front());
}

Result skip(const Curve& curve, std::string reason) {
  const detail::MeasuredCurve input(curve, {.tolerance = smallest_tolerance(curve)});
  const std::string text = std::move(reason);
  return input.kept(Status::kSkipped, text.empty() ? Diagnostic{} : say("text", text), input.speed());
}

}  // namespace reparam
