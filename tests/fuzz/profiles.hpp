// Curves and surfaces with the faults that `heal` is for. Each is the graph of a function, so it never
// crosses itself, and its distance from a point can be checked without a projection.
#pragma once

#include "choices.hpp"
#include "reparam/surface.hpp"

namespace reparam::fuzz {

/// On [0, 1], in the plane y = 0 and clear of the z axis. It rises in z from 0, with |dx/dz| <= 1. Each of
/// its inner knots is C0, at a corner, a slight kink, a jump in speed or a stop.
Curve kinked_profile(Choices& choose);

/// The x of a profile at a height. Beyond its ends, that of the nearer one.
double x_at(const Curve& profile, double z);

/// The graph of x = x_at(along_z, z) + x_at(along_y, y).
Surface translational_surface(const Curve& along_z, const Curve& along_y);

}  // namespace reparam::fuzz
