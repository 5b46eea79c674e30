// What every import with OCCT's translators needs.
#pragma once

#include <STEPControl_Reader.hxx>
#include <TopoDS_Shape.hxx>

#include "geometry/edge_on_face.hpp"
#include "step/records.hpp"

namespace reparam::occt {

/// Zero if it is not in the model.
EntityId id_of(const Handle(Interface_InterfaceModel) & model, const Handle(Standard_Transient) & entity);

/// The translators take a want of memory for a fault of the file, and go on. Only `errno` still tells, so
/// clear that first. Throws std::bad_alloc.
void require_memory();

/// Throws Error if it has neither a vertex nor a face.
void require_shape(const TopoDS_Shape& imported);

/// Has the reader parse the records. Throws Error if it cannot. The caller has locked the translator.
void load_step(const step::Records& records, const std::string& name, STEPControl_Reader& reader);

}  // namespace reparam::occt
