// Cleaning as a step of OCCT's shape healing.
#pragma once

#include "reparam/api.hpp"

namespace reparam::occt {

/// Registers the ShapeProcess operator "Reparametrize". Calling it again does no harm.
///
/// Its resources are Tolerance, SpeedTolerance, LengthTolerance, Method, Continuity, MaxDegree, MaxPieces,
/// CornerAngle, Domain, Simplify, KeepTolerances and Threads. It records the replaced sub-shapes in the
/// context, and sends failures and missed targets to the context's messenger. If it fails, the shape stays as
/// it was.
REPARAM_API void register_operator();

}  // namespace reparam::occt
