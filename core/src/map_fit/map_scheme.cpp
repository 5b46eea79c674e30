// The schemes in which each cell is fitted on its own.
#include "map_fit/map_scheme.hpp"

#include "map_fit/optimal_chain.hpp"
#include "maps/interpolants.hpp"

namespace reparam::detail {
namespace {

class Linear final : public MapScheme {
 public:
  void interpolate(const SlopeSurvey& /*survey*/, MapCell& cell) const override {
    cell.pieces = {straight(cell)};
  }
};

/// The best linear rational function on each cell (Casciola and Morigi, section 5.2).
class BestMoebius final : public MapScheme {
 public:
  void interpolate(const SlopeSurvey& survey, MapCell& cell) const override {
    const auto share = [&](double u) {
      return (survey.target().value(std::lerp(cell.t.lower, cell.t.upper, u)) - cell.s.lower) /
             cell.s.width();
    };
    cell.pieces = {Piece::moebius(cell.s, cell.t, 1 / remez(share).weight)};
  }

  /// A Möbius map has no inflection, so it serves best between two of the target's.
  [[nodiscard]] double cut(const SlopeSurvey& survey, const MapCell& cell) const override {
    return survey.extremum_in(cell.t).value_or(middle(cell.t));
  }
};

/// Two pieces to a cell that have the target's slopes at its ends, so the curve comes out C1 (Bloomenthal and
/// Cohen's Method 1).
class HermiteScheme : public MapScheme {
 public:
  [[nodiscard]] bool needs_joint(const SlopeSurvey& survey, const MapCell& cell) const override {
    return survey.jump_in(cell.t).has_value();
  }

 protected:
  static Rates end_rates(const SlopeSurvey& survey, const MapCell& cell) {
    // Where the target is level, its inverse has no slope to match. A rate past the first counts as that, and
    // is replaced by the second: a steeper one would crowd the whole cell into its end.
    constexpr double kSteepest = 1e3;
    constexpr double kTame = 3;
    const auto rate = [&](double slope) {
      const double found = std::clamp(cell.s.width() / (cell.t.width() * slope), 1 / kSteepest, kSteepest);
      return found == kSteepest ? kTame : found;
    };
    return {rate(survey.target().slope(cell.t.lower, false)),
            rate(survey.target().slope(cell.t.upper, true))};
  }
};

class SmoothMoebius final : public HermiteScheme {
 public:
  void interpolate(const SlopeSurvey& survey, MapCell& cell) const override {
    const std::array<Piece, 2> pieces = linear_rational(cell.s, cell.t, end_rates(survey, cell));
    cell.pieces.assign(pieces.begin(), pieces.end());
  }
};

class Quadratic final : public HermiteScheme {
 public:
  void interpolate(const SlopeSurvey& survey, MapCell& cell) const override {
    const std::array<Piece, 2> pieces = shape_preserving_quadratic(cell.s, cell.t, end_rates(survey, cell));
    cell.pieces.assign(pieces.begin(), pieces.end());
  }

  [[nodiscard]] Piece straight(const MapCell& cell) const override {
    return {cell.s, cell.t, {0, 0.5, 1}, {1, 0.5, 0}};
  }
};

}  // namespace

std::unique_ptr<const MapScheme> scheme_for(Method method) {
  switch (method) {
    case Method::kLinear:
      return std::make_unique<Linear>();
    case Method::kQuadratic:
      return std::make_unique<Quadratic>();
    case Method::kMoebiusC0:
      return std::make_unique<BestMoebius>();
    case Method::kMoebiusC1:
      return std::make_unique<SmoothMoebius>();
    case Method::kMoebiusL2:
      return std::make_unique<OptimalChain>();
    default:
      throw Error("the method is not an exact one");
  }
}

}  // namespace reparam::detail
