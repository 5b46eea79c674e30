#include "reparam/occt/sections.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <filesystem>
#include <gp_Circ.hxx>

#include "models.hpp"
#include "reparam/occt/files.hpp"
#include "support/checks.hpp"

namespace reparam::occt {
namespace {

using namespace support;

const MatchOptions kOptions = {{.tolerance = 1e-3, .domain = Domain::kUnit}};

/// Two lines and two half circles, out of order and not all one way.
TopoDS_Shape slot(double z, double gap = 0) {
  TopoDS_Compound all;
  BRep_Builder builder;
  builder.MakeCompound(all);
  builder.Add(all, BRepBuilderAPI_MakeEdge(gp_Pnt(0, 2, z), gp_Pnt(6, 2, z)));
  builder.Add(all, BRepBuilderAPI_MakeEdge(gp_Pnt(gap, -2, z), gp_Pnt(6 - gap, -2, z)));
  builder.Add(
      all, BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({0, 0, z}, gp::DZ(), gp::DX()), 2), kPi / 2, 3 * kPi / 2));
  builder.Add(all,
              BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2({6, 0, z}, gp::DZ(), gp::DX()), 2), -kPi / 2, kPi / 2));
  return all;
}

/// Checks that the loft is valid, has so many C2 faces, and passes through the sections. Returns the first
/// surface.
Handle(Geom_BSplineSurface) checked_loft(const Matching& matching, std::size_t faces, bool ruled = false) {
  const TopoDS_Shape shape = loft(matching, ruled);
  EXPECT_TRUE(valid(shape));
  const std::vector<TopoDS_Shape> found = parts_of(shape, TopAbs_FACE);
  EXPECT_EQ(found.size(), faces);
  EXPECT_EQ(parts_of(shape, TopAbs_SHELL).size(), faces > 1 ? 1U : 0U);
  for (const TopoDS_Shape& face : found)
    EXPECT_GE(BRep_Tool::Surface(TopoDS::Face(face))->Continuity(), GeomAbs_C2);
  auto surface = Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(TopoDS::Face(found.front())));
  const double s = matching.corners[1] / 3;
  for (const MatchedSection& section :
       std::span(matching.sections).first(ruled ? 2 : matching.sections.size())) {
    const Point point = section.result.curve.point(s);
    EXPECT_LT(-largest({0, 1}, 20000,
                       [&](double v) {
                         return -surface->Value(s, v).Distance({point[0], point[1], point[2]});
                       }),
              0.02);
  }
  return surface;
}

Matching matched(const std::filesystem::path& file) { return reparam::match(read_curves(file), kOptions); }

TEST(Loft, OfTheAirfoilsHasAQuarterOfOcctsPoles) {
  EXPECT_LE(checked_loft(matched(REPARAM_TEST_DATA "/airfoils.json"), 1)->NbUPoles(), 42);
}

TEST(Loft, OfTheRingsIsOnePeriodicFace) {
  const Matching matching = matched(REPARAM_TEST_DATA "/rings.json");
  EXPECT_TRUE(checked_loft(matching, 1)->IsUPeriodic());
  checked_loft(matching, 3, true);
}

TEST(Loft, OfRealProfilesIsOneFace) {
  const std::filesystem::path file = REPARAM_SHARED "/corpus/tigl_airfoil_profiles.brep";
  if (!exists(file)) GTEST_SKIP() << "the corpus is not here";
  checked_loft(matched(file), 1);
}

TEST(Loft, HasAFaceForEachStretchAndMayEndInAPoint) {
  const Curve triangle = polyline({{0, 0, 0}, {4, 0, 0}, {0, 3, 0}, {0, 0, 0}});
  const std::vector<Section> sections = {
      {"base", triangle}, {"waist", arc(1, 0, 2 * kPi, 3)}, {"tip", bezier({{1, 1, 6}, {1, 1, 6}})}};
  checked_loft(reparam::match(sections, kOptions), 3);
  EXPECT_TRUE(refuses([&] { (void)loft(reparam::match(std::vector<Section>(2, sections[0]))); },
                      "lie on each other"));
}

TEST(Sections, JoinLinesAndArcsIntoOneCurveWithAFaceForEach) {
  EXPECT_NEAR(ArcLength(to_section(slot(0)).curve).total().value, 12 + 4 * kPi, 1e-9);
  const std::vector<TopoDS_Shape> wires = {slot(0), slot(4), BRepBuilderAPI_MakeVertex({3, 0, 9})};
  const Matching matching = match(wires, kOptions);
  EXPECT_LT(apart(matching.sections[0].result.curve.point(0.3), matching.sections[1].result.curve.point(0.3)),
            4.001);
  checked_loft(matching, 4);
  EXPECT_NEAR(distance(slot(0), slot(4)).upper, 4, 0.04);
}

TEST(Sections, NameAGap) {
  EXPECT_TRUE(refuses(
      [] {
        (void)match(std::vector{slot(0), slot(4, 0.1)}, kOptions);
      },
      "section 2 has a gap of 0.1 between ("));
}

}  // namespace
}  // namespace reparam::occt
