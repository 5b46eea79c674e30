// Finds the distinct edges and faces of a shape, makes jobs of its spline edges, and puts an edge together
// again from a result.
#pragma once

#include <BRep_GCurve.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <unordered_map>

#include <BRep_CurveRepresentation.hxx>
#include <NCollection_List.hxx>
#include "batch/batch.hpp"

namespace reparam::occt {

/// The part that each edge, and each vertex that stands alone, belongs to.
using PartNames = std::unordered_map<const TopoDS_TShape*, std::string>;

/// What a shape's file says of it, and the shape itself does not.
struct Provenance {
  PartNames parts = {};
  double uncertainty = 0;  ///< Zero if none is declared.
};

struct SplineEdge {
  TopoDS_Edge edge;                ///< The first of its largest instances.
  std::vector<TopoDS_Face> faces;  ///< Placed around that instance.
  /// What OCCT's arithmetic and a file's digits may add to its gaps, where its furthest instance lies.
  double roundoff = 0;
};

/// The edges of a shape that pass a test, each once however often it is instanced.
struct DistinctEdges {
  DistinctEdges(const TopoDS_Shape& shape, const PartNames& parts,
                const std::function<bool(const TopoDS_Edge&)>& wanted);

  std::vector<SplineEdge> edges;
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

/// The distinct spline edges of a shape, and a job for each.
struct EdgeJobs {
  EdgeJobs(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source);

  std::vector<SplineEdge> edges;
  std::vector<Job> jobs;
  double diagonal = 0;
};

/// In the order of the edge's representations. Throws Error for a kind that cannot follow.
std::vector<Pcurve> pcurves_of(const TopoDS_Edge& edge, Interval domain, double error);

/// The faces on which the edge stores no pcurve, as OCCT allows on planes.
std::vector<BareFace> bare_faces_of(const SplineEdge& edge);

/// The largest distance from the edge's curve to its faces, at samples.
double sampled_gap(const SplineEdge& edge);

/// A new edge without vertices. `growth` is added to its tolerance. Throws Error if OCCT refuses a curve.
Handle(TopoDS_TShape) edge_from(const TopoDS_Edge& old, const Done& done, double growth);

}  // namespace reparam::occt
