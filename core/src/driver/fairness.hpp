// Compares the tangents and the curvature of a result with the input's. It samples, so it proves nothing.
#pragma once

#include "driver/targets.hpp"
#include "fit/curvature_profile.hpp"

namespace reparam::detail {

/// The map is a coupling or a substitution.
Fairness sample_fairness(const MeasuredCurve& input, const CurvatureProfile& profile, const Result& result);

/// Constant speed, which is proven, and the input's curvature, which is sampled.
class EvenAndFair final : public Target {
 public:
  /// Both must outlive the target.
  EvenAndFair(const MeasuredCurve& input, const CurvatureProfile& profile)
      : input_(&input), profile_(&profile), speed_(input.options()) {}

  [[nodiscard]] Verdict judge(const Candidate& candidate) const override;
  [[nodiscard]] Diagnostic miss(double error) const override { return speed_.miss(error); }

 private:
  const MeasuredCurve* input_;
  const CurvatureProfile* profile_;
  EvenSpeed speed_;
};

/// The curvature errors in units of what the options allow. Zero if they allow any.
double unfairness(const Fairness& fairness, const MeasuredCurve& input);

/// Says what a result with these errors has missed.
Diagnostic curvature_miss(const Fairness& fairness);

}  // namespace reparam::detail
