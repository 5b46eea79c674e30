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
#include "files/census.hpp"
#include "files/model.hpp"
#include "files/step_annotations.hpp"
#include "files/translation.hpp"
#include "say.hpp"
#include "shapes/document.hpp"
#include "shapes/plain_curves.hpp"
#include "step/importer.hpp"

namespace reparam::occt {
namespace {

// The writers round to ten or twelve digits unless told otherwise. Sixteen are the most that they have room
// for.
constexpr const char* kDigits = "%.15E";

/// The unit of the writers for a file's own, with its length. Millimetres stand in for one that they lack.
std::pair<double, const char*> writers_unit(double millimetres) {
  constexpr std::array<std::pair<double, const char*>, 6> kUnits = {
      {{25.4, "INCH"}, {304.8, "FT"}, {1000, "M"}, {10, "CM"}, {1e6, "KM"}, {1e-3, "UM"}}};
  const auto* unit = std::ranges::find_if(
      kUnits, [&](const auto& known) { return std::abs(known.first / millimetres - 1) < 1e-6; });
  return unit == kUnits.end() ? std::pair{1.0, "MM"} : *unit;
}

bool has_pmi(const Handle(TDocStd_Document) & document) {
  return XCAFDoc_DocumentTool::DGTsLabel(document->Main()).HasChild();
}

std::string step_text(const Handle(TDocStd_Document) & document, double unit, bool annotations,
                      const Message_ProgressRange& progress) {
  Translation translation;
  translation.set("write.step.unit", writers_unit(unit).second);
  translation.set("write.step.schema", has_pmi(document) ? "AP242DIS" : "AP214IS");
  STEPCAFControl_Writer writer;
  writer.SetDimTolMode(annotations);
  if (!writer.Transfer(document, STEPControl_AsIs, nullptr, progress))
    throw Error("OCCT cannot translate the model to STEP");
  const auto protocol = Handle(StepData_Protocol)::DownCast(writer.ChangeWriter().WS()->Protocol());
  convert_annotation_units(writer.ChangeWriter().Model(), writers_unit(unit).first);
  StepData_StepWriter text(without_incomplete_records(writer.ChangeWriter().Model(), protocol));
  text.FloatWriter().SetFormat(kDigits);
  text.SendModel(protocol);
  std::ostringstream stream;
  if (!text.Print(stream)) throw Error("OCCT cannot print the model as STEP");
  return step::with_safe_closed_flags(stream.view());
}

std::string iges_text(const Handle(TDocStd_Document) & document, double unit,
                      const Message_ProgressRange& progress) {
  Translation translation;
  translation.set("write.iges.unit", writers_unit(unit).second);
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

std::string text_of(const Model& model, Format format, bool annotations,
                    const Message_ProgressRange& progress) {
  if (format == Format::kBrep) return brep_text(model.whole());
  Handle(TDocStd_Document) document = model.document;
  if (document.IsNull()) add_shape(document = new_document(), model.shape, "");
  try {
    return format == Format::kStep ? step_text(document, model.unit, annotations, progress)
                                   : iges_text(document, model.unit, progress);
  } catch (const Error&) {
    if (progress.UserBreak()) throw Cancelled();
    throw;
  }
}

Census read_back(const std::string& bytes, Format format) {
  try {
    return Census(import_model({"", format, bytes}, {}));
  } catch (const Error&) {
    return Census({});
  }
}

/// What a format has no place for, whatever the writer does.
void add_format_losses(const Model& model, Format format, std::vector<std::string>& lost) {
  if (model.document.IsNull()) return;
  const bool bare = format == Format::kBrep || format == Format::kJson;
  const TDF_Label main = model.document->Main();
  NCollection_Sequence<TDF_Label> shapes;
  XCAFDoc_DocumentTool::ShapeTool(main)->GetShapes(shapes);
  if (format == Format::kBrep) lost.emplace_back("names");
  if (bare && XCAFDoc_DocumentTool::ColorsLabel(main).HasChild()) lost.emplace_back("colours");
  if (bare && XCAFDoc_DocumentTool::LayersLabel(main).HasChild()) lost.emplace_back("layers");
  if (format != Format::kStep && std::any_of(shapes.begin(), shapes.end(), &XCAFDoc_ShapeTool::IsAssembly))
    lost.emplace_back("the assembly structure");
  if (format != Format::kStep && XCAFDoc_DocumentTool::MaterialsLabel(main).HasChild())
    lost.emplace_back("materials");
  if (has_pmi(model.document)) {
    lost.emplace_back(format == Format::kStep ? "some details of the dimensions and tolerances"
                                              : "dimensions and tolerances");
  }
  lost.emplace_back("the header and whatever OCCT does not import");
}

Diagnostic warning_of(const std::vector<std::string>& lost, Format format) {
  return say("output-does-not-carry", name_of(format), fmt::format("{}", fmt::join(lost, ", ")));
}

void convert_curves(Model& model, Format format, double tolerance, Export& found) {
  const TopoDS_Shape before = model.whole();
  try {
    PlainCurves plain = with_plain_curves(before, tolerance);
    if (plain.converted == 0) return;
    model.update([&](const TopoDS_Shape& old) { return plain.rebuild.of(old); });
    constexpr double kRoundedUp = 1.05;  // So that the figure, as printed, is still a bound.
    found.warnings.push_back(say("written-with-splines", plain.converted, kRoundedUp * plain.deviation));
  } catch (const Error& error) {
    throw Error(fmt::format("it cannot be written as {}, only as BREP: {}", name_of(format), error.what()));
  }
}

}  // namespace

// What OCCT's writers drop depends on the shape that has it and on their version, so only reading back tells.
Export export_model(Model& model, Format format, double tolerance, const Message_ProgressRange& progress) {
  Export found;
  std::vector<std::string> lost;
  if (format != Format::kBrep) convert_curves(model, format, tolerance, found);
  found.bytes = text_of(model, format, true, progress);
  if (format != Format::kBrep) {
    const Census held(model);
    Census written = read_back(found.bytes, format);
    if (format == Format::kStep && held.is_misstated_by(written)) {  // A wrong value is worse than none.
      found.bytes = text_of(model, format, false, {});
      written.annotations.clear();
    }
    if (written.empty())
      throw Error(
          fmt::format("OCCT finds no shape in the {} that it makes of it; write a BREP", name_of(format)));
    if (held.is_rescaled_by(written)) {
      throw Error(fmt::format("OCCT's {} writer would give its scaled instances another size; write a BREP",
                              name_of(format)));
    }
    lost = held.lost_shapes(written);
    found.lacks_shapes = !lost.empty();
    std::ranges::move(held.lost_attributes(written, format == Format::kStep), std::back_inserter(lost));
  }
  add_format_losses(model, format, lost);
  if (!lost.empty()) found.warnings.push_back(warning_of(lost, format));
  return found;
}

std::string export_curves(const Model& model, Format format, const Message_ProgressRange& progress) {
  return text_of(model, format, true, progress);
}

Diagnostic json_losses(const Model& model) {
  std::vector<std::string> lost = {"edges that are not splines"};
  if (TopExp_Explorer(model.whole(), TopAbs_FACE).More()) lost.insert(lost.begin(), "faces");
  add_format_losses(model, Format::kJson, lost);
  return warning_of(lost, Format::kJson);
}

}  // namespace reparam::occt
