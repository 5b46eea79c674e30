#include "reparam/occt/shapes.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Message_ProgressIndicator.hxx>
#include <Message_ProgressScope.hxx>
#include <Quantity_Color.hxx>
#include <TDataStd_Name.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include "models.hpp"
#include "reparam/occt/curves.hpp"
#include "shapes/document.hpp"
#include "support/checks.hpp"

namespace reparam::occt {
namespace {

using namespace support;

TopLoc_Location shifted(double x) {
  gp_Trsf shift;
  shift.SetTranslation({x, 0, 0});
  return shift;
}

TopoDS_Compound compound_of(const std::vector<TopoDS_Shape>& shapes) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Shape& shape : shapes) BRep_Builder().Add(all, shape);
  return all;
}

class Watcher : public Message_ProgressIndicator {
 public:
  explicit Watcher(double stop) : stop_(stop) {}
  bool UserBreak() override { return reached_ >= stop_; }
  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override { reached_ = GetPosition(); }

 private:
  double stop_;
  std::atomic<double> reached_ = 0;
};

TEST(CleanShape, WarnsOfTheC0KnotsThatAnExactMethodIsAskedToKeep) {
  EXPECT_EQ(clean(prism(), {{.continuity = 0, .method = Method::kMoebiusL2}}).report.warnings.size(), 1U);
}

TEST(CleanShape, KeepsSolidsValidWithTrueSameParameter) {
  for (const TopoDS_Shape& solid : {prism(), vase()}) {
    for (const Method method : {Method::kSmooth, Method::kHermite, Method::kQuadratic, Method::kMoebiusL2}) {
      const std::string before = text_of(solid);
      const ShapeResult result = clean(solid, {{.method = method}});
      EXPECT_EQ(text_of(solid), before) << "the input is not touched";
      EXPECT_TRUE(valid(result.shape));
      EXPECT_LE(unevenness(result.shape), 0.01);
      EXPECT_LE(gap_ratio(result.shape), 1);
      EXPECT_LE(BRep_Tool::MaxTolerance(result.shape, TopAbs_EDGE), 1e-7 + (is_exact(method) ? 1e-9 : 1e-4));
      EXPECT_EQ(result.report.warnings.size(), 0U);
      for (const TopAbs_ShapeEnum type : {TopAbs_FACE, TopAbs_EDGE, TopAbs_VERTEX})
        EXPECT_EQ(parts_of(result.shape, type).size(), parts_of(solid, type).size());
      EXPECT_TRUE(clean(result.shape, {{.method = method}}).shape.IsEqual(result.shape))
          << "a second pass changes nothing";
    }
  }
}

TEST(CleanShape, KeepsSharingLocationsAndOrientationsAndTellsTheHistory) {
  const TopoDS_Shape solid = vase();
  const TopoDS_Shape pair = compound_of({solid, solid.Moved(shifted(50)).Reversed()});
  const ShapeResult result = clean(pair);
  EXPECT_EQ(result.report.curves.size(), 1U);
  const std::vector<TopoDS_Shape> solids = parts_of(result.shape, TopAbs_SOLID);
  EXPECT_TRUE(solids.at(1).IsPartner(solids[0]));
  EXPECT_EQ(solids[1].Orientation(), TopAbs_REVERSED);
  EXPECT_EQ(solids[1].Location().Transformation().TranslationPart().X(), 50);
  const std::vector<TopoDS_Edge> edges = spline_edges(pair);
  for (std::size_t i = 0; i < edges.size(); ++i)
    EXPECT_TRUE(result.history->Modified(edges[i]).First().IsSame(spline_edges(result.shape)[i]));
}

TEST(CleanShape, UsesOnlyTheEdgesPartAndMovesAnInnerVertex) {
  TopoDS_Edge edge = BRepBuilderAPI_MakeEdge(uneven_spline(), 0.2, 0.9);
  const TopoDS_Vertex inner = TopoDS::Vertex(
      BRepBuilderAPI_MakeVertex(uneven_spline()->Value(0.5)).Vertex().Oriented(TopAbs_INTERNAL));
  edge.Free(true);
  BRep_Builder().Add(edge, inner);
  BRep_Builder().UpdateVertex(inner, 0.5, edge, 1e-7);
  const TopoDS_Edge result = TopoDS::Edge(clean(edge).shape);
  const BRepAdaptor_Curve curve(result);
  EXPECT_LT(curve.Value(0).Distance(uneven_spline()->Value(0.2)), 1e-12);
  EXPECT_LE(unevenness(result), 0.01);
  EXPECT_TRUE(valid(result));
  const TopoDS_Vertex moved_vertex = TopoDS::Vertex(parts_of(result, TopAbs_VERTEX).at(2));
  EXPECT_LE(curve.Value(BRep_Tool::Parameter(moved_vertex, result)).Distance(BRep_Tool::Pnt(inner)),
            BRep_Tool::Tolerance(moved_vertex));
}

TEST(CleanShape, DropsTheMeshOfChangedFacesOnly) {
  const TopoDS_Shape solid = prism();
  const BRepMesh_IncrementalMesh mesher(solid, 0.1);
  const TopoDS_Shape result = clean(solid).shape;
  EXPECT_TRUE(says(text_of(result), "\nTriangulations 1\n")) << "no edge holds on to a dropped one";
  for (const TopoDS_Shape& face : parts_of(result, TopAbs_FACE)) {
    TopLoc_Location location;
    EXPECT_EQ(BRep_Tool::Triangulation(TopoDS::Face(face), location).IsNull(), !spline_edges(face).empty());
  }
}

TEST(CleanShape, KeepsTolerancesWhenAskedTo) {
  const ShapeResult result = clean(vase(), {.keep_tolerances = true});
  EXPECT_EQ(result.report.curves.at(0).certificate.status, Status::kImproved);
  EXPECT_EQ(BRep_Tool::MaxTolerance(result.shape, TopAbs_EDGE), BRep_Tool::MaxTolerance(vase(), TopAbs_EDGE));
  EXPECT_LE(gap_ratio(result.shape), 1);
}

TEST(CleanShape, MendsAPcurveThatWasNotSameParameterInFact) {
  for (const double aside : {0.0, 0.1}) {
    const TopoDS_Shape solid = prism();
    const TopoDS_Face side = TopoDS::Face(parts_of(solid, TopAbs_FACE).at(0));
    const TopoDS_Edge edge = spline_edges(side).at(0);
    BRep_Builder().UpdateEdge(edge, to_occt_2d(bezier({{0, 0, 0}, {0.4, -aside, 0}, {1, 0, 0}})), side, 1e-7);
    ASSERT_GT(gap_ratio(solid), 1e3);
    const ShapeResult result = clean(solid);
    EXPECT_EQ(result.report.curves.at(0).projected, aside > 0);
    EXPECT_LE(gap_ratio(result.shape), 1);
  }
}

TEST(CleanShape, SaysWhyItLeavesAnEdge) {
  const TopoDS_Shape solid = vase();
  BRep_Builder().SameParameter(spline_edges(solid).at(0), false);
  const ShapeResult result =
      clean(compound_of({solid, BRepBuilderAPI_MakeEdge(to_occt(hard_curve("cusp")))}));
  EXPECT_TRUE(says(result.report.curves.at(0).certificate.reason, "not SameParameter"));
  EXPECT_TRUE(says(result.report.curves.at(1).certificate.reason, "new C0 knot"));
  EXPECT_FALSE(result.history->HasModified());
  EXPECT_TRUE(refuses([] { (void)clean(TopoDS_Shape()); }, "null"));
  EXPECT_TRUE(refuses([&] { (void)clean(solid, {{.tolerance = 1e-15}}); },
                      "edge 3: the tolerance 1e-15 is below roundoff"));
}

TEST(CleanShape, GivesTheSameResultOnAnyNumberOfThreads) {
  std::vector<TopoDS_Shape> shapes = {vase(), prism()};
  for (const Case& known : cases("hard_curves"))
    shapes.push_back(BRepBuilderAPI_MakeEdge(to_occt(known.curve)));
  EXPECT_EQ(text_of(clean(compound_of(shapes), {.threads = 1}).shape),
            text_of(clean(compound_of(shapes), {.threads = 4}).shape));
}

TEST(CleanShape, ShowsProgressAndCanBeCancelled) {
  const TopoDS_Shape shapes = compound_of({vase(), prism(), vase()});
  Watcher patient(2);
  (void)clean(shapes, {}, patient.Start());
  EXPECT_NEAR(patient.GetPosition(), 1, 1e-6);
  Watcher impatient(0.01);
  EXPECT_THROW((void)clean(shapes, {}, impatient.Start()), Cancelled);
}

TEST(CleanDocument, KeepsNamesColoursAndAssemblies) {
  const Handle(TDocStd_Document) document = new_document();
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  const Handle(XCAFDoc_ColorTool) colours = XCAFDoc_DocumentTool::ColorTool(document->Main());
  const TopoDS_Shape solid = prism();
  const TDF_Label part = shapes->AddShape(solid, false);
  TDataStd_Name::Set(part, "cam");
  const TDF_Label assembly = shapes->NewShape();
  for (const double x : {0.0, 30.0}) shapes->AddComponent(assembly, part, shifted(x));
  shapes->UpdateAssemblies();
  colours->SetColor(shapes->AddSubShape(part, parts_of(solid, TopAbs_FACE).at(0)), Quantity_NOC_RED,
                    XCAFDoc_ColorSurf);

  EXPECT_EQ(clean(document).report.curves.at(0).id.part, "cam");
  EXPECT_LE(unevenness(XCAFDoc_ShapeTool::GetShape(assembly)), 0.01);
  EXPECT_EQ(XCAFDoc_ShapeTool::NbComponents(assembly), 2);
  Quantity_Color colour;
  ASSERT_TRUE(colours->GetColor(parts_of(XCAFDoc_ShapeTool::GetShape(part), TopAbs_FACE).at(0),
                                XCAFDoc_ColorSurf, colour));
  EXPECT_EQ(colour.Name(), Quantity_NOC_RED);
}

}  // namespace
}  // namespace reparam::occt
