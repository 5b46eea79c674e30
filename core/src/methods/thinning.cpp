#include "methods/thinning.hpp"

#include "removal/knot_removal.hpp"

namespace reparam::detail {

Thinning::Thinning(const Subject& subject, Interval domain) : subject_(&subject), domain_(domain) {}

std::vector<Candidate> Thinning::propose() {
  Curve::Data data = with_fewer_knots(*subject_, share_ * subject_->options().tolerance);
  const Interval from = subject_->path().domain();
  if (from != domain_) {
    for (double& knot : data.knots)
      knot = std::lerp(domain_.lower, domain_.upper, (knot - from.lower) / from.width());
  }
  std::optional<Curve> curve = valid_curve(std::move(data));
  if (!curve) return {};
  Path path(*curve);
  return {{std::move(*curve), std::move(path), {from, domain_}}};
}

std::optional<std::string> Thinning::refine(std::span<const std::vector<Fault>> /*faults*/) {
  constexpr double kLeastShare = 1e-3;
  share_ /= 8;
  if (share_ > kLeastShare) return {};
  return "no removal of knots could be proven to meet the tolerances";
}

}  // namespace reparam::detail
