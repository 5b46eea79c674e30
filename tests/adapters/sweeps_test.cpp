// A wire that OCCT can sweep along is still one after cleaning.
#include <gtest/gtest.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS.hxx>
#include <numbers>

#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/shapes.hpp"

namespace reparam::occt {
namespace {

/// Whether a square can be swept along the shape's one edge, to OCCT's usual accuracy.
bool sweeps(const TopoDS_Shape& path) {
  const TopoDS_Edge edge = support::spline_edges(path).at(0);
  const BRepAdaptor_Curve curve(edge);
  gp_Pnt start;
  gp_Vec tangent;
  curve.D1(curve.FirstParameter(), start, tangent);
  const gp_Vec side = tangent.Crossed({0, 0, 1}).Normalized();
  const gp_Vec up = side.Crossed(tangent).Normalized() * 2;
  BRepBuilderAPI_MakePolygon square(start.Translated(-side), start.Translated(side),
                                    start.Translated(side + up), start.Translated(up - side), true);
  BRepOffsetAPI_MakePipeShell pipe(BRepBuilderAPI_MakeWire(edge).Wire());
  pipe.Add(square.Wire());
  pipe.Build();
  return pipe.IsDone() && pipe.ErrorOnSurface() < 1e-3 && support::valid(pipe.Shape());
}

/// One turn, with five waves.
TopoDS_Shape wavy_spiral(int degree, double rise) {
  constexpr int kPoles = 61;
  Curve::Data data = {.degree = degree};
  for (int i = 0; i < kPoles; ++i) {
    const double t = 2 * std::numbers::pi * i / (kPoles - 1);
    const double radius = 20 + 3 * t + 1.5 * std::sin(5 * t);
    data.poles.push_back({radius * std::cos(t), radius * std::sin(t), rise * t});
  }
  for (int i = -degree; i <= kPoles; ++i) data.knots.push_back(std::clamp(i, 0, kPoles - degree));
  return BRepBuilderAPI_MakeEdge(to_occt(Curve(std::move(data)))).Shape();
}

void expect_still_sweeps(const TopoDS_Shape& path) {
  ASSERT_TRUE(sweeps(path));
  const ShapeResult cleaned = clean(path);
  EXPECT_EQ(cleaned.report.curves.at(0).certificate.status, Status::kImproved);
  EXPECT_TRUE(sweeps(cleaned.shape));
  EXPECT_FALSE(clean(cleaned.shape).report.curves.at(0).certificate.changed());
}

TEST(Sweeps, APathFromAFileStillSweeps) {
  TopoDS_Shape path;
  ASSERT_TRUE(BRepTools::Read(path, REPARAM_TEST_DATA "/harm/sweep_path.brep", BRep_Builder()));
  expect_still_sweeps(path);
}

TEST(Sweeps, APlanePathOfManySpansStillSweeps) { expect_still_sweeps(wavy_spiral(3, 0)); }

TEST(Sweeps, APathInSpaceWhoseCurvatureJumpsStillSweeps) { expect_still_sweeps(wavy_spiral(2, 1)); }

}  // namespace
}  // namespace reparam::occt
