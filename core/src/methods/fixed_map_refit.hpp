// Refits a curve under a given change of parameter.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

class FixedMapRefit final : public Builder {
 public:
  /// The map is a coupling or a substitution, from the input's domain.
  FixedMapRefit(const MeasuredCurve& input, ParameterMap map);

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<std::string> refine(std::span<const std::vector<Fault>> faults) override;

 private:
  const MeasuredCurve* input_;
  ParameterMap map_;
  Fitter fitter_;
};

}  // namespace reparam::detail
