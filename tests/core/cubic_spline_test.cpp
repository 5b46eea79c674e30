#include "match/cubic_spline.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace reparam::detail {
namespace {

using Ends = CubicSpline::Ends;

const std::vector<double> kPlaces = {0, 0.1, 1, 1.5, 4, 4.2};
const std::vector<double> kValues = {1, 2, -1, 0, 3, 2};

/// By how much the slope jumps at an inner place.
double kink_at(const CubicSpline& spline, double x) {
  return std::abs(spline.jet(x)[1] - spline.jet(std::nextafter(x, 0.0))[1]);
}

TEST(CubicSpline, IsSmoothAndMeetsItsEndConditions) {
  for (std::size_t count = 2; count <= kPlaces.size(); ++count) {
    const std::vector places(kPlaces.begin(), kPlaces.begin() + count);
    const std::vector values(kValues.begin(), kValues.begin() + count);
    const CubicSpline natural(places, values, Ends::kNatural);
    const CubicSpline periodic(places, values, Ends::kPeriodic);
    for (std::size_t i = 1; i + 1 < count; ++i) {
      EXPECT_LE(kink_at(natural, places[i]), 1e-12);
      EXPECT_LE(kink_at(periodic, places[i]), 1e-12);
    }
    for (const double end : {0.0, places.back()}) EXPECT_EQ(natural.jet(end)[2], 0);
    for (const int k : {1, 2}) EXPECT_NEAR(periodic.jet(0)[k], periodic.jet(places.back())[k], 1e-12);
  }
}

TEST(CubicSpline, HasNoCurvatureAtAKink) {
  const CubicSpline spline(kPlaces, kValues, Ends::kPeriodic, std::array<std::size_t, 2>{0, 3});
  for (const std::size_t i : {0, 3, 5}) EXPECT_EQ(spline.jet(kPlaces[i])[2], 0);
  for (const std::size_t i : {1, 2, 4}) EXPECT_LE(kink_at(spline, kPlaces[i]), 1e-12);
}

}  // namespace
}  // namespace reparam::detail
