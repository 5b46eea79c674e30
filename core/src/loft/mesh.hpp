// A wall as a grid of quadrilaterals, fine where its knots are. It guides the search for faults.
#pragma once

#include <span>

#include "loft/net.hpp"

namespace reparam::detail {

/// Values in one direction of a surface.
struct GridLines {
  /// `creases` rise from end to end.
  GridLines(const Basis& basis, std::span<const double> creases, int fewest);

  [[nodiscard]] std::size_t cells() const { return values.size() - 1; }
  [[nodiscard]] double middle(std::size_t cell) const { return (values[cell] + values[cell + 1]) / 2; }
  /// The cell and those beside it, as far as no crease parts them.
  [[nodiscard]] Interval around(std::size_t cell) const;

  std::vector<double> values;
  std::vector<bool> creased;  ///< For each value.
};

struct Mesh {
  /// The net must outlive the mesh.
  Mesh(const Net& surface, std::span<const double> corners, std::span<const double> creases);

  [[nodiscard]] const Vec& point(std::size_t i, std::size_t j) const {
    return points[i * v.values.size() + j];
  }
  /// The surface's own, at the middle of a cell.
  [[nodiscard]] const Vec& normal(std::size_t i, std::size_t j) const { return normals[i * v.cells() + j]; }
  /// A unit vector, or zero where the surface has no width or no normal.
  [[nodiscard]] Vec normal_of(const SurfaceJet& jet) const;

  const Net* net;
  GridLines u;
  GridLines v;
  std::vector<Vec> points;
  std::vector<Vec> normals;
  double noise = 0;  ///< Points that are closer are the same but for roundoff.
  double size = 0;
};

}  // namespace reparam::detail
