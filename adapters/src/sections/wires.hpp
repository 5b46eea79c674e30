// Strings edges together.
#pragma once

#include <TopoDS_Edge.hxx>

#include "reparam/match.hpp"

namespace reparam::occt {

/// A section for each chain of the edges, in the order of their first edges. Unless `several`, a break is a
/// gap, and so is one that is small beside the chain. With several chains, the names get numbers.
std::vector<Section> chains_of(const std::vector<TopoDS_Edge>& edges, const std::string& name, double gap,
                               bool several);

std::vector<TopoDS_Edge> edges_of(const TopoDS_Shape& shape);

}  // namespace reparam::occt
