// The free-form surfaces of an IGES file: splines (type 128), and revolutions and extrusions of a spline
// curve (types 120 and 122).
#pragma once

#include "iges/source.hpp"
#include "repair/changes.hpp"

namespace reparam::occt::iges {

struct FreeFormSurface {
  int entity;
  int profile;         ///< The spline that it sweeps, or zero.
  gp_GTrsf2d to_uv;    ///< From the file's parameters to OCCT's.
  SourceSurface file;  ///< Without its matrix, and in the file's unit.
};

/// Nothing for an entity of another kind, or one that OCCT could not build.
std::optional<FreeFormSurface> read_surface(const Source& source, Holders& holders, int entity);

/// The entities that make faces of a surface, or else the surface itself.
std::set<EntityId> faces_on(const Entities& entities, int surface);

/// The entity that a repair changes, and what replaces it.
std::pair<int, Replacement> replacement(const Records& records, const FreeFormSurface& surface,
                                        const SurfaceRepair& repair);

}  // namespace reparam::occt::iges
