// Sewing loose faces into solids, and the verdict on a shape.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Quantity_Color.hxx>
#include <ShapeFix_ShapeTolerance.hxx>
#include <TDataStd_Name.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <gp_Pln.hxx>
#include <sstream>

#include "files/model.hpp"
#include "models.hpp"
#include "reparam/occt/heal.hpp"
#include "shapes/colours.hpp"
#include "shapes/document.hpp"
#include "shapes/topology.hpp"
#include "solids.hpp"
#include "support/checks.hpp"

namespace reparam::occt {
namespace {

using namespace support;
using Shapes = std::vector<TopoDS_Shape>;

const CleanOptions kSew = {.sew = true};

gp_Trsf shift(double x, double y, double z) {
  gp_Trsf move;
  move.SetTranslation({x, y, z});
  return move;
}

TopoDS_Shape cube(double corner = 0, double side = 10) {
  return BRepPrimAPI_MakeBox(gp_Pnt(corner, corner, corner), side, side, side);
}

/// Copies of its faces, which share nothing. A box has its top last.
Shapes loose(const TopoDS_Shape& shape) {
  Shapes faces = parts_of(shape, TopAbs_FACE);
  for (TopoDS_Shape& face : faces) face = BRepBuilderAPI_Copy(face);
  return faces;
}

TopoDS_Shape box_with_lid_lifted(double gap) {
  Shapes faces = loose(cube());
  faces.back() = BRepBuilderAPI_Transform(faces.back(), shift(0, 0, gap), true);
  return compound_of(faces);
}

TopoDS_Shape solid_from(const Shapes& faces) {
  TopoDS_Shell shell;
  TopoDS_Solid solid;
  BRep_Builder().MakeShell(shell);
  BRep_Builder().MakeSolid(solid);
  for (const TopoDS_Shape& face : faces) BRep_Builder().Add(shell, face);
  BRep_Builder().Add(solid, shell);
  return solid;
}

void expect_one_solid(const TopoDS_Shape& shape, double volume) {
  ASSERT_EQ(parts_of(shape, TopAbs_SOLID).size(), 1U);
  EXPECT_TRUE(valid(shape));
  EXPECT_EQ(faults_of(shape), 0);
  EXPECT_NEAR(volume_of(shape) / volume, 1, 1e-3);
}

TEST(Sew, MakesAnOutwardSolidWhicheverWayTheFacesLook) {
  for (const TopoDS_Shape& solid : {cube(), BRepPrimAPI_MakeCylinder(3, 8).Shape(), vase()}) {
    for (const std::size_t turned : {0, 1, 3}) {
      Shapes faces = loose(solid);
      for (std::size_t i = 0; i < std::min(turned, faces.size()); ++i) faces[i].Reverse();
      const TopoDS_Shape input = compound_of(faces);
      const std::string before = text_of(input);
      const ShapeResult result = heal(input, kSew);
      expect_one_solid(result.shape, volume_of(solid));
      EXPECT_EQ(text_of(input), before) << "the input is not touched";
      EXPECT_EQ(result.history->Modified(faces.front()).Size(), 1);
      EXPECT_TRUE(heal(result.shape, kSew).shape.IsEqual(result.shape)) << "a solid stays as it is";
    }
  }
}

TEST(Sew, FindsTheLeastToleranceAndBoundsTheGap) {
  for (const double gap : {2e-6, 7e-5, 4e-3}) {
    const ShapeResult result = heal(box_with_lid_lifted(gap), kSew);
    expect_one_solid(result.shape, 1000);
    const SewingReport sewing = result.report.sewing.value();
    EXPECT_GE(sewing.gap, gap);
    EXPECT_LE(sewing.gap, 2 * gap);
    EXPECT_LE(sewing.tolerance, 4 * gap);
    EXPECT_EQ(sewing.edges, 12U);
  }
}

TEST(Sew, ListsAGapThatIsTooWideUntilItIsAllowed) {
  const SewingReport open = heal(box_with_lid_lifted(0.2), kSew).report.sewing.value();
  EXPECT_EQ(open.solids, 0U);
  ASSERT_FALSE(open.openings.empty());
  EXPECT_NEAR(open.openings[0].width, 0.2, 1e-6);
  EXPECT_LT(apart(open.openings[0].place, {5, 5, 10.1}), 0.11);
  EXPECT_EQ(heal(box_with_lid_lifted(0.2), {.sew = true, .sew_tolerance = 0.3}).report.sewing.value().solids,
            1U);
}

TEST(Sew, KeepsAFaceThatIsNarrowerThanAGapElsewhere) {
  BRepBuilderAPI_MakePolygon outline({0, 0, 0}, {10, 0, 0}, {10, 10 - 1e-4, 0}, {10 - 1e-4, 10, 0});
  outline.Add(gp_Pnt(0, 10, 0));
  outline.Close();
  Shapes faces = loose(BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(outline.Wire()), gp_Vec(0, 0, 10)));
  faces.front() = BRepBuilderAPI_Transform(faces.front(), shift(0, -2e-3, 0), true);
  const TopoDS_Shape sewn = heal(compound_of(faces), kSew).shape;
  expect_one_solid(sewn, 1000);
  EXPECT_EQ(parts_of(sewn, TopAbs_EDGE).size(), 15U);
}

TEST(Sew, DropsASliverThatLiesWithinItsVertices) {
  Shapes faces = loose(cube());
  BRepBuilderAPI_MakePolygon lid({0, 0, 10}, {10, 0, 10}, {10, 10, 10}, {1e-5, 10, 10});
  lid.Add(gp_Pnt(0, 10, 10));
  lid.Close();
  faces.back() = BRepBuilderAPI_MakeFace(lid.Wire());
  ShapeFix_ShapeTolerance().SetTolerance(faces.back(), 1e-4, TopAbs_VERTEX);
  const TopoDS_Shape sewn = heal(compound_of(faces), kSew).shape;
  expect_one_solid(sewn, 1000);
  EXPECT_EQ(parts_of(sewn, TopAbs_EDGE).size(), 12U);
}

TEST(Sew, MakesAVoidOfAShellWithinAnotherAlsoFromIgesGroups) {
  const TopoDS_Shape hollow = BRepAlgoAPI_Cut(cube(), cube(3, 4));
  expect_one_solid(heal(compound_of(loose(hollow)), kSew).shape, 936);
  IGESControl_Controller::Init();
  IGESControl_Writer writer("MM", 0);
  std::ostringstream text;
  ASSERT_TRUE(writer.AddShape(parts_of(hollow, TopAbs_SOLID).at(0)) && writer.Write(text));
  const Model model = import_model({"", Format::kIges, text.str()}, {});
  EXPECT_EQ(heal(model.document, kSew).report.sewing.value().voids, 1U);
  expect_one_solid(model.whole(), 936);
}

TEST(Sew, KeepsPartsThatTouchApartWithTheirNamesAndColours) {
  const Handle(TDocStd_Document) document = new_document();
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  const Shapes faces = loose(cube());
  const TDF_Label part = shapes->AddShape(compound_of(faces), false);
  TDataStd_Name::Set(part, "Block");
  XCAFDoc_DocumentTool::ColorTool(document->Main())
      ->SetColor(shapes->AddSubShape(part, faces[2]), Quantity_NOC_RED, XCAFDoc_ColorSurf);
  const TDF_Label assembly = shapes->NewShape();
  for (const double x : {0.0, 10.0}) shapes->AddComponent(assembly, part, shift(x, 0, 0));
  shapes->UpdateAssemblies();
  heal(document, kSew);
  for (const Format format : {Format::kStep, Format::kIges}) {
    Model sewn = {document};
    const Model read = import_model({"", format, export_model(sewn, format, 1e-4, {}).bytes}, {});
    EXPECT_EQ(parts_of(read.whole(), TopAbs_SOLID).size(), 2U);
    EXPECT_NEAR(volume_of(read.whole()), 2000, 1e-6);
    EXPECT_EQ(colour_counts(read.document), (ColourCounts{{{255, 0, 0, 255}, 2}}));
  }
  EXPECT_EQ(part_of(parts_of(free_shapes(document), TopAbs_SOLID).at(1), provenance_of(document).parts),
            "Block");
}

TEST(Sew, LeavesOutAFaceWithoutABoundary) {
  Shapes faces = loose(cube());
  faces.push_back(BRepBuilderAPI_MakeFace(gp_Pln(gp_Pnt(0, 0, 50), gp::DZ())));
  const ShapeResult result = heal(compound_of(faces), kSew);
  EXPECT_EQ(result.report.sewing.value().solids, 1U);
  EXPECT_EQ(parts_of(result.shape, TopAbs_FACE).size(), 7U);
}

Diagnosis diagnosis_of(const TopoDS_Shape& shape) {
  return inspect(shape, {.diagnose = true}).diagnosis.value();
}

TEST(Verdict, NamesSewingForAFaceThatLooksInwards) {
  Shapes faces = parts_of(cube(), TopAbs_FACE);
  faces[1].Reverse();
  const Diagnosis found = diagnosis_of(solid_from(faces));
  EXPECT_EQ(found.verdict, Verdict::kMendable);
  EXPECT_EQ(found.needs, std::vector<std::string>{"sew"});
  expect_one_solid(heal(solid_from(faces), kSew).shape, 1000);
}

TEST(Verdict, IsTheWorstOfTheBodies) {
  Shapes open = parts_of(cube(40), TopAbs_FACE);
  open.pop_back();
  const TopoDS_Shape model =
      compound_of({cube(20), BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeCylinder(3, 8)), solid_from(open)});
  const auto verdicts = [](const Diagnosis& found) {
    std::vector<Verdict> all = {found.verdict};
    for (const BodyReport& body : found.bodies) all.push_back(body.verdict);
    return all;
  };
  using enum Verdict;
  EXPECT_EQ(verdicts(diagnosis_of(model)), (std::vector{kBroken, kSound, kMendable, kBroken}));
  EXPECT_EQ(verdicts(heal(model, {.diagnose = true}).report.diagnosis.value()),
            (std::vector{kBroken, kSound, kSound, kBroken}));
}

}  // namespace
}  // namespace reparam::occt
