// Cleaning and healing as steps of OCCT's shape healing.
#pragma once

#include "reparam/occt/api.hpp"

namespace reparam::occt {

/// Registers the ShapeProcess operators "Reparametrize", for `clean`, and "HealParametrization", for `heal`.
/// Calling it again does no harm.
///
/// Their resources are the options of `CleanOptions`, by the command line's names in camel case, such as
/// SpeedTolerance or SplitCreases. A value such as &Runtime.Tolerance stands for that resource. They record
/// the replaced sub-shapes in the context, and send failures and missed targets to the context's messenger.
/// If one fails, the shape stays as it was.
REPARAM_OCCT_API void register_operator();

}  // namespace reparam::occt
