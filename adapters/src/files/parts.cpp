#include "files/parts.hpp"

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESToBRep.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Message_ProgressScope.hxx>
#include <STEPControl_Reader.hxx>
#include <StepGeom_Placement.hxx>
#include <StepRepr_MappedItem.hxx>
#include <StepShape_EdgeCurve.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <cerrno>

#include "files/reading.hpp"
#include "files/translation.hpp"
#include "iges/entities.hpp"
#include "iges/types.hpp"

namespace reparam::occt {
namespace {

using Origins = std::unordered_map<const TopoDS_TShape*, EntityId>;

/// The kind of shape that an entity stands for, if it is a face or an edge.
TopAbs_ShapeEnum kind_of(const Handle(Standard_Transient) & entity) {
  if (const auto own = Handle(IGESData_IGESEntity)::DownCast(entity))
    return IGESToBRep::IsTopoSurface(own) || own->TypeNumber() == iges::kFace ? TopAbs_FACE : TopAbs_SHAPE;
  if (entity->IsKind(STANDARD_TYPE(StepShape_FaceSurface))) return TopAbs_FACE;
  return entity->IsKind(STANDARD_TYPE(StepShape_EdgeCurve)) ? TopAbs_EDGE : TopAbs_SHAPE;
}

/// An IGES face goes by its trimmed surface, and not by the surface under that.
Origins origins_in(const Transfer_TransientProcess& process) {
  Origins origins;
  for (int i = 1; i <= process.NbMapped(); ++i) {
    const TopAbs_ShapeEnum kind = kind_of(process.Mapped(i));
    if (kind == TopAbs_SHAPE) continue;
    const EntityId id = id_of(process.Model(), process.Mapped(i));
    const auto own = Handle(IGESData_IGESEntity)::DownCast(process.Mapped(i));
    const bool trimmed =
        own && (own->TypeNumber() == iges::kTrimmedSurface || own->TypeNumber() == iges::kBoundedSurface ||
                own->TypeNumber() == iges::kFace);
    for (TopExp_Explorer all(TransferBRep::ShapeResult(process.MapItem(i)), kind); all.More(); all.Next()) {
      const auto [known, fresh] = origins.try_emplace(all.Current().TShape().get(), id);
      if (trimmed) known->second = id;
    }
  }
  return origins;
}

/// The items of the shape representations, in the file's order.
std::set<int> step_parts(const Interface_InterfaceModel& model) {
  std::set<int> parts;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    const auto shape = Handle(StepShape_ShapeRepresentation)::DownCast(model.Value(i));
    for (int k = 1; shape && shape->Items() && k <= shape->NbItems(); ++k) {
      const Handle(StepRepr_RepresentationItem) item = shape->ItemsValue(k);
      if (item && !item->IsKind(STANDARD_TYPE(StepRepr_MappedItem)) &&
          !item->IsKind(STANDARD_TYPE(StepGeom_Placement)))
        parts.insert(model.Number(item));
    }
  }
  parts.erase(0);
  return parts;
}

std::set<int> iges_parts(IGESControl_Reader& reader) {
  std::set<int> parts;
  for (int i = 1, count = reader.NbRootsForTransfer(); i <= count; ++i)
    parts.insert(reader.Model()->Number(reader.RootForTransfer(i)));
  return parts;
}

/// The parts that lead to one of these faces.
std::set<int> holding(const XSControl_Reader& reader, const std::set<int>& parts,
                      const std::set<EntityId>& faces) {
  const Handle(Interface_InterfaceModel) model = reader.Model();
  const Interface_Graph& graph = reader.WS()->Graph();
  std::set<int> reached;
  std::vector<int> open;
  for (int i = 1; i <= model->NbEntities(); ++i) {
    if (faces.contains(id_of(model, model->Value(i)))) open.push_back(i);
  }
  std::set<int> found;
  while (!open.empty()) {
    const int entity = open.back();
    open.pop_back();
    if (!reached.insert(entity).second) continue;
    if (parts.contains(entity)) found.insert(entity);
    for (Interface_EntityIterator users = graph.Sharings(model->Value(entity)); users.More(); users.Next()) {
      if (!parts.contains(entity)) open.push_back(model->Number(users.Value()));
    }
  }
  return found;
}

std::vector<PartShape> transfer(XSControl_Reader& reader, std::set<int> parts,
                                const std::set<EntityId>* faces, const Message_ProgressRange& progress) {
  if (faces != nullptr) parts = holding(reader, parts, *faces);
  Message_ProgressScope scope(progress, nullptr, static_cast<double>(parts.size()));
  const auto origins = std::make_shared<Origins>();
  std::vector<PartShape> found;
  for (const int part : parts) {
    const int known = reader.NbShapes();
    reader.TransferEntity(reader.Model()->Value(part), scope.Next());
    if (scope.UserBreak()) throw Cancelled();
    found.push_back({id_of(reader.Model(), reader.Model()->Value(part)),
                     reader.NbShapes() > known ? reader.Shape(reader.NbShapes()) : TopoDS_Shape(), origins});
  }
  require_memory();
  if (faces == nullptr) require_shape(reader.OneShape());
  if (!found.empty()) *origins = origins_in(*reader.WS()->TransferReader()->TransientProcess());
  return found;
}

}  // namespace

std::vector<PartShape> import_parts(Format format, std::string_view text, const std::set<EntityId>* faces,
                                    const Message_ProgressRange& progress) {
  errno = 0;
  const Translation translation;
  if (format == Format::kIges) {
    IGESControl_Reader reader;
    iges::load(iges::Records(text), reader);
    return transfer(reader, iges_parts(reader), faces, progress);
  }
  STEPControl_Reader reader;
  load_step(step::Records(text), "", reader);
  return transfer(reader, step_parts(*reader.Model()), faces, progress);
}

}  // namespace reparam::occt
