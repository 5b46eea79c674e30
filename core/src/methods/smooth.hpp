// The `smooth` method: a least squares refit with simple knots (Bloomenthal and Cohen's Method 2), in which
// points may slide along the curve.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

class Smooth final : public Method {
 public:
  Smooth(const Subject& subject, const Shape& shape, Interval domain);

  [[nodiscard]] std::optional<Candidate> propose() override;
  [[nodiscard]] std::optional<std::string> refine(std::span<const Fault> faults) override;

 private:
  const Subject* subject_;
  int seam_continuity_;
  Fitter fitter_;
};

}  // namespace reparam::detail
