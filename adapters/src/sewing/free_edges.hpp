// A *free* edge bounds only one face. These functions tell where faces are open, by samples.
#pragma once

#include <TopoDS_Edge.hxx>
#include <vector>

#include "platform/occt_version.hpp"
#include "reparam/occt/report.hpp"

namespace reparam::occt {

/// The edges of some faces. Each has the faces that it bounds, with its direction in them.
struct EdgeUses {
  struct Use {
    std::size_t face;
    bool forward;
  };

  explicit EdgeUses(const std::vector<TopoDS_Shape>& faces);
  [[nodiscard]] std::vector<TopoDS_Edge> free_edges() const;

  platform::IndexedShapes edges;
  std::vector<std::vector<Use>> uses;  ///< Counting from zero.
};

/// For each edge, how far it is from those that run beside it. Infinite where that is more than `reach`.
std::vector<double> gaps_beside(const std::vector<TopoDS_Edge>& edges, double reach);

/// The chains of some free edges. A chain with gaps beside all its edges is as wide as those, and any other
/// as wide as it is itself.
std::vector<Opening> openings_of(const std::vector<TopoDS_Edge>& edges, const std::vector<double>& gaps);

}  // namespace reparam::occt
