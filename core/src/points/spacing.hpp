// Parameters for points, and knots from those (Jalel et al., sections 2 and 3).
#pragma once

#include "reparam/points.hpp"

namespace reparam::detail {

/// The Mahalanobis distance between the means of two groups, under their pooled covariance.
double group_distance(std::span<const Point> a, std::span<const Point> b);

/// Strictly rising from 0 to 1. If `closed`, the last is that of the first point's return.
std::vector<double> parameters_for(std::span<const Point> points, Spacing spacing, bool closed);

/// The full knot vector of a curve with so many distinct poles: clamped on [0, 1], or with a period of 1.
std::vector<double> knots_for(const std::vector<double>& parameters, std::size_t poles, int degree,
                              KnotRule rule, bool closed);

}  // namespace reparam::detail
