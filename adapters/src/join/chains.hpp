// Finds which of some curves follow one another, whatever their order and direction.
#pragma once

#include <array>
#include <gp_Pnt.hxx>
#include <span>
#include <vector>

namespace reparam::occt {

struct CurveEnd {
  gp_Pnt point;
  bool held = false;  ///< Something else depends on it, so a chain ends there.
};

struct ChainCurve {
  std::size_t curve;
  bool reversed;
};

struct Chain {
  std::vector<ChainCurve> links;
  bool closed = false;
};

/// Two ends are linked if they lie within `gap` of each other, and no third is as near. Each curve is in one
/// chain, which runs in the direction of its curve of the lowest index.
std::vector<Chain> chains_by_ends(std::span<const std::array<CurveEnd, 2>> curves, double gap);

}  // namespace reparam::occt
