// Closest points of two sections (Bloomenthal and Cohen, section 5.3), kept in order and smoothed.
#pragma once

#include "maps/foot_points.hpp"
#include "match/profile.hpp"

namespace reparam::detail {

/// Strictly rising pairs of shares of the length, inside these ranges: t on the profile, and s on its
/// neighbour.
std::vector<ParameterPair> closest_shares(const Profile& profile, Interval own, const Profile& neighbour,
                                          Interval other);

/// The parameter of the point of a closed profile that is nearest to `point`, within an eighth of it from
/// `share`.
double closest_near(const Profile& profile, const Vec& point, double share);

}  // namespace reparam::detail
