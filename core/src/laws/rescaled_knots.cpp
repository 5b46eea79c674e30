#include "laws/rescaled_knots.hpp"

#include <algorithm>
#include <cmath>

#include "driver/targets.hpp"
#include "say.hpp"

namespace reparam::detail {
namespace {

bool is_affine(const Substitution& map) {
  constexpr double kSame = 1e-9;  // Of the slope. It only spares a proof that would fail.
  const double slope = map.domain().width() / map.range().width();
  return std::ranges::all_of(map.pieces(), [&](const Piece& piece) {
    return std::ranges::all_of(std::array{0.0, 0.5, 1.0}, [&](double share) {
      return std::abs(piece.slope(std::lerp(piece.s.lower, piece.s.upper, share)) - slope) <= kSame * slope;
    });
  });
}

class RescaledKnots final : public Builder {
 public:
  RescaledKnots(const MeasuredCurve& input, const Substitution& map) : input_(&input), map_(&map) {}

  std::vector<Candidate> propose() override {
    const Interval from = input_->curve().domain();
    const Interval to = map_->range();
    Curve::Data data = input_->curve().data();
    for (double& knot : data.knots) knot = std::lerp(to.lower, to.upper, (knot - from.lower) / from.width());
    return candidates_of({std::move(data)}, shared(map_->cut_for(input_->path())));
  }

  std::optional<Diagnostic> refine(std::span<const std::vector<Fault>> /*faults*/) override {
    return say("law-not-affine");
  }

 private:
  const MeasuredCurve* input_;
  const Substitution* map_;
};

}  // namespace

std::optional<Result> with_rescaled_knots(const MeasuredCurve& input, const Substitution& map) {
  if (!is_affine(map)) return {};
  RescaledKnots method(input, map);
  Outcome outcome = drive(input, AnySpeed(input.options()), method);
  if (outcome.results.empty()) return {};
  return std::move(outcome.results.front());
}

}  // namespace reparam::detail
