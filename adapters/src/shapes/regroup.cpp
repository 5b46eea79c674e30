#include "shapes/regroup.hpp"

#include <NCollection_Sequence.hxx>
#include <TDF_ChildIterator.hxx>
#include <TDF_TagSource.hxx>
#include <TDataStd_Name.hxx>
#include <TNaming_Builder.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <algorithm>

#include "platform/occt_version.hpp"
#include "shapes/document.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

using Labels = NCollection_Sequence<TDF_Label>;

/// A new child of an assembly or of the root, and the labels of what has gone into it.
struct NewPart {
  TDF_Label assembly;  ///< Null for the root.
  TopoDS_Shape body;
  /// Each face with its labels, from the most general to the most special.
  std::vector<std::pair<TopoDS_Shape, std::vector<TDF_Label>>> faces = {};
};

struct Plan {
  std::vector<NewPart> parts;
  std::vector<TDF_Label> gone;
};

TDF_Label referred(const TDF_Label& label) {
  TDF_Label found = label;
  XCAFDoc_ShapeTool::GetReferredShape(label, found);
  return found;
}

/// The labels that say something of a face within a free shape or a component.
std::vector<TDF_Label> labels_of(const TDF_Label& member, const TopoDS_Shape& face) {
  std::vector<TDF_Label> labels = {referred(member)};
  if (member != labels.front()) labels.push_back(member);
  if (TDF_Label own; XCAFDoc_DocumentTool::ShapeTool(member)->FindSubShape(labels.front(), face, own))
    labels.push_back(own);
  for (TDF_ChildIterator parts(labels.front()); parts.More() && XCAFDoc_ShapeTool::IsAssembly(labels.front());
       parts.Next())
    std::ranges::move(labels_of(parts.Value(), face), std::back_inserter(labels));
  return labels;
}

void plan_for(const TDF_Label& assembly, const Labels& members, const TopoDS_Shape& fresh,
              const Successor& successor, Plan& plan) {
  platform::IndexedShapes children;
  for (TopoDS_Iterator all(fresh); all.More(); all.Next()) children.Add(all.Value());
  platform::IndexedShapes kept;
  std::vector<TDF_Label> sewn;
  for (const TDF_Label& member : members) {
    const TopoDS_Shape own = successor(XCAFDoc_ShapeTool::GetShape(member));
    children.Contains(own) ? static_cast<void>(kept.Add(own)) : sewn.push_back(member);
  }
  std::unordered_map<const TopoDS_TShape*, std::size_t> part_of;
  for (int i = 1; i <= children.Extent() && !sewn.empty(); ++i) {
    if (kept.Contains(children(i))) continue;
    for (const TopoDS_Shape& face : all_of(children(i), TopAbs_FACE))
      part_of[face.TShape().get()] = plan.parts.size();
    plan.parts.push_back({assembly, children(i)});
  }
  for (const TDF_Label& member : sewn) {
    plan.gone.push_back(member);
    for (const TopoDS_Shape& face : all_of(XCAFDoc_ShapeTool::GetShape(member), TopAbs_FACE)) {
      for (const TopoDS_Shape& piece : all_of(successor(face), TopAbs_FACE))
        plan.parts[part_of.at(piece.TShape().get())].faces.emplace_back(piece, labels_of(member, face));
    }
  }
}

TCollection_ExtendedString name_of(const TDF_Label& label) {
  Handle(TDataStd_Name) name;
  return !label.IsNull() && label.FindAttribute(TDataStd_Name::GetID(), name) ? name->Get() : "";
}

/// That of its group, or else the one that all its faces have.
TCollection_ExtendedString name_for(const NewPart& part) {
  if (!name_of(part.assembly).IsEmpty() || part.faces.empty()) return name_of(part.assembly);
  const auto own = [](const auto& face) { return name_of(face.second.front()); };
  const bool shared =
      std::ranges::all_of(part.faces, [&](const auto& face) { return own(face) == own(part.faces[0]); });
  return shared ? own(part.faces[0]) : "";
}

void add_part(const NewPart& part, XCAFDoc_ShapeTool& tool) {
  const TDF_Label label = tool.AddShape(part.body, false);
  if (const TCollection_ExtendedString name = name_for(part); !name.IsEmpty())
    TDataStd_Name::Set(label, name);
  if (!part.assembly.IsNull()) tool.AddComponent(part.assembly, label, {});
  for (const auto& [face, origins] : part.faces) {
    const TDF_Label heir = TDF_TagSource::NewChild(label);
    TNaming_Builder(heir).Generated(face);
    for (const TDF_Label& origin : origins) inherit(origin, heir);
    TDataStd_Name::Set(heir, name_of(origins.front()));
  }
}

void remove(const TDF_Label& member, XCAFDoc_ShapeTool& tool) {
  const TDF_Label part = referred(member);
  if (part != member) member.ForgetAllAttributes();
  if (!XCAFDoc_ShapeTool::IsFree(part)) return;
  Labels components;
  XCAFDoc_ShapeTool::GetComponents(part, components);
  for (const TDF_Label& component : components) remove(component, tool);
  part.ForgetAllAttributes();
}

}  // namespace

void regroup_shapes(const Handle(TDocStd_Document) & document, const TopoDS_Shape& whole,
                    const Successor& successor) {
  const Handle(XCAFDoc_ShapeTool) tool = XCAFDoc_DocumentTool::ShapeTool(document->Main());
  Plan plan;
  Labels roots;
  tool->GetFreeShapes(roots);
  plan_for({}, roots, successor(whole), successor, plan);
  Labels all;
  tool->GetShapes(all);
  for (const TDF_Label& label : all) {
    Labels components;
    const TopoDS_Shape fresh = successor(XCAFDoc_ShapeTool::GetShape(label));
    if (XCAFDoc_ShapeTool::GetComponents(label, components) && !fresh.IsNull() &&
        fresh.ShapeType() == TopAbs_COMPOUND)
      plan_for(label, components, fresh, successor, plan);
  }
  update_shapes(document, successor);
  for (const NewPart& part : plan.parts) add_part(part, *tool);
  for (const TDF_Label& member : plan.gone) remove(member, *tool);
  tool->UpdateAssemblies();
}

}  // namespace reparam::occt
