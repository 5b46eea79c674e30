// Surfaces for tests, and an oracle for them: the Cox-de Boor recurrence in long double, which shares no code
// with the library.
#pragma once

#include <cstdint>
#include <string>

#include "reparam/heal.hpp"
#include "support/oracle.hpp"

namespace support {

/// The curve runs along u, and is moved by a vector along v.
reparam::Surface extruded(const reparam::Curve& curve, const reparam::Point& by);

/// A profile in the plane z = 0 runs along u. Along v it turns about the y axis, as the plane circle does
/// about its centre.
reparam::Surface revolved(const reparam::Curve& profile, const reparam::Curve& unit_circle);

reparam::Surface transposed(const reparam::Surface& surface);

/// The same surface with a knot more along u at each of these parameters.
reparam::Surface refined(const reparam::Surface& surface, const std::vector<double>& places);

/// A smooth surface of degrees 1 to 5 that is disguised by C0 knots, jumps in speed and in the slope of its
/// weights. Some have their poles rounded to 5 to 12 digits, a row that is a point, or a crease.
struct RandomSurface {
  explicit RandomSurface(std::uint64_t seed);

  double scale = 1;
  double tolerance = 1;
  bool exact = true;  ///< Whether the disguise is all that was done.
  reparam::Surface surface;
};

oracle::Vector oracle_point(const reparam::Surface& surface, oracle::Real u, oracle::Real v);

/// The largest distance between paired points, on a grid with so many steps in each span of either surface.
double measured_deviation(const reparam::Surface& input, const reparam::SurfaceResult& result,
                          int per_span = 4);

/// A line for each promise of `heal` that the result breaks. Empty if all hold.
std::string false_claims(const reparam::Surface& input, const reparam::SurfaceResult& result,
                         double tolerance);

}  // namespace support
