// The normal equations for a step of a draft's poles.
#pragma once

#include "algebra/band_matrix.hpp"
#include "points/draft.hpp"

namespace reparam::detail {

/// Numbers the poles of a closed curve from both ends in turn, which makes its equations banded.
inline std::size_t folded_index(std::size_t pole, std::size_t count) {
  const std::size_t i = pole % count;
  return 2 * i < count ? 2 * i : 2 * (count - 1 - i) + 1;
}

/// The cost of a miss m is  all |m|^2 + extra (direction . m)^2.  The direction is a unit vector.
struct MissWeight {
  double all = 0;
  double extra = 0;
  Vec direction = {};
};

/// The change of velocity at a pole of the control polygon, scaled to a length.
struct PolygonBend {
  PolygonBend(const Draft& draft, std::size_t before);

  SpanFactors factors;  ///< Of the pole and its two neighbours.
  Vec value;
  Vec velocity;  ///< The mean of both legs', at the same scale.
};

class PoleSystem {
 public:
  /// `coupled` is the number of coordinates, 2 or 3. Or it is 1 if no weight will have a direction, so that
  /// one small matrix serves each coordinate.
  void reset(const Draft& draft, std::size_t coupled);

  /// Asks that the combination of `count` poles from `first` on move by `miss`. It is quickest to add the
  /// terms of the same poles in a row.
  void add(std::size_t first, std::size_t count, const SpanFactors& factors, const Vec& miss,
           const MissWeight& weight);

  /// Charges for the turns and the changes of speed of the control polygon. That settles the poles which the
  /// waypoints leave free, and keeps the parameter even.
  void add_bending(const Draft& draft, double tolerance);

  /// Moves the poles. False if the system is singular to working precision.
  bool solve(Draft& draft);

 private:
  [[nodiscard]] std::size_t index(std::size_t pole) const {
    return coupled_ * (closed_ ? folded_index(pole, unknowns_) : pole);
  }
  void flush();

  using Block = std::array<double, 6>;  ///< Symmetric: xx, xy, yy, xz, yz, zz.

  std::size_t coupled_ = 1;
  std::size_t unknowns_ = 0;
  bool closed_ = false;
  BandMatrix matrix_;
  std::vector<Vec> pull_;  ///< For each pole, repeated ones too.
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  std::vector<Block> blocks_;  ///< Not yet in the matrix: one for each pair of those poles.
};

}  // namespace reparam::detail
