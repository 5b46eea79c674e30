// What is written as STEP or IGES is all there when OCCT reads it back, or is refused, or is named.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_OffsetCurve.hxx>
#include <TDF_ChildIterator.hxx>
#include <TNaming_Builder.hxx>
#include <TopoDS.hxx>
#include <XCAFDimTolObjects_DimensionObject.hxx>
#include <XCAFDoc_DimTolTool.hxx>
#include <XCAFDoc_Dimension.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_LayerTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include "files/census.hpp"
#include "models.hpp"
#include "reparam/occt/heal.hpp"
#include "shapes/document.hpp"
#include "support/checks.hpp"
#include "verify/distances.hpp"

namespace reparam::occt {
namespace {

using namespace support;

Model read_back(Model model, Format format) {
  return import_model({"", format, export_model(model, format, 1e-4, {}).bytes}, {});
}

TEST(Export, ConvertsWhatOcctsWritersWouldDropOrCoarsen) {
  const TopoDS_Shape offset = BRepBuilderAPI_MakeEdge(new Geom_OffsetCurve(uneven_spline(), 0.2, gp::DZ()));
  for (const TopoDS_Shape& shape : {stored_shape("repair/offset_wire.brep"), stored_shape("repair/no3d.brep"),
                                    BRepPrimAPI_MakePrism(offset, gp_Vec(0, 0, 3)).Shape()}) {
    for (const Format format : {Format::kStep, Format::kIges}) {
      Model model = {{}, shape};
      const Export written = export_model(model, format, 1e-4, {});
      ASSERT_EQ(written.warnings.size(), 1U);
      EXPECT_TRUE(says(written.warnings[0].text, "are written with splines"));
      const TopoDS_Shape found = import_model({"", format, written.bytes}, {}).whole();
      EXPECT_EQ(parts_of(found, TopAbs_FACE).size(), parts_of(shape, TopAbs_FACE).size());
      EXPECT_LE(distance_along_edges(shape, found, 1e-4, 1), 1e-6);
    }
  }
}

TEST(Export, RefusesAFaceThatIsOnlyAMeshAndAModelThatVanishes) {
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 2, 3);
  const BRepMesh_IncrementalMesh mesher(box, 0.1);
  TopLoc_Location location;
  TopoDS_Face mesh;
  BRep_Builder().MakeFace(mesh,
                          BRep_Tool::Triangulation(TopoDS::Face(parts_of(box, TopAbs_FACE).at(0)), location));
  TopoDS_Compound both;
  BRep_Builder().MakeCompound(both);
  EXPECT_TRUE(refuses([&] { read_back({{}, both}, Format::kIges); }, "OCCT"));
  BRep_Builder().Add(both, box);
  BRep_Builder().Add(both, mesh);
  for (const Format format : {Format::kStep, Format::kIges})
    EXPECT_TRUE(refuses([&] { read_back({{}, both}, format); }, "face 7: it is only a mesh"));
}

TEST(Export, NamesWhatDoesNotComeBack) {
  TopoDS_Compound both;
  BRep_Builder().MakeCompound(both);
  BRep_Builder().Add(both, prism());
  // OCCT's writer passes over an edge of this orientation.
  BRep_Builder().Add(both, BRepBuilderAPI_MakeEdge(uneven_spline()).Edge().Oriented(TopAbs_INTERNAL));
  Model model = {{}, both};
  EXPECT_TRUE(says(export_model(model, Format::kStep, 1e-4, {}).warnings.at(0).text,
                   "1 of the 1 edges that bound no face"));
}

TEST(Export, GivesAScaledInstanceItsSizeOrRefuses) {
  gp_Trsf scale;
  scale.SetScale({-10, 0, 0}, 1.005);
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 2, 3);
  TopoDS_Compound both;
  BRep_Builder().MakeCompound(both);
  BRep_Builder().Add(both, box);
  BRep_Builder().Add(both, box.Moved(scale, false));
  EXPECT_LE(distance_along_edges(both, read_back({{}, both}, Format::kStep).whole(), 1e-4, 1), 1e-7);
  EXPECT_TRUE(refuses([&] { read_back({{}, both}, Format::kIges); }, "another size"));
}

/// A box with a dimension between two shapes.
Model dimensioned(XCAFDimTolObjects_DimensionType type, double value, double unit, bool on_box = true) {
  Model model = {.document = new_document(), .unit = unit};
  const TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 2, 3);
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(model.document->Main());
  const TDF_Label part = shapes->AddShape(box, false);
  const std::vector<TopoDS_Shape> faces = parts_of(box, TopAbs_FACE);
  const Handle(XCAFDoc_DimTolTool) tool = XCAFDoc_DocumentTool::DimTolTool(model.document->Main());
  const TDF_Label label = tool->AddDimension();
  const TDF_Label first = shapes->AddSubShape(part, faces[0]);
  tool->SetDimension(first, shapes->AddSubShape(part, faces[2]), label);
  if (!on_box) TNaming_Builder(first).Generated(parts_of(prism(), TopAbs_FACE)[0]);
  const Handle(XCAFDimTolObjects_DimensionObject) dimension = new XCAFDimTolObjects_DimensionObject;
  dimension->SetType(type);
  dimension->SetValue(value);
  XCAFDoc_Dimension::Set(label)->SetObject(dimension);
  return model;
}

TEST(Export, KeepsLengthsAndAnglesOfDimensionsInEveryUnit) {
  for (const double unit : {1.0, 25.4, 1000.0}) {
    for (const auto type : {XCAFDimTolObjects_DimensionType_Location_LinearDistance,
                            XCAFDimTolObjects_DimensionType_Location_Angular}) {
      const Model found = read_back(dimensioned(type, 90, unit), Format::kStep);
      EXPECT_EQ(found.unit, unit);
      EXPECT_NEAR(Census(found).annotations.at(0).at(0), 90, 1e-9) << unit << " " << type;
    }
  }
}

TEST(Export, LeavesOutADimensionThatHasNothingToHoldOnTo) {
  Model model = dimensioned(XCAFDimTolObjects_DimensionType_Location_LinearDistance, 2, 1, false);
  const Export written = export_model(model, Format::kStep, 1e-4, {});
  EXPECT_FALSE(says(written.bytes, "NUL REF"));
  EXPECT_FALSE(says(written.bytes, "DIMENSIONAL_LOCATION"));
  EXPECT_TRUE(says(written.warnings.at(0).text, "1 of the 1 dimensions"));
}

TEST(Export, GivesEachPieceOfASplitFaceItsColourLayerAndDimensions) {
  const Model model = import_model(Input(REPARAM_TEST_DATA "/repair/crease_pmi.step"), {});
  const Census before(model);
  const auto marked_faces = [](const Model& own) {
    std::array<int, 2> counts{};
    const TDF_Label main = own.document->Main();
    for (TDF_ChildIterator labels(XCAFDoc_DocumentTool::ShapesLabel(main), true); labels.More();
         labels.Next()) {
      const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(labels.Value());
      if (shape.IsNull() || shape.ShapeType() != TopAbs_FACE) continue;
      NCollection_Sequence<TDF_Label> layers;
      NCollection_Sequence<TDF_Label> dimensions;
      counts[0] += XCAFDoc_DocumentTool::LayerTool(main)->GetLayers(labels.Value(), layers) ? 1 : 0;
      counts[1] +=
          XCAFDoc_DocumentTool::DimTolTool(main)->GetRefDimensionLabels(labels.Value(), dimensions) ? 1 : 0;
    }
    return counts;
  };
  const std::array<int, 2> marked = marked_faces(model);
  heal(model.document, {.split_creases = true});
  const Model found = read_back(model, Format::kStep);
  const Census after(found);
  const std::array<long, 4> red = {255, 0, 0, 255};
  EXPECT_EQ(after.colours.at(red), 2 * before.colours.at(red));
  EXPECT_EQ(after.annotations, before.annotations);
  EXPECT_EQ(marked_faces(found), (std::array{marked[0] + 1, marked[1] + 1}));
}

}  // namespace
}  // namespace reparam::occt
