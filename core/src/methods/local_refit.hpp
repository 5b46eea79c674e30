// Bloomenthal and Cohen's Method 2 for arc length, with a local operator and spans that are halved where they
// fail.
#pragma once

#include "driver/driver.hpp"
#include "fit/local_operators.hpp"
#include "methods/refit.hpp"

namespace reparam::detail {

class LocalRefit final : public Builder {
 public:
  LocalRefit(const MeasuredCurve& input, const Singularities& singularities, Interval domain);

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override;
  [[nodiscard]] Removal removal() const override { return Removal::kRestOfTolerance; }

 private:
  /// A segment. Its x is the arc length of the whole curve.
  struct Part {
    SmoothSegment segment;
    std::vector<double> breaks;
    Spline spline = {};
    std::vector<ParameterPair> pairs = {};
    std::vector<double> errors = {};  ///< Of each span at samples, in units of the tolerances.
  };

  void build(Part& part) const;
  void measure(Part& part) const;
  bool halve(Part& part, const std::function<bool(std::size_t)>& fails);
  void settle(Part& part);

  const MeasuredCurve* input_;
  Interval domain_;
  Vec origin_;
  int degree_;
  int seam_continuity_;
  std::vector<Part> parts_;
  std::size_t spans_ = 0;
  int refinements_ = 0;
};

}  // namespace reparam::detail
