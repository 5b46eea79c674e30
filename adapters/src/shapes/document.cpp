#include "shapes/document.hpp"

#include <BRep_Builder.hxx>
#include <TDF_ChildIterator.hxx>
#include <TDataStd_Name.hxx>
#include <TNaming_Builder.hxx>
#include <TopAbs.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include <NCollection_Sequence.hxx>
#include <TDF_AttributeIterator.hxx>
#include <TDF_Label.hxx>
#include <TDF_TagSource.hxx>
#include <TDataStd_TreeNode.hxx>
#include <TDataStd_UAttribute.hxx>
#include <XCAFDoc.hxx>
#include <XCAFDoc_Area.hxx>
#include <XCAFDoc_Centroid.hxx>
#include <XCAFDoc_GraphNode.hxx>
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

Handle(XCAFDoc_ShapeTool) shape_tool(const Handle(TDocStd_Document) & document) {
  if (document.IsNull() || !XCAFDoc_DocumentTool::CheckShapeTool(document->Main()))
    throw Error("the document is null or not an XCAF document");
  return XCAFDoc_DocumentTool::ShapeTool(document->Main());
}

/// The label of a face or an edge within a part goes to the first of its pieces, and each other gets its
/// like.
void label_pieces(const TDF_Label& label, const std::vector<TopoDS_Shape>& pieces) {
  label.ForgetAttribute(XCAFDoc_Area::GetID());
  label.ForgetAttribute(XCAFDoc_Centroid::GetID());
  TNaming_Builder(label).Generated(pieces.front());
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    const TDF_Label heir = TDF_TagSource::NewChild(label.Father());
    TNaming_Builder(heir).Generated(pieces[i]);
    inherit(label, heir);
  }
}

}  // namespace

// XCAF keeps all but the name and the visibility as links to the labels that define them.
void inherit(const TDF_Label& from, const TDF_Label& heir) {
  for (TDF_AttributeIterator all(from); all.More(); all.Next()) {
    const Handle(TDF_Attribute) attribute = all.Value();
    if (const auto name = Handle(TDataStd_Name)::DownCast(attribute)) TDataStd_Name::Set(heir, name->Get());
    if (attribute->IsKind(STANDARD_TYPE(TDataStd_UAttribute)) && attribute->ID() != XCAFDoc::AssemblyGUID())
      TDataStd_UAttribute::Set(heir, attribute->ID());
    if (const auto node = Handle(TDataStd_TreeNode)::DownCast(attribute);
        node && node->HasFather() && node->ID() != XCAFDoc::ShapeRefGUID()) {
      const Handle(TDataStd_TreeNode) own = TDataStd_TreeNode::Set(heir, node->ID());
      own->Remove();
      node->Father()->Append(own);
    }
    const auto node = Handle(XCAFDoc_GraphNode)::DownCast(attribute);
    if (node.IsNull()) continue;
    const Handle(XCAFDoc_GraphNode) copy = XCAFDoc_GraphNode::Set(heir, node->ID());
    const auto link = [](const Handle(XCAFDoc_GraphNode) & father, const Handle(XCAFDoc_GraphNode) & child) {
      father->SetChild(child);
      child->SetFather(father);
    };
    for (int i = 1; i <= node->NbFathers(); ++i) link(node->GetFather(i), copy);
    for (int i = 1; i <= node->NbChildren(); ++i) link(copy, node->GetChild(i));
  }
}

Handle(TDocStd_Document) new_document() {
  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  XCAFDoc_DocumentTool::Set(document->Main(), false);
  XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
  return document;
}

void add_shape(const Handle(TDocStd_Document) & document, const TopoDS_Shape& shape,
               const std::string& name) {
  const TDF_Label label = shape_tool(document)->AddShape(shape, false);
  if (!name.empty()) TDataStd_Name::Set(label, TCollection_ExtendedString(name.c_str(), true));
}

TopoDS_Shape free_shapes(const Handle(TDocStd_Document) & document) {
  NCollection_Sequence<TDF_Label> roots;
  shape_tool(document)->GetFreeShapes(roots);
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TDF_Label& root : roots) {
    if (const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(root); !shape.IsNull())
      BRep_Builder().Add(all, shape);
  }
  return all;
}

Provenance provenance_of(const Handle(TDocStd_Document) & document) {
  NCollection_Sequence<TDF_Label> labels;
  shape_tool(document)->GetShapes(labels);
  Provenance found;
  PartNames& names = found.parts;
  for (const TDF_Label& label : labels) {
    if (!XCAFDoc_ShapeTool::IsFree(label))
      found.components.insert(XCAFDoc_ShapeTool::GetShape(label).TShape().get());
    Handle(TDataStd_Name) name;
    if (!XCAFDoc_ShapeTool::IsSimpleShape(label) || !label.FindAttribute(TDataStd_Name::GetID(), name))
      continue;
    const std::string text = TCollection_AsciiString(name->Get()).ToCString();
    if (text == TopAbs::ShapeTypeToString(XCAFDoc_ShapeTool::GetShape(label).ShapeType()))
      continue;  // OCCT's own.
    for (TopExp_Explorer edges(XCAFDoc_ShapeTool::GetShape(label), TopAbs_EDGE); edges.More(); edges.Next()) {
      names.emplace(edges.Current().TShape().get(), text);
    }
    for (TopExp_Explorer points(XCAFDoc_ShapeTool::GetShape(label), TopAbs_VERTEX, TopAbs_EDGE);
         points.More(); points.Next()) {
      names.emplace(points.Current().TShape().get(), text);
    }
  }
  return found;
}

void update_shapes(const Handle(TDocStd_Document) & document,
                   const std::function<TopoDS_Shape(const TopoDS_Shape&)>& successor) {
  // All new shapes are found first: the old ones have to stay alive, as they are known by their addresses.
  std::vector<std::pair<TDF_Label, TopoDS_Shape>> changes;
  const Handle(XCAFDoc_ShapeTool) tool = shape_tool(document);
  for (TDF_ChildIterator labels(tool->Label(), true); labels.More(); labels.Next()) {
    const TopoDS_Shape old = XCAFDoc_ShapeTool::GetShape(labels.Value());
    if (const TopoDS_Shape fresh = successor(old); !fresh.IsSame(old))
      changes.emplace_back(labels.Value(), fresh);
  }
  for (const auto& [label, shape] : changes) {
    const TopAbs_ShapeEnum type = XCAFDoc_ShapeTool::GetShape(label).ShapeType();
    if (shape.IsNull()) {
      label.ForgetAllAttributes();
    } else if (shape.ShapeType() != type && XCAFDoc_ShapeTool::IsSubShape(label)) {
      const std::vector<TopoDS_Shape> pieces = all_of(shape, type);  // A shell may have been sewn to others.
      label_pieces(label, pieces.empty() ? all_of(shape, TopAbs_FACE) : pieces);
    } else if (tool->IsTopLevel(label) && !XCAFDoc_ShapeTool::IsReference(label) &&
               shape.Location().IsIdentity()) {
      tool->SetShape(label, shape);
    } else {
      TNaming_Builder(label).Generated(shape);
    }
  }
}

}  // namespace reparam::occt
