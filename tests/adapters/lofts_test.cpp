// Lofts of the kinds that people draw, as solids that OCCT judges.
#include <BRepOffsetAPI_MakeThickSolid.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS.hxx>

#include "models.hpp"
#include "reparam/occt/files.hpp"
#include "reparam/occt/sections.hpp"
#include "reparam/occt/surfaces.hpp"
#include "reparam/occt/tables.hpp"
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
  explicit Solid(const std::vector<Section>& sections, LoftOptions options = {},
                 const MatchOptions& matching = kOptions)
      : loft(reparam::loft(sections, matching, (options.solid = true, options))), shape(to_shape(loft)) {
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
  /// Of the row that has the most.
  [[nodiscard]] double inflections() const {
    const Handle(Geom_Surface) surface = to_occt(wall().surface);
    return largest({0.01, 0.99}, 24, [&](double u) { return inflections_of(*surface, u); });
  }

  Loft loft;
  TopoDS_Shape shape;
};

/// At the tolerance that suits the table.
Solid solid_of_table(const std::string& name, bool mirror = false) {
  const SectionFile file = read_sections(REPARAM_TEST_DATA "/lofts/" + name, {.half_hull = mirror});
  EXPECT_EQ(file.warnings, std::vector<std::string>{});
  return Solid(file.sections, {.mirror = mirror},
               {{.tolerance = std::max(file.tolerance, 1e-3), .domain = Domain::kUnit}});
}

double radius(const Point& point) { return std::hypot(point[0], point[1]); }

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

TEST(Lofts, RoundSolidsCanBeHollowedThroughEitherCap) {
  for (const char* file : {"three_circles.brep", "hollow_vase.brep"}) {
    const Solid vase(sections_in(file));
    const std::vector<TopoDS_Shape> faces = parts_of(vase.shape, TopAbs_FACE);
    for (const TopoDS_Shape& cap : std::span(faces).last(2)) {
      TopTools_ListOfShape opening;
      opening.Append(cap);
      BRepOffsetAPI_MakeThickSolid hollow;
      hollow.MakeThickSolidByJoin(vase.shape, opening, -1, 1e-4);
      ASSERT_TRUE(hollow.IsDone()) << file;
      EXPECT_TRUE(valid(hollow.Shape())) << file;
      EXPECT_NEAR(volume_of(hollow.Shape()) / volume_of(vase.shape), 0.09, 0.05) << file;
    }
  }
}

TEST(Lofts, ASolidWithoutVolumeIsRefused) {
  EXPECT_TRUE(refuses([] { (void)reparam::loft(sections_in("coplanar.brep"), kOptions, {.solid = true}); },
                      "enclose no volume"));
}

TEST(FairLofts, ConvexPlanformsStayConvex) {
  for (const char* file : {"glider.csv", "ellipse_wing.csv"}) {
    const Solid wing = solid_of_table(file);
    // The edges of the planform, whose x is to bend towards the inside all along the span.
    for (const auto& [u, inward] : {std::pair{0.0, -1}, {wing.wall().matching.pins.at(0), 1}}) {
      const auto slope = [&, u = u](double v) {
        const Point from = wing.wall().surface.point(u, v);
        const Point to = wing.wall().surface.point(u, v + 0.005);
        return std::atan2(to[0] - from[0], to[1] - from[1]);
      };
      const auto dent = [&, inward = inward](double v) { return inward * (slope(v) - slope(v + 0.005)); };
      EXPECT_LT(largest({0, 0.99}, 198, dent), 1e-6) << file << " at " << u;
    }
  }
}

TEST(FairLofts, AnSDuctHasOneInflection) { EXPECT_EQ(Solid(sections_in("sduct.brep")).inflections(), 1); }

TEST(FairLofts, TheCornersOfATwistedColumnAreHelices) {
  const Solid column(sections_in("twist30.brep"));
  EXPECT_NEAR(volume_of(column.shape) / 192'000, 1, 0.002);
  const auto off_helix = [&](double v) {
    const double angle = (-135 + 120 * v) * kPi / 180;
    return apart(column.wall().surface.point(0, v),
                 {std::sqrt(800) * std::cos(angle), std::sqrt(800) * std::sin(angle), 120 * v});
  };
  EXPECT_LT(largest({0, 1}, 100, off_helix), 0.01);
}

TEST(FairLofts, LongSidesPairWithLongSides) {
  const Solid bar(sections_in("twist60.brep"));
  EXPECT_EQ(bar.wall().matching.corners.size(), 5U);
  EXPECT_NEAR(volume_of(bar.shape) / 144'000, 1, 0.02);
}

TEST(FairLofts, ATwistedRingClosesOnTheNextCorner) {
  const Solid ring(sections_in("twisted_ring.brep"), {.ring = true});
  EXPECT_NEAR(volume_of(ring.shape) / (64 * 2 * kPi * 30), 1, 0.005);
  EXPECT_NEAR(apart(ring.wall().surface.point(0, 0), ring.wall().surface.point(0, 1)), 8, 1e-3);
}

TEST(FairLofts, APinBesideACornerMeansIt) {
  for (const auto& [near, far] : {std::pair{3.6603, 13.6603}, {3.66, 13.66}, {3.7, 13.7}}) {
    std::vector<Section> squares = sections_in("twisted_squares.brep");
    const std::array<Point, 4> pins = {{{10, 10, 0}, {-near, far, 15}, {-far, near, 30}, {-10, -10, 45}}};
    for (std::size_t k = 0; k < pins.size(); ++k) squares[k].pins = {pins[k]};
    EXPECT_EQ(Solid(squares).wall().matching.corners.size(), 5U) << near;
  }
}

TEST(FairLofts, BendsKeepTheirBore) {
  const auto off_torus = [](double major, double minor) {
    return [=](const Point& p) {
      return std::abs(std::hypot(std::hypot(p[0], p[2]) - major, p[1]) / minor - 1);
    };
  };
  const Solid elbow(sections_in("elbow2.brep"), {.start_tangent = EndTangent{}, .end_tangent = EndTangent{}});
  EXPECT_LT(elbow.most({0, 1}, off_torus(100, 20)), 0.001);
  const Solid bend(sections_in("ubend.brep"),
                   {.start_tangent = EndTangent{Point{0, 0, 1}}, .end_tangent = EndTangent{Point{0, 0, -1}}});
  EXPECT_LT(bend.most({0, 1}, off_torus(50, 10)), 0.001);
  EXPECT_NEAR(volume_of(bend.shape) / (kPi * 100 * kPi * 50), 1, 0.001);
}

TEST(FairLofts, ABottleKeepsItsWall) {
  const Loft bottle = reparam::loft(sections_in("bottle_wall.brep"), kOptions,
                                    {.solid = true, .start_tangent = EndTangent{}});
  EXPECT_EQ(bottle.faults, std::vector<std::string>{});
  constexpr int kSteps = 1000;
  std::array<std::vector<Point>, 2> outlines;
  for (int i = 0; i <= kSteps; ++i) {
    for (const int wall : {0, 1}) {
      const Point point = bottle.walls.at(wall).surface.point(0, 1.0 * i / kSteps);
      outlines[wall].push_back({radius(point), point[2], 0});
    }
  }
  double thinnest = 1;
  for (const Point& outer : outlines[0]) {
    for (const Point& inner : outlines[1]) thinnest = std::min(thinnest, apart(outer, inner));
  }
  EXPECT_GT(thinnest, 0.6);
}

TEST(Hulls, FlatsStayFlatAndSectionsInTheirBoxes) {
  for (const double fit : {0, 5}) {
    const SectionFile file =
        read_sections(REPARAM_TEST_DATA "/lofts/flat_bottom.csv", {.points = {.tolerance = fit}});
    const Loft hull = reparam::loft(file.sections, {{.tolerance = 0.1, .domain = Domain::kUnit}});
    EXPECT_EQ(hull.faults, std::vector<std::string>{});
    const Wall& wall = hull.walls.front();
    const auto most = [&](Interval v, const std::function<double(const Point&)>& f) {
      return largest({0, 1}, 200, [&](double u) {
        return largest(v, 20, [&](double at) { return f(wall.surface.point(u, at)); });
      });
    };
    const auto off_flats = [](const Point& p) {
      return p[1] < 7900 ? std::abs(p[2]) : p[2] > 2100 ? std::abs(p[1] - 10'000) : 0;
    };
    EXPECT_LT(most({wall.stations[1], wall.stations[3]}, off_flats), 0.1 + fit);
    const std::array<double, 5> beams = {8000, 10'000, 10'000, 10'000, 7000};
    for (std::size_t k = 0; k < beams.size(); ++k) {
      const auto outside = [&](const Point& p) { return std::max({-p[1], -p[2], p[1] - beams[k]}); };
      EXPECT_LT(most({wall.stations[k], wall.stations[k]}, outside), 0.1);
    }
    EXPECT_LT(most({0, 1}, [](const Point& p) { return -p[2]; }), 0.2);
  }
}

TEST(Hulls, ALevelKeelStaysLevelUpToARisingStem) {
  const SectionFile file =
      read_sections(REPARAM_TEST_DATA "/../../samples/half_breadths.csv", {.half_hull = true});
  const Solid boat(file.sections, {.mirror = true}, {{.tolerance = file.tolerance, .domain = Domain::kUnit}});
  EXPECT_LT(boat.most({0, 1}, [](const Point& p) { return std::max(-p[2], p[1] - 2500); }), 1);
}

TEST(Hulls, WigleysHullHasItsVolume) {
  for (const char* file : {"wigley_grid.csv", "wigley_blocks.txt"})
    EXPECT_NEAR(volume_of(solid_of_table(file, true).shape) / 2778e9, 1, 0.005) << file;
}

// These guides dip below the first section and come back, so the surface does cross itself there.
TEST(Guides, MayLeaveAtAShallowAngle) {
  const Loft found = reparam::loft(sections_in("guide_sections.json"), {{.tolerance = 1e-4}},
                                   {.guides = sections_in("guide_guides.json")});
  EXPECT_LE(std::ranges::max(found.section_distances), 1e-4);
  EXPECT_LE(std::ranges::max(found.guide_distances), 1e-4);
}

}  // namespace
}  // namespace reparam::occt
