// Sews the loose faces and the open shells of a shape, each part by itself.
#pragma once

#include <Message_ProgressRange.hxx>

#include "reparam/occt/report.hpp"
#include "shapes/edges.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

/// A fifth of these, if they are flat, take half a minute and 350 MB to sew and to heal.
inline constexpr std::size_t kMostFacesToSew = 50'000;

struct SewnShape {
  /// A compound stays one. A shell or a solid leads to the body that has just its faces, or else to those.
  Successor successor;
  SewingReport report;
};

/// The faces and the shells in one compound are sewn to one another. A compound within that, a shell that has
/// a placement, and a component of an assembly are parts of their own. The shape must outlive the result.
/// Without `prove`, the gap is not measured. Throws Error if a part has too many faces.
SewnShape sew(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& provenance,
              bool prove, const Message_ProgressRange& progress);

/// Where a body is open, the widest first.
std::vector<Opening> openings_of(const TopoDS_Shape& body);

}  // namespace reparam::occt
