// A surface's control net, read and written as curves along one direction.
#pragma once

#include <span>

#include "reparam/surface.hpp"
#include "rows/rows.hpp"

namespace reparam::detail {

/// The number of poles along a direction.
inline std::size_t poles_along(const Surface::Data& net, int direction) {
  return net.knots[direction].size() - net.degrees[direction] - 1;
}

/// Where pole i of row j along a direction is stored.
inline std::size_t pole_index(const Surface::Data& net, int direction, std::size_t i, std::size_t j) {
  return direction == 0 ? i * poles_along(net, 1) + j : j * poles_along(net, 1) + i;
}

Curve::Data row_of(const Surface::Data& net, int direction, std::size_t j);
Rows rows_of(const Surface::Data& net, int direction);

/// The net with other rows along a direction, which share their knots and have weights. If all of those are
/// equal, the net gets none.
Surface::Data with_rows(const Surface::Data& net, int direction, std::span<const Curve::Data> rows);

/// The diagonal of the poles' box, as a curve of the same size and as far from the origin.
Curve diagonal_of(const Surface::Data& net);

}  // namespace reparam::detail
