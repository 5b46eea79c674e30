// A matched section as the edges of a wire, for a loft by OCCT's ThruSections or by FreeCAD.
#pragma once

#include <span>
#include <vector>

#include "reparam/curve.hpp"

namespace reparam {

struct SectionEdges {
  /// Clamped, in order, and each on its part of the section's domain.
  std::vector<Curve> edges = {};
  /// Proven: how far they are from the section at equal parameters.
  double deviation = 0;
  /// False if there was no room for the jump in speed, so that ThruSections may cut the wire anew.
  bool keeps_matching = true;
};

/// Splits a section at the `corners` of its matching, so that a loft has a face between each two and no C0
/// knot there. A piece that is a point, where a side tapers, is left out.
///
/// ThruSections pairs wires edge by edge unless all their joints are C1; then it cuts them by angle or by
/// length, which undoes the matching. So a wire with only such joints gets a tiny jump in speed at one: a
/// pole slides along the tangent, if the deviation stays within `room`. Throws Error if the section is a
/// point.
[[nodiscard]] REPARAM_API SectionEdges section_edges(const Curve& section, std::span<const double> corners,
                                                     double room);

}  // namespace reparam
