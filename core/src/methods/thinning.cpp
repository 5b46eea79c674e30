#include "methods/thinning.hpp"

#include "removal/knot_removal.hpp"
#include "say.hpp"

namespace reparam::detail {

std::vector<Candidate> Thinning::propose() {
  const std::vector<double> limits(family_->rows().size(), share_ * family_->options().tolerance);
  std::vector<Curve::Data> rows = with_fewer_knots(*family_, limits);
  const Interval from = family_->front().path().domain();
  if (from != domain_) {
    for (Curve::Data& row : rows) {
      for (double& knot : row.knots)
        knot = std::lerp(domain_.lower, domain_.upper, (knot - from.lower) / from.width());
    }
  }
  return candidates_of(std::move(rows), {from, domain_});
}

std::optional<Diagnostic> Thinning::refine(std::span<const std::vector<Fault>> /*faults*/) {
  // With a share that falls eightfold, this allows four proofs. Less would remove next to nothing.
  constexpr double kLeastShare = 1e-3;
  share_ /= 8;
  if (share_ > kLeastShare) return {};
  return say("removal-unproven");
}

}  // namespace reparam::detail
