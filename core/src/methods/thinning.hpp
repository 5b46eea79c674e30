// Knot removal as a method of its own, so that the driver proves it.
#pragma once

#include "driver/driver.hpp"
#include "input/curve_family.hpp"

namespace reparam::detail {

class Thinning final : public Builder {
 public:
  /// The results are moved affinely onto `domain`. The family must outlive the method.
  Thinning(const CurveFamily& family, Interval domain) : family_(&family), domain_(domain) {}

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override;

 private:
  const CurveFamily* family_;
  Interval domain_;
  double share_ = 0.99;  ///< Of the tolerance. The rest is for roundoff.
};

}  // namespace reparam::detail
