// The `smooth` method with a curvature tolerance. Beyond what `SmoothRefit` does, it keeps the curvature at
// the ends and follows it in between, blends joints without ringing, and keeps a symmetric curve symmetric.
#pragma once

#include "driver/driver.hpp"
#include "fit/curvature_profile.hpp"
#include "fit/fitter.hpp"
#include "fit/rounding.hpp"
#include "methods/refit.hpp"

namespace reparam::detail {

class FairRefit final : public Builder {
 public:
  /// The input and the profile must outlive the method.
  FairRefit(const MeasuredCurve& input, Singularities singularities, const CurvatureProfile& profile,
            Interval domain);

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override;

 private:
  /// Appends the mirror images of the segments before the middle.
  void complete(Curve::Data& curve, std::vector<ParameterPair>& pairs) const;

  const MeasuredCurve* input_;
  int seam_;
  Fitter fitter_;
  std::optional<Mirror> mirror_;
  std::vector<ParameterPair> cuts_;  ///< The ends of all segments.
  std::vector<Rounding> roundings_;
};

/// What the caller should know of the blends: a kink that has to bend more than the input does anywhere, or
/// else jumps that stay. Empty if there is neither.
Diagnostic note_on_blends(const Options& options, const CurvatureProfile& profile);

}  // namespace reparam::detail
