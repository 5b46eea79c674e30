#include <fmt/core.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_CheckIterator.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepData_StepModel.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <cerrno>
#include <sstream>

#include "files/brep.hpp"
#include "files/model.hpp"
#include "files/translation.hpp"
#include "iges/entities.hpp"
#include "platform/files.hpp"
#include "reparam/occt/curves.hpp"
#include "shapes/document.hpp"
#include "step/contexts.hpp"
#include "step/importer.hpp"

namespace reparam::occt {
namespace {

void note_origins(const Transfer_TransientProcess& process, Model& model) {
  const auto step = Handle(StepData_StepModel)::DownCast(process.Model());
  for (int i = 1; i <= process.NbMapped(); ++i) {
    const TopoDS_Shape shape = TransferBRep::ShapeResult(process.MapItem(i));
    const int id = step ? step->IdentLabel(process.Mapped(i)) : process.Model()->Number(process.Mapped(i));
    if (!shape.IsNull() && id > 0) model.origins.emplace(id, shape);
  }
}

/// OCCT's translators take a want of memory for a fault of the file, and go on. Only `errno` still tells.
void require_memory() {
  if (errno == ENOMEM) throw std::bad_alloc();
}

/// OCCT's STEP parser aborts the process where its memory runs out, so that much is asked for beforehand.
void require_parser_memory(std::string_view text) {
  constexpr std::size_t kBytesPerValue = 80;  // Its nodes for a value or a list, with the allocator's share.
  const std::size_t values = std::ranges::count(text, ',') + std::ranges::count(text, '(');
  Standard_Address room = Standard::Allocate(text.size() + kBytesPerValue * values);
  Standard::Free(room);
}

void finish(const XSControl_Reader& reader, bool transferred, const Message_ProgressRange& progress,
            Model& model) {
  if (progress.UserBreak()) throw Cancelled();
  const TopoDS_Shape whole = model.whole();
  if (!transferred ||
      (!TopExp_Explorer(whole, TopAbs_VERTEX).More() && !TopExp_Explorer(whole, TopAbs_FACE).More())) {
    require_memory();
    throw Error("the file holds no shape that OCCT can import");
  }
  note_origins(*reader.WS()->TransferReader()->TransientProcess(), model);
  int failures = 0;
  const Interface_CheckIterator checks = reader.WS()->TransferReader()->TransientProcess()->CheckList(true);
  for (checks.Start(); checks.More(); checks.Next()) ++failures;
  if (failures > 0) require_memory();
  if (failures > 0)
    model.warnings.push_back(
        fmt::format("OCCT could not import {} of the file's entities in full", failures));
}

Model import_step(const Input& input, const Message_ProgressRange& progress) {
  const step::Records records(input.text.content);
  Model model = {.document = new_document(), .unit = step::Contexts(records).usual().length};
  const Translation translation;
  STEPCAFControl_Reader reader;
  std::istringstream stream(step::importable_text(records));
  require_parser_memory(stream.view());
  if (reader.ChangeReader().ReadStream(platform::to_text(input.path).c_str(), stream) != IFSelect_RetDone) {
    require_memory();
    throw Error("OCCT cannot parse it as STEP");
  }
  finish(reader.Reader(), reader.Transfer(model.document, progress), progress, model);
  return model;
}

Model import_iges(const Input& input, const Message_ProgressRange& progress) {
  Model model = {new_document()};
  const Translation translation;
  IGESCAFControl_Reader reader;
  iges::load(iges::Records(input.text.content), reader);
  model.unit = reader.IGESModel()->GlobalSection().UnitValue();
  finish(reader, reader.Transfer(model.document, progress), progress, model);
  return model;
}

}  // namespace

TopoDS_Shape Model::whole() const { return document.IsNull() ? shape : free_shapes(document); }

void Model::update(const std::function<TopoDS_Shape(const TopoDS_Shape&)>& successor) {
  if (document.IsNull()) {
    shape = successor(shape);
  } else {
    update_shapes(document, successor);
  }
}

Model import_model(const Input& input, const Message_ProgressRange& progress) {
  if (input.format == Format::kBrep) return {{}, read_brep(input.text.content, progress)};
  errno = 0;
  return input.format == Format::kStep ? import_step(input, progress) : import_iges(input, progress);
}

Model model_of(const std::vector<NamedCurve>& curves) {
  Model model = {new_document()};
  for (const NamedCurve& named : curves) {
    naming({named.name, ""}, [&] {
      const Handle(Geom_BSplineCurve) spline = to_occt(named.curve);
      if (ArcLength(named.curve).total().value <= Precision::Confusion()) {
        return add_shape(model.document, BRepBuilderAPI_MakeVertex(spline->StartPoint()), named.name);
      }
      BRepBuilderAPI_MakeEdge edge(spline);
      if (!edge.IsDone()) throw Error("OCCT cannot make an edge of it");
      add_shape(model.document, edge.Edge(), named.name);
    });
  }
  return model;
}

}  // namespace reparam::occt
