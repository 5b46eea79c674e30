// The operators A of Bloomenthal and Cohen's Method 2: each pole comes from a few nearby values of the curve.
#pragma once

#include <functional>

#include "curve/piecewise_bezier.hpp"
#include "fit/spline.hpp"

namespace reparam::detail {

/// The point and the derivative that are wanted at x.
using Wanted = std::function<Jet(double x)>;

/// The C1 cubic with the wanted points and derivatives at the breaks.
Spline hermite(const std::vector<double>& breaks, const Wanted& wanted);

/// Schoenberg's variation diminishing spline, whose poles are points of the curve. Its error goes like h^2.
Spline schoenberg(int degree, const std::vector<double>& breaks, const Wanted& wanted);

/// A quasi-interpolant from point values (Lyche and Schumaker 1975). It reproduces polynomials of its degree.
Spline quasi_interpolant(int degree, const std::vector<double>& breaks, const Wanted& wanted);

}  // namespace reparam::detail
