// The plane ends of a solid, and which side of a wall is outside.
#pragma once

#include "loft/frames.hpp"
#include "loft/surface_check.hpp"
#include "reparam/loft.hpp"

namespace reparam::detail {

/// What a wall encloses between its ends, as far as its mesh shows. An open section is closed by its chord.
struct Enclosure {
  double volume = 0;  ///< Positive if the normals point out of it.
  double largest_section = 0;
};

Enclosure enclosure_of(const Mesh& mesh);

/// The plane of the outer wall's first or last section, whose frame this is. Throws Error if a wall's end
/// lies further from it than the tolerance.
Cap cap_of(std::span<const Wall> walls, const Frame& frame, bool at_end, double tolerance);

/// Where a wall passes through the cap, as far as its mesh shows.
std::optional<Spot> find_piercing(std::span<const Mesh> meshes, const Cap& cap, bool at_end);

/// Whether a point lies inside the first or the last row of the mesh, seen along the normal.
bool encloses(const Mesh& mesh, bool at_end, const Vec& normal, const Vec& point);

}  // namespace reparam::detail
