// How far the edges and surfaces of one model lie from those of another, at samples.
#pragma once

#include <TopoDS_Shape.hxx>

namespace reparam::occt {

struct Distances {
  int unpaired = 0;
  double largest = 0;  ///< Among the others. Once past the tolerance, it may not be the very largest.
};

/// Edges pair by their ends. Each span of each edge of both models is sampled. If some were `joined`, an edge
/// without a partner may lie along any others.
Distances edge_distances(const TopoDS_Shape& before, const TopoDS_Shape& after, double tolerance, int threads,
                         bool joined = false);

/// How far the edges of `before` are from the nearest of `after`. Infinite if some have none nearby.
double distance_along_edges(const TopoDS_Shape& before, const TopoDS_Shape& after, double tolerance,
                            int threads);

/// Faces pair by their vertices. Those of `before` that are not plane, quadric or toroidal are sampled, as
/// only their shape can depend on a curve's parameter.
Distances surface_distances(const TopoDS_Shape& before, const TopoDS_Shape& after, double tolerance,
                            int threads);

}  // namespace reparam::occt
