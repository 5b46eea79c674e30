
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_CheckIterator.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <cerrno>

#include "batch/naming.hpp"
#include "files/brep.hpp"
#include "files/model.hpp"
#include "files/reading.hpp"
#include "files/translation.hpp"
#include "iges/entities.hpp"
#include "platform/files.hpp"
#include "reparam/occt/curves.hpp"
#include "say.hpp"
#include "shapes/document.hpp"
#include "shapes/rebuild.hpp"
#include "shapes/topology.hpp"
#include "step/contexts.hpp"

namespace reparam::occt {
namespace {

void note_origins(const Transfer_TransientProcess& process, Model& model) {
  for (int i = 1; i <= process.NbMapped(); ++i) {
    const TopoDS_Shape shape = TransferBRep::ShapeResult(process.MapItem(i));
    const EntityId id = id_of(process.Model(), process.Mapped(i));
    if (!shape.IsNull() && id > 0) model.origins.emplace(id, shape);
  }
}

void finish(const XSControl_Reader& reader, bool transferred, const Message_ProgressRange& progress,
            Model& model) {
  if (progress.UserBreak()) throw Cancelled();
  require_shape(transferred ? model.whole() : TopoDS_Shape());
  note_origins(*reader.WS()->TransferReader()->TransientProcess(), model);
  int failures = 0;
  const Interface_CheckIterator checks = reader.WS()->TransferReader()->TransientProcess()->CheckList(true);
  for (checks.Start(); checks.More(); checks.Next()) ++failures;
  if (failures > 0) require_memory();
  if (failures > 0) model.warnings.push_back(say("entities-not-imported", failures));
}

Model import_step(const Input& input, const Message_ProgressRange& progress) {
  const step::Records records(input.text.content);
  Model model = {.document = new_document(), .unit = step::Contexts(records).usual().length};
  const Translation translation;
  STEPCAFControl_Reader reader;
  load_step(records, platform::to_text(input.path), reader.ChangeReader());
  finish(reader.Reader(), reader.Transfer(model.document, progress), progress, model);
  return model;
}

Model import_iges(const Input& input, const char* boundaries, const Message_ProgressRange& progress) {
  Model model = {new_document()};
  Translation translation;
  translation.set("read.surfacecurve.mode", boundaries);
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
  return input.format == Format::kStep ? import_step(input, progress) : import_iges(input, "0", progress);
}

void import_invalid_faces_again(const Input& input, Model& model) {
  if (input.format != Format::kIges) return;
  const TopoDS_Shape whole = model.whole();
  const std::vector<TopoDS_Shape> faces = all_of(whole, TopAbs_FACE);
  std::vector<std::size_t> invalid;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (!is_valid(faces[i])) invalid.push_back(i);
  }
  const std::size_t count = invalid.size();
  Rebuild rebuild;
  for (const char* only : {"-2", "-3"}) {  // On the surface, and in space.
    std::vector<TopoDS_Shape> others;
    if (!invalid.empty())
      std::ignore = failure_of([&] { others = all_of(import_iges(input, only, {}).whole(), TopAbs_FACE); });
    if (others.size() != faces.size()) continue;
    std::erase_if(invalid, [&](std::size_t i) {
      const bool better = others[i].NbChildren() > 0 && others[i].Orientation() == faces[i].Orientation() &&
                          is_valid(others[i]);
      if (better) rebuild.substitute(faces[i], bare(others[i].TShape()));
      return better;
    });
  }
  if (invalid.size() < count) model.update([&](const TopoDS_Shape& shape) { return rebuild.of(shape); });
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
