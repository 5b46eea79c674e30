#pragma once

#ifdef _WIN32
#define REPARAM_EXPORT __declspec(dllexport)
#define REPARAM_IMPORT __declspec(dllimport)
#else
#define REPARAM_EXPORT [[gnu::visibility("default")]]
#define REPARAM_IMPORT REPARAM_EXPORT
#endif

/// Marks what the core's library exports. All else is hidden.
#if defined(REPARAM_BUILDING_CORE)
#define REPARAM_API REPARAM_EXPORT
#elif defined(REPARAM_EITHER_SIDE)
#define REPARAM_API  // For object code that is linked both into that library and into its users.
#else
#define REPARAM_API REPARAM_IMPORT
#endif
