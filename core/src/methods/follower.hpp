// Refits a curve under a given change of parameter.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

class Follower final : public Builder {
 public:
  /// The map is a coupling or a substitution, from the subject's domain.
  Follower(const Subject& subject, ParameterMap map);

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<std::string> refine(std::span<const std::vector<Fault>> faults) override;

 private:
  const Subject* subject_;
  ParameterMap map_;
  Fitter fitter_;
};

}  // namespace reparam::detail
