// The targets that concern speed alone.
#pragma once

#include "driver/driver.hpp"

namespace reparam::detail {

/// The parameter range that the options ask for.
Interval result_domain(const Subject& subject);

class EvenSpeed final : public Target {
 public:
  /// The share of the speed tolerance that a result may use. The rest covers the precision of the bounds, so
  /// that a second pass finds the result good.
  static constexpr double kShare = 0.98;

  explicit EvenSpeed(const Options& options) : options_(options) {}

  [[nodiscard]] Verdict judge(const Candidate& candidate) const override;
  [[nodiscard]] std::string miss(const Verdict& verdict) const override;

 private:
  Options options_;
};

/// For a method that knows its parameter already. The speed is only measured.
class AnySpeed final : public Target {
 public:
  explicit AnySpeed(const Options& options) : options_(options) {}

  [[nodiscard]] Verdict judge(const Candidate& candidate) const override;
  [[nodiscard]] std::string miss(const Verdict& /*verdict*/) const override { return {}; }

 private:
  Options options_;
};

}  // namespace reparam::detail
