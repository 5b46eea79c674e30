// Refits a family of curves under a given change of parameter, by least squares on shared knots.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"
#include "input/curve_family.hpp"

namespace reparam::detail {

/// What the refit of a periodic family is to be. Any other is clamped.
enum class Seam { kClamped, kPeriodic };

class FixedMapRefit final : public Builder {
 public:
  /// The map is a coupling or a substitution, from the family's domain. The family must outlive the method.
  FixedMapRefit(const CurveFamily& family, ParameterMap map, Seam seam);

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override;

 private:
  const CurveFamily* family_;
  ParameterMap map_;
  int seam_continuity_;  ///< Of the results, or kClamped.
  Fitter fitter_;
};

}  // namespace reparam::detail
