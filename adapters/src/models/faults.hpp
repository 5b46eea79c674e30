// Puts what OCCT's checks have found in a body into figures.
#pragma once

#include "reparam/occt/report.hpp"
#include "shapes/body_check.hpp"

namespace reparam::occt {

struct FaultList {
  std::vector<Diagnostic> messages = {};  ///< The gravest first.
  bool invalid = false;
  bool interferes = false;     ///< It intersects itself, or has edges that their vertices swallow.
  std::size_t creases = 0;     ///< Faces and edges with a true crease or corner.
  std::size_t parametric = 0;  ///< Needless C0 knots and false tolerances, which leave the shape alone.
};

/// The tolerance and the corner angle of the options count.
FaultList list_faults(const TopoDS_Shape& body, const std::vector<BodyFault>& faults, const Options& options);

}  // namespace reparam::occt
