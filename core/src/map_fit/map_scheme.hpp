// What sets one exact method apart from another: the pieces that it puts on a cell of the map, and where it
// cuts cells. A new exact method is a new scheme, and a case of `scheme_for`.
#pragma once

#include <memory>

#include "algebra/interval.hpp"
#include "map_fit/energy.hpp"
#include "map_fit/slope_survey.hpp"

namespace reparam::detail {

/// A part of the map whose two ends lie on the target.
struct MapCell {
  Interval t;
  Interval s;
  std::vector<Piece> pieces = {};
  double error = 0;    ///< Of the cell on its own, at samples and in units of the tolerance.
  Energy energy = {};  ///< For a scheme that minimizes it.
};

class MapScheme {
 public:
  virtual ~MapScheme() = default;

  /// Gives a cell its pieces. Its range of s is not empty.
  virtual void interpolate(const SlopeSurvey& survey, MapCell& cell) const = 0;

  /// The straight piece, in the degree of all others: for a cell in which the target stands still.
  [[nodiscard]] virtual Piece straight(const MapCell& cell) const { return {cell.s, cell.t}; }

  /// Whether the cell has to be cut however small its error is, as a C1 map has at every jump of the slope.
  [[nodiscard]] virtual bool needs_joint(const SlopeSurvey& /*survey*/, const MapCell& /*cell*/) const {
    return false;
  }

  /// Where to cut a cell without a jump of the slope.
  [[nodiscard]] virtual double cut(const SlopeSurvey& /*survey*/, const MapCell& cell) const {
    return middle(cell.t);
  }

  /// Whether a cell's pieces depend on other cells. Then the map can be off in a cell that is good on its
  /// own.
  [[nodiscard]] virtual bool couples_cells() const { return false; }

  /// Makes the pieces of such a scheme agree. Returns the largest error that splitting could then lessen.
  virtual double connect(const SlopeSurvey& /*survey*/, std::span<MapCell> /*cells*/) const { return 0; }
};

/// The method is an exact one.
std::unique_ptr<const MapScheme> scheme_for(Method method);

}  // namespace reparam::detail
