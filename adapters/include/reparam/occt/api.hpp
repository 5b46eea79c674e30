#pragma once

#include "reparam/api.hpp"

/// Marks what the adapters' library exports. On Windows it imports, at the same time, what the core exports.
#ifdef REPARAM_BUILDING_OCCT
#define REPARAM_OCCT_API REPARAM_EXPORT
#else
#define REPARAM_OCCT_API REPARAM_IMPORT
#endif
