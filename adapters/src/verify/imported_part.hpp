// What OCCT's importer has made of one part of a file, measured entity by entity.
#pragma once

#include <TopoDS_Face.hxx>
#include <map>
#include <set>
#include <unordered_map>

#include "geometry/edge_on_face.hpp"
#include "shapes/body_check.hpp"

namespace reparam::occt {

/// What the importer translates and heals as a whole, such as a STEP solid or an IGES entity that nothing
/// refers to. So it comes out the same whether or not the rest of the file is imported.
struct PartShape {
  EntityId entity;
  TopoDS_Shape shape;  ///< Null if the import failed.
  /// The entities from which its faces and edges were made, as far as the importer tells.
  std::shared_ptr<const std::unordered_map<const TopoDS_TShape*, EntityId>> origins;
};

struct EdgeFigures {
  double gap = 0;  ///< The widest, at samples.
  double tolerance = 0;
  Interval range = {};
};

/// Those of an edge's entity, or of a face's with the edges that belong to no entity. Faces that belong to
/// none count for the part itself.
struct Faults {
  std::size_t body = 0;
  std::vector<TopoDS_Face> faces = {};
  std::vector<EdgeFigures> edges = {};
  std::set<EntityId> beside = {};  ///< An edge's faces.
  int c0 = 0;
  int off = 0;  ///< Pcurves that are further from their curve than the edge's tolerance.

  [[nodiscard]] double gap() const;
};

struct ImportedPart {
  std::vector<Body> bodies;
  std::map<EntityId, Faults> faults;
  PartShape source;

  /// The entity under which a face or an edge is counted. Zero for an edge that counts for its face.
  [[nodiscard]] EntityId entity_of(const TopoDS_Shape& shape) const;
};

std::vector<ImportedPart> measure_parts(const std::vector<PartShape>& parts, int threads);

}  // namespace reparam::occt
