// The parameters of the rational B-spline entities.
#pragma once

#include "geometry/convert.hpp"
#include "iges/records.hpp"
#include "iges/types.hpp"
#include "pcurves/surface_map.hpp"
#include "reparam/surface.hpp"

namespace reparam::occt::iges {

/// The used range of a spline, or a line from 0 to 1, in two or three dimensions. Throws Error if it is
/// broken.
Approximation read_curve(const Records& records, int entity, int dimension);

/// Whether a spline that can be read has an inner knot more often than its degree.
bool has_repeated_joint(const Records& records, int entity);

/// Why importers would not agree on the shape of a spline that can be read. Empty if they would.
Diagnostic ambiguity_of(const Records& records, int entity);

/// The spline or line as this curve, with its plane, its pointers to properties, and those of its flags that
/// are true of the curve.
Replacement replacement(const Records& records, int entity, const Curve& curve);

/// All of a spline surface, whatever its used range. Throws Error if it is broken.
Surface read_spline_surface(const Records& records, int entity);

/// As `ambiguity_of`, for a spline surface that can be read.
Diagnostic ambiguity_of_surface(const Records& records, int entity);

/// The spline surface as this one, with its used range under the map, and its pointers to properties.
Replacement replacement(const Records& records, int entity, const Surface& surface, const SurfaceMap& map);

}  // namespace reparam::occt::iges
