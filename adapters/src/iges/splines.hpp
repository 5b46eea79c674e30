// The parameters of a rational B-spline curve entity.
#pragma once

#include "iges/records.hpp"
#include "reparam/curve.hpp"

namespace reparam::occt::iges {

inline constexpr int kLine = 110;
inline constexpr int kSpline = 126;

/// The used range of a spline, or a line from 0 to 1, in two or three dimensions. Throws Error if it is
/// broken.
Curve read_curve(const Records& records, int entity, int dimension);

/// The spline or line as this curve, with its flags, its plane and its pointers to properties.
Replacement replacement(const Records& records, int entity, const Curve& curve);

}  // namespace reparam::occt::iges
