// Splits faces and edges at the C0 knots that healing has left. Nothing moves.
#pragma once

#include <set>

#include "reparam/occt/report.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

using FaceSet = std::set<const TopoDS_TShape*>;

/// A face or an edge that is split becomes a shell or a wire of its pieces, whose tolerances are still to be
/// made true. The faces in `whole` are not split, and it gains those that cannot be. The shape is not
/// changed, and must outlive the result.
Successor split_creases(const TopoDS_Shape& shape, FaceSet& whole);

/// Adds the counts of new faces and edges, and takes back the reasons that no longer hold.
void note_splitting(const TopoDS_Shape& before, const TopoDS_Shape& after, Report& report);

}  // namespace reparam::occt
