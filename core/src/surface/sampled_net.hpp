// A control net on a grid of parameters: its least squares fit on fewer knots, and its distance from another.
// These steer the search for knots; they prove nothing.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/basis.hpp"

namespace reparam::detail {

/// Homogeneous poles.
struct ControlNet {
  std::array<std::size_t, 2> sizes;
  std::vector<Vec> poles = std::vector<Vec>(sizes[0] * sizes[1]);

  /// Of pole i in row j along a direction.
  [[nodiscard]] std::size_t index(int direction, std::size_t i, std::size_t j) const {
    return direction == 0 ? i * sizes[1] + j : j * sizes[1] + i;
  }
};

/// The net whose rows along a direction have the basis `to`, and are nearest to these at the samples. That
/// basis repeats after `period` poles; or, if that is 0, it is clamped, and the rows keep their ends. The
/// first and the last sample are at the ends. Nothing if roundoff makes the equations singular.
std::optional<ControlNet> fitted(const ControlNet& net, int direction, const SampledBasis& from,
                                 const SampledBasis& to, std::size_t period);

struct SampledSurface {
  const ControlNet& net;
  std::array<const SampledBasis*, 2> bases;
};

/// The samples of a direction at which two surfaces are anywhere further apart than the limit, in order.
std::vector<std::size_t> misses(const SampledSurface& a, const SampledSurface& b, int direction,
                                double limit);

}  // namespace reparam::detail
