// OCCT's own judgement of a solid, for the tests and the benchmark of lofts.
#pragma once

#include <Geom_Surface.hxx>
#include <TopoDS_Shape.hxx>
#include <string>

namespace support {

double volume_of(const TopoDS_Shape& solid);

/// Empty if it is a valid solid whose volume agrees with its mesh's to 0.1%, and which passes the Boolean
/// check with self-intersection. Otherwise, the first of these that fails.
std::string flaw_of(const TopoDS_Shape& solid, bool with_boolean_check = true);

/// How often the surface changes from convex to concave, or back, along the row at this u.
int inflections_of(const Geom_Surface& surface, double u);

}  // namespace support
