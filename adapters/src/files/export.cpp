#include <fmt/format.h>

#include <IGESCAFControl_Writer.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <TopExp_Explorer.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DimTolTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_LayerTool.hxx>
#include <XCAFDoc_MaterialTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <array>
#include <sstream>

#include <NCollection_Sequence.hxx>
#include <TDF_Label.hxx>
#include "files/brep.hpp"
#include "files/model.hpp"
#include "files/translation.hpp"
#include "shapes/colours.hpp"
#include "shapes/document.hpp"

namespace reparam::occt {
namespace {

// The writers round to ten or twelve digits unless told otherwise. Sixteen are the most that they have room
// for.
constexpr const char* kDigits = "%.15E";

const char* unit_name(double millimetres) {
  constexpr std::array<std::pair<double, const char*>, 6> kUnits = {
      {{25.4, "INCH"}, {304.8, "FT"}, {1000, "M"}, {10, "CM"}, {1e6, "KM"}, {1e-3, "UM"}}};
  const auto* unit = std::ranges::find_if(
      kUnits, [&](const auto& known) { return std::abs(known.first / millimetres - 1) < 1e-6; });
  return unit == kUnits.end() ? "MM" : unit->second;
}

bool has_pmi(const Handle(TDocStd_Document) & document) {
  return XCAFDoc_DocumentTool::DGTsLabel(document->Main()).HasChild();
}

std::string step_text(const Handle(TDocStd_Document) & document, double unit,
                      const Message_ProgressRange& progress) {
  Translation translation;
  translation.set("write.step.unit", unit_name(unit));
  translation.set("write.step.schema", has_pmi(document) ? "AP242DIS" : "AP214IS");
  STEPCAFControl_Writer writer;
  if (!writer.Transfer(document, STEPControl_AsIs, nullptr, progress))
    throw Error("OCCT cannot translate the model to STEP");
  StepData_StepWriter text(writer.ChangeWriter().Model());
  text.FloatWriter().SetFormat(kDigits);
  text.SendModel(Handle(StepData_Protocol)::DownCast(writer.ChangeWriter().WS()->Protocol()));
  std::ostringstream stream;
  if (!text.Print(stream)) throw Error("OCCT cannot print the model as STEP");
  return std::move(stream).str();
}

std::string iges_text(const Handle(TDocStd_Document) & document, double unit,
                      const Message_ProgressRange& progress) {
  Translation translation;
  translation.set("write.iges.unit", unit_name(unit));
  translation.set("write.iges.header.author", "");
  IGESCAFControl_Writer writer;
  if (!writer.Transfer(document, progress)) throw Error("OCCT cannot translate the model to IGES");
  writer.ComputeModel();
  IGESData_IGESWriter text(writer.Model());
  text.FloatWriter().SetFormat(kDigits);
  text.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
  std::ostringstream stream;
  if (!text.Print(stream)) throw Error("OCCT cannot print the model as IGES");
  return std::move(stream).str();
}

/// Which colours OCCT's writers drop depends on the shape that has them and on its version, so it reads them
/// back.
int colours_lost_in(const std::string& written, Format format, const Handle(TDocStd_Document) & document) {
  const ColourCounts before = colour_counts(document);
  if (before.empty()) return 0;
  try {
    return lost_colours(before, colour_counts(import_model({"", format, written}, {}).document));
  } catch (const Error&) {
    return lost_colours(before, {});
  }
}

}  // namespace

std::string export_model(const Model& model, Format format, const Message_ProgressRange& progress) {
  if (format == Format::kBrep) return brep_text(model.whole());
  Handle(TDocStd_Document) document = model.document;
  if (document.IsNull()) add_shape(document = new_document(), model.shape, "");
  try {
    return format == Format::kStep ? step_text(document, model.unit, progress)
                                   : iges_text(document, model.unit, progress);
  } catch (const Error&) {
    if (progress.UserBreak()) throw Cancelled();
    throw;
  }
}

std::string losses(const Model& model, Format format, const std::string& written) {
  const bool bare = format == Format::kBrep || format == Format::kJson;
  std::vector<std::string> lost;
  if (format == Format::kJson) {
    lost.emplace_back(TopExp_Explorer(model.whole(), TopAbs_FACE).More() ? "faces, edges that are not splines"
                                                                         : "edges that are not splines");
  }
  if (!model.document.IsNull()) {
    const TDF_Label main = model.document->Main();
    NCollection_Sequence<TDF_Label> shapes;
    XCAFDoc_DocumentTool::ShapeTool(main)->GetShapes(shapes);
    if (format == Format::kBrep) lost.emplace_back("names");
    if (bare && XCAFDoc_DocumentTool::ColorsLabel(main).HasChild()) lost.emplace_back("colours");
    if (const int count = bare ? 0 : colours_lost_in(written, format, model.document); count > 0)
      lost.push_back(fmt::format("the colour or transparency of {} of the faces, edges and points", count));
    if (bare && XCAFDoc_DocumentTool::LayersLabel(main).HasChild()) lost.emplace_back("layers");
    if (format != Format::kStep && std::any_of(shapes.begin(), shapes.end(), &XCAFDoc_ShapeTool::IsAssembly))
      lost.emplace_back("the assembly structure");
    if (format != Format::kStep && XCAFDoc_DocumentTool::MaterialsLabel(main).HasChild())
      lost.emplace_back("materials");
    if (has_pmi(model.document))
      lost.emplace_back(format == Format::kStep ? "some of the dimensions and tolerances"
                                                : "dimensions and tolerances");
    lost.emplace_back("the header and whatever OCCT does not import");
  }
  return lost.empty()
             ? ""
             : fmt::format("this {} output does not carry: {}", name_of(format), fmt::join(lost, ", "));
}

}  // namespace reparam::occt
