// A cleaned solid can still be cut across its seam, by whichever route it was cleaned.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRep_Tool.hxx>

#include "files/model.hpp"
#include "models.hpp"
#include "reparam/occt/shapes.hpp"

namespace reparam::occt {
namespace {

using namespace support;

void expect_cuts(const TopoDS_Shape& solid) {
  for (const double height : {5.0, 13.0, 21.0}) {
    const gp_Ax2 base({0, 0, height}, {0.1, 0.2, 1});
    const gp_Vec to_corner = -100 * (gp_Vec(base.XDirection()) + gp_Vec(base.YDirection()));
    BRepAlgoAPI_Cut cut(solid, BRepPrimAPI_MakeBox(base.Translated(to_corner), 200, 200, 200).Shape());
    EXPECT_FALSE(cut.HasErrors() || cut.HasWarnings()) << height;
    EXPECT_EQ(parts_of(cut.Shape(), TopAbs_FACE).size(), 3U) << height;
    EXPECT_TRUE(valid(cut.Shape())) << height;
  }
}

TEST(Seams, CanBeCutInAShape) {
  ASSERT_GT(unevenness(bottle()), 0.1);
  for (const bool keep : {false, true}) {
    const TopoDS_Shape before = bottle();
    const TopoDS_Shape after = clean(before, {.keep_tolerances = keep}).shape;
    EXPECT_LE(unevenness(after), 0.01);
    EXPECT_LE(BRep_Tool::MaxTolerance(after, TopAbs_EDGE),
              BRep_Tool::MaxTolerance(before, TopAbs_EDGE) + (keep ? 0 : 1e-4));
    expect_cuts(after);
  }
}

TEST(Seams, CanBeCutInAnEditedFile) {
  for (const char* extension : {"step", "iges"}) {
    SCOPED_TRACE(extension);
    const std::filesystem::path path = fmt::format("{}seam-{}.{}", testing::TempDir(), getpid(), extension);
    write_file(path, file_content(path, bottle(), "bottle"));
    clean_file(path, path);
    const TopoDS_Shape after = import_model(Input(path), {}).whole();
    std::filesystem::remove(path);
    EXPECT_LE(unevenness(after), 0.01);
    expect_cuts(after);
  }
}

}  // namespace
}  // namespace reparam::occt
