// Joins the free edges of a shape: those that bound no face, and that only one wire or compound holds.
#pragma once

#include <unordered_set>

#include "join/merges.hpp"
#include "shapes/edges.hpp"
#include "shapes/rebuild.hpp"

namespace reparam::occt {

class JoinedEdges {
 public:
  JoinedEdges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
              double tolerance, const Message_ProgressRange& progress);

  /// Whether the edge has become a part of a new one.
  [[nodiscard]] bool holds(const TopoDS_Edge& edge) const { return merged_.contains(edge.TShape().get()); }

  void apply(Rebuild& rebuild) const;

  /// Adds the new edges in their places among the report's lines, which are about `others`.
  void add_to(Report& report, std::span<const PlacedEdge> others) const;

 private:
  DistinctEdges all_;
  std::vector<std::vector<TopoDS_Edge>> groups_;  ///< Each edge as its holder has it.
  Merges found_;
  std::unordered_set<const TopoDS_TShape*> merged_;
};

}  // namespace reparam::occt
