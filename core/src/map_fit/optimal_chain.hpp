// The chain of Möbius maps with C1 joints whose J is least (Liang et al.), in the notation of energy.hpp. A
// joint fixes the next rho, so one number decides a whole chain.
#pragma once

#include "map_fit/map_scheme.hpp"

namespace reparam::detail {

class OptimalChain final : public MapScheme {
 public:
  void interpolate(const SlopeSurvey& survey, MapCell& cell) const override;
  [[nodiscard]] bool needs_joint(const SlopeSurvey& survey, const MapCell& cell) const override;
  [[nodiscard]] double cut(const SlopeSurvey& survey, const MapCell& cell) const override;
  [[nodiscard]] bool couples_cells() const override { return true; }
  double connect(const SlopeSurvey& survey, std::span<MapCell> cells) const override;
};

}  // namespace reparam::detail
