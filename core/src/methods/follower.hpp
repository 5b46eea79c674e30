// Refits a curve under a given change of parameter.
#pragma once

#include "driver/driver.hpp"
#include "fit/fitter.hpp"

namespace reparam::detail {

class Follower final : public Method {
 public:
  /// The coupling starts from the subject's domain, and must outlive the method.
  Follower(const Subject& subject, const Coupling& coupling);

  [[nodiscard]] std::optional<Candidate> propose() override;
  [[nodiscard]] std::optional<std::string> refine(std::span<const Fault> faults) override;

 private:
  const Subject* subject_;
  const Coupling* coupling_;
  Fitter fitter_;
};

}  // namespace reparam::detail
