// Healing shapes and documents, as OCCT's own checks see the result.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepOffsetAPI_MakeOffsetShape.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Quantity_Color.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "reparam/occt/heal.hpp"
#include "shapes/colours.hpp"
#include "shapes/document.hpp"
#include "support/checks.hpp"
#include "verify/verify.hpp"

namespace reparam::occt {
namespace {

using namespace support;

/// Two parabolas in z = 0, the second three times as fast. They share a tangent unless it is turned.
TopoDS_Edge joined_arcs(double turn) {
  return BRepBuilderAPI_MakeEdge(to_occt(Curve(
      {3, 2, {0, 0, 0, 1, 1, 2, 2, 2}, {{0, 5, 0}, {1, 6, 0}, {2, 6, 0}, {5, 6 + turn, 0}, {8, 4, 0}}})));
}

void expect_healed(const TopoDS_Shape& shape) {
  const std::string before = text_of(shape);
  ASSERT_GT(faults_of(shape), 0);
  ShapeResult result = heal(shape);
  EXPECT_EQ(text_of(shape), before) << "the input is not touched";
  EXPECT_TRUE(valid(result.shape));
  EXPECT_EQ(faults_of(result.shape), 0);
  EXPECT_NO_THROW(verify(shape, result.shape, {}, result.report));
  EXPECT_TRUE(result.report.warnings.empty());
  EXPECT_TRUE(heal(result.shape).shape.IsEqual(result.shape)) << "a second pass changes nothing";
  EXPECT_EQ(text_of(heal(shape, {.threads = 1}).shape), text_of(result.shape));
}

TEST(HealShape, LeavesASoundOneAsItIs) {
  for (const TopoDS_Shape& shape : {prism(), vase(), BRepPrimAPI_MakeSphere(3).Shape()}) {
    const ShapeResult result = heal(shape);
    EXPECT_TRUE(result.shape.IsEqual(shape));
    EXPECT_FALSE(result.history->HasModified());
  }
}

TEST(HealShape, MendsRationalSurfacesWithSeamsAndPoles) {
  for (const TopoDS_Shape& shape : {BRepPrimAPI_MakeSphere(3).Shape(), BRepPrimAPI_MakeTorus(5, 1).Shape(),
                                    BRepPrimAPI_MakeCone(4, 1, 6).Shape()})
    expect_healed(BRepBuilderAPI_NurbsConvert(shape).Shape());
}

TEST(HealShape, MendsSweptSurfacesThroughTheirCurves) {
  const TopoDS_Shape wall = BRepPrimAPI_MakePrism(joined_arcs(0), gp_Vec(0, 0, 5));
  expect_healed(wall);
  expect_healed(BRepPrimAPI_MakeRevol(joined_arcs(0), gp::OX()));
  BRepOffsetAPI_MakeOffsetShape offset;
  offset.PerformByJoin(heal(wall).shape, 0.1, 1e-4);
  EXPECT_TRUE(offset.IsDone() && valid(offset.Shape()));
}

TEST(HealShape, ClosesTheGapOfAPcurveThatIsOutOfStep) {
  const TopoDS_Shape solid = prism();
  const TopoDS_Face side = TopoDS::Face(parts_of(solid, TopAbs_FACE).at(0));
  BRep_Builder().UpdateEdge(spline_edges(side).at(0),
                            to_occt_2d(bezier({{0, 0, 0}, {0.45, 0, 0}, {1, 0, 0}})), side, 1);
  const ShapeResult result = heal(solid);
  EXPECT_EQ(result.report.gaps.value_or(GapRepairs{}).pcurves, 1U);
  EXPECT_LE(BRep_Tool::MaxTolerance(result.shape, TopAbs_VERTEX), 1e-4);
  EXPECT_LE(gap_ratio(result.shape), 1);
  EXPECT_GT(unevenness(result.shape), 0.3) << "a merely uneven edge stays";
}

TEST(HealShape, LowersInflatedTolerancesAndRaisesFalseOnes) {
  const TopoDS_Shape inflated = prism();
  ShapeFix_ShapeTolerance().SetTolerance(inflated, 0.01);
  const ShapeResult lowered = heal(inflated);
  EXPECT_EQ(lowered.report.gaps.value_or(GapRepairs{}).edges.lowered, 4U)
      << "the top edges are instances of the bottom ones";
  for (const TopAbs_ShapeEnum type : {TopAbs_FACE, TopAbs_EDGE, TopAbs_VERTEX})
    EXPECT_EQ(BRep_Tool::MaxTolerance(lowered.shape, type), 1e-7);

  const TopoDS_Shape loose = clean(prism(), {.force = true}).shape;
  ShapeFix_ShapeTolerance().SetTolerance(loose, 1e-7);
  ASSERT_GT(gap_ratio(loose), 10);
  const ShapeResult raised = heal(loose);
  EXPECT_EQ(raised.report.gaps.value_or(GapRepairs{}).edges.raised, 1U);
  EXPECT_NEAR(gap_ratio(raised.shape), 0.98, 0.02);
}

TEST(HealShape, ReportsACreaseOrSplitsThere) {
  const TopoDS_Shape wall = BRepPrimAPI_MakePrism(joined_arcs(2), gp_Vec(0, 0, 5));
  const std::string before = text_of(wall);
  EXPECT_EQ(inspect(wall).c0_faces.at(0).creases, 1U);
  const ShapeResult kept = heal(wall);
  EXPECT_TRUE(kept.shape.IsEqual(wall));
  EXPECT_FALSE(kept.report.surfaces.at(0).reason.empty());
  const ShapeResult split = heal(wall, {.split_creases = true});
  EXPECT_EQ(text_of(wall), before) << "the input is not touched";
  EXPECT_EQ(faults_of(split.shape), 0);
  EXPECT_TRUE(valid(split.shape));
  EXPECT_EQ(split.history->Modified(wall).Size(), 2);
  EXPECT_EQ(split.report.new_faces, 1U);
  EXPECT_EQ(split.report.surfaces.at(0).reason, "");
}

TEST(HealDocument, KeepsColoursAndInstancesAlsoWhenItSplits) {
  for (const double turn : {0.0, 2.0}) {
    const Handle(TDocStd_Document) document = new_document();
    const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
    const TopoDS_Shape wall = BRepPrimAPI_MakePrism(joined_arcs(turn), gp_Vec(0, 0, 5));
    const TDF_Label part = shapes->AddShape(wall, false);
    const TDF_Label assembly = shapes->NewShape();
    for (const double x : {10.0, 30.0}) {
      gp_Trsf shift;
      shift.SetTranslation({x, 0, 0});
      shapes->AddComponent(assembly, part, shift);
    }
    shapes->UpdateAssemblies();
    XCAFDoc_DocumentTool::ColorTool(document->Main())->SetColor(part, Quantity_NOC_RED, XCAFDoc_ColorSurf);
    heal(document, {.split_creases = true});
    EXPECT_EQ(faults_of(XCAFDoc_ShapeTool::GetShape(assembly)), 0);
    EXPECT_EQ(faults_of(XCAFDoc_ShapeTool::GetShape(part)), 0);
    EXPECT_EQ(colour_counts(document), (ColourCounts{{{255, 0, 0, 255}, turn == 0 ? 2 : 4}}));
  }
}

}  // namespace
}  // namespace reparam::occt
