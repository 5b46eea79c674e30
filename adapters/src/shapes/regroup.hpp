#pragma once

#include <TDocStd_Document.hxx>

#include "shapes/rebuild.hpp"

namespace reparam::occt {

/// As `update_shapes`, where faces that were free shapes or components have been sewn into bodies. Each such
/// body becomes a part, whose faces keep their names, colours and layers. `whole` is the compound of the free
/// shapes that the successor knows.
void regroup_shapes(const Handle(TDocStd_Document) & document, const TopoDS_Shape& whole,
                    const Successor& successor);

}  // namespace reparam::occt
