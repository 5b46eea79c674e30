// Wrong outputs, each of a kind that an edit could produce, do not pass verification.
#include "verify/verify.hpp"

#include <fmt/core.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <GeomFill.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>

#include "files/model.hpp"
#include "files/open_file.hpp"
#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/shapes.hpp"
#include "support/checks.hpp"
#include "verify/edit.hpp"

namespace reparam::occt {
namespace {

using namespace support;

Input data_file(const std::string& name) { return Input(fmt::format("{}/{}", REPARAM_TEST_DATA, name)); }

std::string verdict(const TopoDS_Shape& before, const TopoDS_Shape& after) {
  Report report = {.tolerance = 1e-4};
  return error_of([&] { verify(before, after, {}, report); });
}

std::string verdict_of_import(const std::string& folder, const std::string& name) {
  return verdict(import_model(data_file(folder + name), {}).whole(),
                 import_model(data_file("verify/wrong_" + name), {}).whole());
}

std::string verdict_of_reading(const std::string& name) {
  const Input before = data_file("files/" + name);
  const Input after = data_file("verify/wrong_" + name);
  return error_of([&] { verify_edit(*open_file(before), *open_file(after), 1e-4); });
}

TEST(Verify, CatchesWhatAnImporterShows) {
  EXPECT_TRUE(says(verdict_of_import("files/", "closed.step"), "an edge lies 0.02"));
  EXPECT_TRUE(says(verdict_of_import("files/", "tab_via_102.igs"), "no edge with the same ends"));
  EXPECT_TRUE(says(verdict_of_import("harm/", "spline_pad.step"), "passed OCCT's Boolean argument check"));
}

TEST(Verify, CatchesWhatAnImporterHides) {
  for (const char* name : {"pc_bounded.step", "pc_comp.step", "comp142.igs"})
    EXPECT_TRUE(says(verdict_of_reading(name), "verification failed")) << name;
  for (const char* name : {"scale.igs", "scaled.step"})
    EXPECT_TRUE(says(verdict_of_reading(name), "from where it was")) << name;
  for (const char* name : {"segviews.igs", "annot.igs", "tab_via_102.igs"})
    EXPECT_TRUE(says(verdict_of_reading(name), "it changed, although")) << name;
}

TEST(Verify, CatchesASurfaceThatChangedBetweenItsEdges) {
  const auto ruled = [](const Curve& rail) {
    return BRepBuilderAPI_MakeFace(GeomFill::Surface(uneven_spline(), to_occt(rail)), Precision::Confusion())
        .Shape();
  };
  const TopoDS_Shape before = ruled(bezier({{0, 0, 5}, {10, 0, 5}, {20, 0, 5}}));
  EXPECT_TRUE(says(verdict(before, ruled(bezier({{0, 0, 5}, {3, 0, 5}, {20, 0, 5}}))), "a surface lies"));
}

TEST(Verify, PassesACleanedSolid) {
  Report report = {.tolerance = 1e-4};
  const std::vector<Comparison> figures = verify(vase(), clean(vase()).shape, {}, report);
  const auto deviation = std::ranges::find(figures, "sampled_deviation", &Comparison::name);
  ASSERT_NE(deviation, figures.end());
  EXPECT_GT(deviation->after, 0);
  EXPECT_TRUE(report.warnings.empty());
}

}  // namespace
}  // namespace reparam::occt
