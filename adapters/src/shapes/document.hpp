// The shapes of an XCAF document.
#pragma once

#include <TDF_Label.hxx>
#include <TDocStd_Document.hxx>
#include <functional>

#include "shapes/edges.hpp"

namespace reparam::occt {

/// An empty XCAF document in millimetres, which no application keeps open.
Handle(TDocStd_Document) new_document();

/// Adds a free shape, with a name unless that is empty.
void add_shape(const Handle(TDocStd_Document) & document, const TopoDS_Shape& shape, const std::string& name);

/// A compound of the free shapes.
TopoDS_Shape free_shapes(const Handle(TDocStd_Document) & document);

Provenance provenance_of(const Handle(TDocStd_Document) & document);

/// Gives a label the name, the colours, the layers, the dimensions and the visibility of another.
void inherit(const TDF_Label& from, const TDF_Label& heir);

/// Puts what the document's shapes have become in their places.
void update_shapes(const Handle(TDocStd_Document) & document,
                   const std::function<TopoDS_Shape(const TopoDS_Shape&)>& successor);

}  // namespace reparam::occt
