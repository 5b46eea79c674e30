// Bloomenthal and Cohen's Method 1: the curve is composed with a monotone map, which keeps its shape exactly.
#pragma once

#include "driver/driver.hpp"
#include "input/curve_family.hpp"
#include "map_fit/map_builder.hpp"
#include "say.hpp"

namespace reparam::detail {

/// The rows under a map that is cut for their knots, in at least this degree. None if roundoff spoils one.
std::vector<Candidate> compositions_of(const CurveFamily& family, Substitution map, int degree = 0);

/// With a map that is built to follow a target parametrization.
class FittedComposition final : public Builder {
 public:
  FittedComposition(const MeasuredCurve& input, MapBuilder map) : input_(&input), map_(std::move(map)) {}

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> faults) override {
    return map_.refine(faults.front());
  }
  [[nodiscard]] Removal removal() const override { return Removal::kRoundoff; }

 private:
  const MeasuredCurve* input_;
  MapBuilder map_;
};

/// With a map that is given.
class FixedMapComposition final : public Builder {
 public:
  /// Both must outlive the method.
  FixedMapComposition(const CurveFamily& family, const Substitution& map) : family_(&family), map_(&map) {}

  [[nodiscard]] std::vector<Candidate> propose() override;
  [[nodiscard]] std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> /*faults*/) override {
    return say("composition-roundoff");
  }
  [[nodiscard]] Removal removal() const override { return Removal::kRoundoff; }

 private:
  const CurveFamily* family_;
  const Substitution* map_;
};

}  // namespace reparam::detail
