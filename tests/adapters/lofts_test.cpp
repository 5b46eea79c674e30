// Lofts of the kinds that people draw, as solids that OCCT judges.
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS.hxx>

#include "models.hpp"
#include "reparam/occt/files.hpp"
#include "reparam/occt/sections.hpp"
#include "solids.hpp"
#include "support/checks.hpp"

namespace reparam::occt {
namespace {

using namespace support;

const MatchOptions kOptions = {{.domain = Domain::kUnit}};

std::vector<Section> sections_in(const std::string& file) {
  return read_curves(REPARAM_TEST_DATA "/lofts/" + file, {.holes = true});
}

struct Solid {
  explicit Solid(const std::vector<Section>& sections, LoftOptions options = {})
      : loft(reparam::loft(sections, kOptions, (options.solid = true, options))), shape(to_shape(loft)) {
    EXPECT_EQ(loft.faults, std::vector<std::string>{});
    EXPECT_EQ(wall().matching.warnings, std::vector<std::string>{});
    EXPECT_EQ(flaw_of(shape), "");
  }

  [[nodiscard]] const Wall& wall() const { return loft.walls.front(); }
  [[nodiscard]] std::size_t faces() const { return parts_of(shape, TopAbs_FACE).size(); }
  [[nodiscard]] double most(Interval v, const std::function<double(const Point&)>& f) const {
    return largest({0, 1}, 40, [&](double u) {
      return largest(v, 100, [&](double at) { return f(wall().surface.point(u, at)); });
    });
  }

  Loft loft;
  TopoDS_Shape shape;
};

TEST(Lofts, ABladeKeepsItsThickness) {
  const Solid blade(sections_in("blade_box.json"));
  EXPECT_NEAR(2 * blade.most({0, 1}, [](const Point& p) { return p[2] >= 6000 ? p[1] : 0; }), 60, 6);
}

TEST(Lofts, ABottleDoesNotBulge) {
  EXPECT_NEAR(
      Solid(sections_in("bottle.brep")).most({0, 1}, [](const Point& p) { return std::hypot(p[0], p[1]); }),
      35, 0.01);
}

TEST(Lofts, ThePanelBeforeAWingletStaysFlat) {
  const Solid wing(sections_in("winglet.brep"));
  const Surface& surface = wing.wall().surface;
  const double end = wing.wall().stations[1];
  const auto rise = [&](double u) {
    return largest({0, end}, 50, [&](double v) {
      const Point p = surface.point(u, v);
      return std::abs(p[1] - std::lerp(surface.point(u, 0)[1], surface.point(u, end)[1], p[2] / 1000));
    });
  };
  EXPECT_LT(largest({0, 1}, 40, rise), 10);
}

TEST(Lofts, FacesWithHolesMakeATube) {
  const Solid tube(sections_in("tube_faces.brep"));
  EXPECT_NEAR(volume_of(tube.shape), kPi * 10 * ((100 + 140 + 196) - (64 + 96 + 144)), 0.5);
  EXPECT_EQ(parts_of(to_shape(reparam::loft(sections_in("tube_faces.brep"), kOptions)), TopAbs_FACE).size(),
            2U);
  EXPECT_TRUE(refuses([] { (void)reparam::match(sections_in("tube_faces.brep")); }, "has holes"));
}

TEST(Lofts, ABluntEdgeTapersToAPoint) {
  const Solid wing(sections_in("sharp_blunt.brep"));
  const std::vector<double>& corners = wing.wall().matching.corners;
  ASSERT_EQ(corners.size(), 3U);
  EXPECT_NEAR(apart(wing.wall().surface.point(0, 0), wing.wall().surface.point(corners[1], 0)), 0.63, 1e-6);
  EXPECT_LT(apart(wing.wall().surface.point(0, 1), wing.wall().surface.point(corners[1], 1)), 1e-12);
}

TEST(Lofts, AHexagonMeetsASquare) { EXPECT_EQ(Solid(sections_in("hex_square.json")).faces(), 6U + 2); }

TEST(Lofts, PolygonalAirfoilsPairTheirVertices) {
  EXPECT_EQ(Solid(sections_in("polyfoils.brep")).faces(), 59U + 2);
}

TEST(Lofts, FilletsPairWithFillets) {
  const Solid duct(sections_in("rounded_rects.brep"));
  EXPECT_EQ(duct.faces(), 8U + 2);
  // Each section between is a rounded rectangle too, so Simpson's rule is exact.
  const auto area = [](double x, double y, double radius) { return x * y - (4 - kPi) * radius * radius; };
  EXPECT_NEAR(volume_of(duct.shape), 40 * (area(60, 20, 2) + 4 * area(40, 30, 3.5) + area(20, 40, 5)) / 6, 1);
}

TEST(Lofts, SlotsHaveTheirTrueVolume) {
  const auto area = [](double line, double radius) { return 2 * line * radius + kPi * radius * radius; };
  EXPECT_NEAR(volume_of(Solid(sections_in("slots.brep")).shape),
              30 * (area(30, 5) + 4 * area(17, 6.5) + area(4, 8)) / 6, 1);
}

TEST(Lofts, AFaintKinkDoesNotTurnASection) {
  EXPECT_LT(Solid(sections_in("two_ellipses.brep")).wall().matching.longest_ruling, 31);
}

TEST(Lofts, ATwistedBladeRaisesNoAlarm) {
  EXPECT_EQ(Solid(sections_in("twisted_blade.brep")).loft.walls.size(), 1U);
  EXPECT_TRUE(reparam::match(sections_in("twisted_blade.brep")).warnings.empty());
}

TEST(Lofts, ARingIsPeriodicAndC2) {
  const Solid ring(sections_in("ring.brep"), {.ring = true});
  ASSERT_EQ(ring.faces(), 1U);
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(TopoDS::Face(parts_of(ring.shape, TopAbs_FACE)[0]));
  EXPECT_TRUE(surface->IsUPeriodic() && surface->IsVPeriodic());
  EXPECT_GE(surface->Continuity(), GeomAbs_C2);
  EXPECT_NEAR(volume_of(ring.shape) / (kPi * 6 * 4 * 2 * kPi * 30), 1, 0.01);
  EXPECT_EQ(Solid(sections_in("ring.brep"), {.ruled = true, .ring = true}).faces(), 6U);
}

TEST(Lofts, SolidsFaceOutwardAndMayEndInAPointOrALine) {
  const Section base = {"base", polyline({{2, 3, 0}, {-2, 3, 0}, {-2, -3, 0}, {2, -3, 0}, {2, 3, 0}})};
  for (const double z : {5.0, -5.0}) {
    const Section tip = {"tip", polyline({{0, 0, z}, {0, 0, z}})};
    const Section stem = {"stem", polyline({{0, -3, z}, {0, 3, z}})};
    EXPECT_NEAR(volume_of(Solid({base, tip}).shape), 40, 1e-6);
    EXPECT_NEAR(volume_of(Solid({stem, base}).shape), 60, 1e-6);
    EXPECT_GT(volume_of(Solid({{"round", arc(2, 0, 2 * kPi, -z)}, base, stem}).shape), 120);
  }
}

}  // namespace
}  // namespace reparam::occt
