// Knot removal as a method of its own.
#pragma once

#include "driver/driver.hpp"

namespace reparam::detail {

class Thinning final : public Builder {
 public:
  Thinning(const MeasuredCurve& input, Interval domain);

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<std::string> refine(std::span<const std::vector<Fault>> faults) override;

 private:
  const MeasuredCurve* input_;
  Interval domain_;
  double share_ = 0.99;  ///< Of the tolerance. The rest is for roundoff.
};

}  // namespace reparam::detail
