// The `smooth` method: a least squares refit with simple knots (Bloomenthal and Cohen's Method 2), in which
// points may slide along the curve.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

class SmoothRefit final : public Builder {
 public:
  /// The shape must outlive the method.
  SmoothRefit(const MeasuredCurve& input, const Singularities& singularities, Interval domain);

  /// Curves with equally many corners, on shared knots. `cuts` holds the parameters of their ends and
  /// corners.
  SmoothRefit(std::span<const MeasuredCurve* const> inputs, std::span<const Singularities> all_singularities,
              const std::vector<double>& cuts);

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override;

 private:
  std::vector<const MeasuredCurve*> inputs_;
  int seam_;
  Fitter fitter_;
};

}  // namespace reparam::detail
