#include "surface/net.hpp"

#include <algorithm>

namespace reparam::detail {

Curve::Data row_of(const Surface::Data& net, int direction, std::size_t j) {
  Curve::Data row = {3, net.degrees[direction], net.knots[direction]};
  for (std::size_t i = 0; i < poles_along(net, direction); ++i) {
    row.poles.push_back(net.poles[pole_index(net, direction, i, j)]);
    if (!net.weights.empty()) row.weights.push_back(net.weights[pole_index(net, direction, i, j)]);
  }
  return row;
}

Rows rows_of(const Surface::Data& net, int direction) {
  Rows rows = {net.degrees[direction], net.knots[direction], poles_along(net, 1 - direction)};
  rows.poles.reserve(net.poles.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < rows.count; ++j) {
      const std::size_t index = pole_index(net, direction, i, j);
      rows.poles.push_back(to_pole(net.poles[index], net.weights.empty() ? 1 : net.weights[index]));
    }
  }
  return rows;
}

Surface::Data with_rows(const Surface::Data& net, int direction, std::span<const Curve::Data> rows) {
  Surface::Data result = {net.degrees, net.knots};
  result.degrees[direction] = rows.front().degree;
  result.knots[direction] = rows.front().knots;
  result.poles.resize(rows.size() * rows.front().poles.size());
  result.weights.resize(result.poles.size());
  for (std::size_t j = 0; j < rows.size(); ++j) {
    for (std::size_t i = 0; i < rows[j].poles.size(); ++i) {
      result.poles[pole_index(result, direction, i, j)] = rows[j].poles[i];
      result.weights[pole_index(result, direction, i, j)] = rows[j].weights[i];
    }
  }
  if (std::ranges::adjacent_find(result.weights, std::not_equal_to()) == result.weights.end())
    result.weights.clear();
  return result;
}

Curve diagonal_of(const Surface::Data& net) {
  Point low = net.poles.front();
  Point high = low;
  for (const Point& pole : net.poles) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], pole[axis]);
      high[axis] = std::max(high[axis], pole[axis]);
    }
  }
  return Curve({3, 1, {0, 0, 1, 1}, {low, high}});
}

}  // namespace reparam::detail
