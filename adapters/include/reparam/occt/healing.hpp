// Cleaning as a step of OCCT's shape healing.
#pragma once

#include "reparam/api.hpp"

namespace reparam::occt {

/// Registers the ShapeProcess operator "Reparametrize". Calling it again does no harm.
///
/// Its resources are the options of `CleanOptions`, by the command line's names in camel case: Tolerance,
/// SpeedTolerance, LengthTolerance, Method, Exact, Continuity, MaxDegree, MaxPieces, CornerAngle, Domain,
/// Simplify, KeepTolerances and Threads. A value such as &Runtime.Tolerance stands for that resource. It
/// records the replaced sub-shapes in the context, and sends failures and missed targets to the context's
/// messenger. If it fails, the shape stays as it was.
REPARAM_API void register_operator();

}  // namespace reparam::occt
