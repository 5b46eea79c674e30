// BREP files in all their forms, and what passing a model through OCCT's translators may not disturb.
#include "reparam/occt/files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <BRep_Tool.hxx>
#include <BinTools.hxx>
#include <Interface_Static.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <TopoDS.hxx>
#include <UnitsMethods.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <regex>

#include "files/brep.hpp"
#include "files/model.hpp"
#include "files/translation.hpp"
#include "models.hpp"
#include "reparam/occt/shapes.hpp"
#include "shapes/document.hpp"
#include "support/checks.hpp"

namespace reparam::occt {
namespace {

using namespace support;

std::string brep_file(const char* name) {
  return Input(fmt::format("{}/brep/{}", REPARAM_TEST_DATA, name)).text.content;
}

TEST(Brep, ReadsATriangulationWithAnyLineEnding) {
  const std::string windows = brep_file("meshed_box_crlf.brep");
  const std::string plain = text_of(read_brep(std::regex_replace(windows, std::regex("\r\n"), "\n"), {}));
  EXPECT_TRUE(says(plain, "Triangulations 6"));
  for (const char* ending : {"\r\n", "\r", "\r\r\n"})
    EXPECT_EQ(text_of(read_brep(std::regex_replace(windows, std::regex("\r\n"), ending), {})), plain);
}

TEST(Brep, ReadsTheBinaryFormsOfFreeCadAndOcct) {
  const std::string freecad = brep_file("binary.brep");
  const TopoDS_Shape edge = read_brep(freecad, {});
  ASSERT_EQ(edge.ShapeType(), TopAbs_EDGE);
  EXPECT_EQ(BRep_Tool::Pnt(TopoDS::Vertex(parts_of(edge, TopAbs_VERTEX).at(1))).X(), 10);
  std::ostringstream occt;
  BinTools::Write(edge, occt);
  EXPECT_EQ(text_of(read_brep(occt.str(), {})), text_of(edge));
  EXPECT_TRUE(refuses([&] { read_brep(freecad.substr(0, freecad.size() - 8), {}); }, "truncated"));
}

// The surface's speed has a narrow peak, which samples miss.
TEST(Brep, BoundsTheGapOnAnOffsetSurface) {
  const ShapeResult result = clean(read_brep(brep_file("offset_face.brep"), {}));
  EXPECT_LE(gap_ratio(result.shape), 1);
  int changed = 0;
  for (const CurveReport& curve : result.report.curves) {
    if (!curve.certificate.changed()) continue;
    ++changed;
    EXPECT_LE(curve.gap.value_or(1), 1e-4);
    EXPECT_LE(curve.gap.value_or(1), curve.gap_growth + 1e-12);
  }
  EXPECT_EQ(changed, 2);
}

TEST(Host, KeepsItsSettingsWhichDoNotChangeOurResults) {
  const std::filesystem::path input = fmt::format("{}host-{}.step", testing::TempDir(), getpid());
  write_file(input, file_content(input, vase(), "vase"));
  const auto rebuilt = [&](const char* extension) {
    const std::filesystem::path output = input.string() + extension;
    clean_file(input, output, {.rebuild = true, .verify = extension == std::string(".brep")});
    std::string shape = text_of(import_model(Input(output), {}).whole());
    std::filesystem::remove(output);
    return shape;
  };
  const auto all = [&] { return rebuilt(".step") + rebuilt(".igs") + rebuilt(".brep"); };
  const std::string usual = all();
  Translation host;
  const std::array<std::pair<const char*, const char*>, 4> settings = {{{"write.surfacecurve.mode", "0"},
                                                                        {"xstep.cascade.unit", "6"},
                                                                        {"read.surfacecurve.mode", "3"},
                                                                        {"write.iges.plane.mode", "1"}}};
  for (const auto& [name, value] : settings) host.set(name, value);
  UnitsMethods::SetCasCadeLengthUnit(1000.0);
  EXPECT_TRUE(all() == usual);
  clean_file(input.string(), input.string() + ".igs", {.rebuild = true});
  clean_file(input.string() + ".igs", input.string() + ".igs");
  EXPECT_EQ(UnitsMethods::GetCasCadeLengthUnit(), 1000);
  for (const auto& [name, value] : settings)
    EXPECT_EQ(Interface_Static::IVal(name), std::stoi(value)) << name;
  std::filesystem::remove(input);
  std::filesystem::remove(input.string() + ".igs");
}

TEST(Rebuild, WarnsOfTheColoursThatItLoses) {
  Model model = {new_document()};
  const TopoDS_Shape solid = prism();
  const Handle(XCAFDoc_ShapeTool) shapes = XCAFDoc_DocumentTool::ShapeTool(model.document->Main());
  const Handle(XCAFDoc_ColorTool) colours = XCAFDoc_DocumentTool::ColorTool(model.document->Main());
  const TDF_Label part = shapes->AddShape(solid, false);
  const auto lost = [&](Format format) { return export_model(model, format, 1e-4, {}).warnings.at(0).text; };
  colours->SetColor(part, Quantity_NOC_RED, XCAFDoc_ColorSurf);
  EXPECT_FALSE(says(lost(Format::kStep) + lost(Format::kIges), "colour"));
  colours->SetColor(shapes->AddSubShape(part, parts_of(solid, TopAbs_FACE).at(0)),
                    Quantity_ColorRGBA(0, 0, 1, 0.5), XCAFDoc_ColorSurf);
  EXPECT_FALSE(says(lost(Format::kStep), "colour"));
  EXPECT_TRUE(says(lost(Format::kIges), "the colour or transparency of 1 of the faces"));
}

}  // namespace
}  // namespace reparam::occt
