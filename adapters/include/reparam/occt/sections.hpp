// OCCT's curves and wires as sections, and lofts through matched ones. Every function throws reparam::Error.
#pragma once

#include <Geom_Curve.hxx>
#include <TopoDS_Shape.hxx>

#include "reparam/distance.hpp"
#include "reparam/loft.hpp"
#include "reparam/occt/api.hpp"

namespace reparam::occt {

/// A bounded line, conic or spline, exactly. A conic gets another parameter.
[[nodiscard]] REPARAM_OCCT_API Section to_section(const Handle(Geom_Curve) & curve,
                                                  std::string name = "the curve");

/// A vertex, an edge, or the edges of a wire or a compound, joined in whatever order they connect. Ends may
/// be as far apart as `gap` or the edges' and vertices' tolerances. A face gives its outer wire, with its
/// holes.
[[nodiscard]] REPARAM_OCCT_API Section to_section(const TopoDS_Shape& shape, std::string name = "the wire",
                                                  double gap = 0);

/// `reparam::match` for shapes, which are named "section 1" and so on.
[[nodiscard]] REPARAM_OCCT_API Matching match(std::span<const TopoDS_Shape> sections,
                                              const MatchOptions& options = {});

/// `reparam::distance` for two of them. The bounds include their gaps.
[[nodiscard]] REPARAM_OCCT_API Distance distance(const TopoDS_Shape& first, const TopoDS_Shape& second,
                                                 const DistanceOptions& options = {});

/// A face for each stretch between the corners and between the creases of a wall. Each wall is a face or a
/// shell, and several make a compound; or the whole is a solid, whose faces are cut further where OCCT's
/// checks and volumes need that. Look at the loft's faults first.
[[nodiscard]] REPARAM_OCCT_API TopoDS_Shape to_shape(const Loft& loft);

/// The shape of `reparam::skin`, without its faults.
[[nodiscard]] REPARAM_OCCT_API TopoDS_Shape loft(const Matching& matching, bool ruled = false);

}  // namespace reparam::occt
