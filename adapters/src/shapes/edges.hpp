// Finds the distinct edges and faces of a shape.
#pragma once

#include <BRep_GCurve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <unordered_map>
#include <unordered_set>

#include <BRep_CurveRepresentation.hxx>
#include <NCollection_List.hxx>
#include "batch/naming.hpp"

namespace reparam::occt {

/// The part that each edge, and each vertex that stands alone, belongs to.
using PartNames = std::unordered_map<const TopoDS_TShape*, std::string>;

/// What a shape's file says of it, and the shape itself does not.
struct Provenance {
  PartNames parts = {};
  double uncertainty = 0;                                    ///< Zero if none is declared.
  std::unordered_set<const TopoDS_TShape*> components = {};  ///< What its assemblies are made of.
};

/// That of a shape's first edge. Empty if it has none.
std::string part_of(const TopoDS_Shape& shape, const PartNames& parts);

struct PlacedEdge {
  TopoDS_Edge edge;                ///< The first of its largest instances.
  std::vector<TopoDS_Face> faces;  ///< Placed around that instance.
  /// What OCCT's arithmetic and a file's digits may add to its gaps, where its furthest instance lies.
  double roundoff = 0;
};

/// The edges of a shape that pass a test, each once however often it is instanced.
struct DistinctEdges {
  DistinctEdges(const TopoDS_Shape& shape, const PartNames& parts,
                const std::function<bool(const TopoDS_Edge&)>& wanted);

  std::vector<PlacedEdge> edges;
  std::vector<CurveName> names;
  std::unordered_map<const TopoDS_TShape*, std::size_t> index;
};

struct NamedFace {
  TopoDS_Face face;  ///< Its first instance.
  CurveName id;
  double scale;  ///< Of its surface, in its largest instance.
};

std::vector<NamedFace> distinct_faces(const TopoDS_Shape& shape, const PartNames& parts);

/// Of a box around points of its edges.
double diagonal_of(const TopoDS_Shape& shape);

double scale_of(const TopLoc_Location& location);
const NCollection_List<Handle(BRep_CurveRepresentation)>& representations(const TopoDS_Edge& edge);
bool stores_pcurve(const TopoDS_Edge& edge, const TopoDS_Face& face);

}  // namespace reparam::occt
