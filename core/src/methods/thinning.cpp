#include "methods/thinning.hpp"

#include "removal/knot_removal.hpp"

namespace reparam::detail {

Thinning::Thinning(const MeasuredCurve& input, Interval domain) : input_(&input), domain_(domain) {}

std::vector<Candidate> Thinning::propose() {
  Curve::Data data = with_fewer_knots(*input_, share_ * input_->options().tolerance);
  const Interval from = input_->path().domain();
  if (from != domain_) {
    for (double& knot : data.knots)
      knot = std::lerp(domain_.lower, domain_.upper, (knot - from.lower) / from.width());
  }
  std::optional<Curve> curve = valid_curve(std::move(data));
  if (!curve) return {};
  PiecewiseBezier path(*curve);
  return {{std::move(*curve), std::move(path), {from, domain_}}};
}

std::optional<std::string> Thinning::refine(std::span<const std::vector<Fault>> /*faults*/) {
  constexpr double kLeastShare = 1e-3;
  share_ /= 8;
  if (share_ > kLeastShare) return {};
  return "no removal of knots could be proven to meet the tolerances";
}

}  // namespace reparam::detail
