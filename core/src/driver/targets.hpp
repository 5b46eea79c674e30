// The targets that concern speed alone.
#pragma once

#include "driver/driver.hpp"

namespace reparam::detail {

/// The parameter range that the options ask for.
Interval result_domain(const MeasuredCurve& input);

/// Constant speed, or constant between given values of s.
class EvenSpeed final : public Target {
 public:
  /// The share of the speed tolerance that a result may use. The rest covers the precision of the bounds, so
  /// that a second pass finds the result good.
  static constexpr double kShare = 0.98;

  explicit EvenSpeed(const Options& options, std::vector<double> cuts = {})
      : options_(options), cuts_(std::move(cuts)) {}

  [[nodiscard]] Verdict judge(const Candidate& candidate) const override;
  [[nodiscard]] Diagnostic miss(double error) const override;

 private:
  Options options_;
  std::vector<double> cuts_;
};

/// Casciola and Morigi's rule: the parameter stays near the arc length, as a share of the whole length.
class TrueLength final : public Target {
 public:
  explicit TrueLength(const Options& options) : options_(options) {}

  [[nodiscard]] Verdict judge(const Candidate& candidate) const override;
  [[nodiscard]] Diagnostic miss(double error) const override;

 private:
  Options options_;
};

/// For a method that knows its parameter already. The speed is only measured.
class AnySpeed final : public Target {
 public:
  explicit AnySpeed(const Options& options) : options_(options) {}

  [[nodiscard]] Verdict judge(const Candidate& candidate) const override;
  [[nodiscard]] Diagnostic miss(double /*error*/) const override { return {}; }

 private:
  Options options_;
};

}  // namespace reparam::detail
