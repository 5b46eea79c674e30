// Wings and hulls from tables, as shapes that OCCT judges.
#include "reparam/occt/tables.hpp"

#include <gtest/gtest.h>

#include "reparam/occt/sections.hpp"
#include "solids.hpp"

namespace reparam::occt {
namespace {

TEST(Tables, SharpAndBluntAirfoilsMakeASoundWing) {
  const SectionFile file = read_sections(REPARAM_TEST_DATA "/../../samples/wing.csv");
  EXPECT_EQ(file.warnings, std::vector<std::string>{});
  ASSERT_EQ(file.sections.size(), 3);
  const Loft wing =
      reparam::loft(file.sections, {{.tolerance = 1e-2, .domain = Domain::kUnit}}, {.solid = true});
  EXPECT_EQ(wing.faults, std::vector<std::string>{});
  const TopoDS_Shape solid = to_shape(wing);
  EXPECT_EQ(support::flaw_of(solid), "");
  // A four-digit NACA section has 0.685 of its chord times its thickness. The skin is near the ruled one,
  // whose volume Simpson's rule gives exactly.
  const auto panel = [](double span, double chord_a, double thick_a, double chord_b, double thick_b) {
    const double middle = (chord_a + chord_b) * (chord_a * thick_a + chord_b * thick_b);
    return 0.685 * span * (chord_a * chord_a * thick_a + middle + chord_b * chord_b * thick_b) / 6;
  };
  const double ruled = panel(600, 300, 0.15, 240, 0.12) + panel(500, 240, 0.12, 140, 0.09);
  EXPECT_NEAR(support::volume_of(solid) / ruled, 1, 0.05);
}

TEST(Tables, OffsetsComeByStation) {
  const PointFile file = read_points(REPARAM_TEST_DATA "/tables/offsets.csv");
  EXPECT_EQ(file.points.size(), 15);
  ASSERT_EQ(file.stations.size(), 3);
  EXPECT_EQ(file.stations[1].name, "station 1");
  EXPECT_EQ(file.stations[1].points.back(), (Point{1000, 600, 500}));
  EXPECT_TRUE(read_sections(REPARAM_TEST_DATA "/tables/sharp.dat").flat);
}

}  // namespace
}  // namespace reparam::occt
