// Joins the chains among some curves, whatever they were taken from.
#pragma once

#include <Message_ProgressRange.hxx>

#include "join/chains.hpp"
#include "repair/source.hpp"

namespace reparam::occt {

/// Curves that may be joined with one another. They have one unit and one uncertainty.
struct JoinGroup {
  std::vector<SourceCurve> curves = {};  ///< Splines.
  std::vector<std::array<CurveEnd, 2>> ends = {};
};

/// Some curves of a group that have become one.
struct Merge {
  std::size_t group;
  /// Closed if the new curve's two ends are one point that nothing else depends on.
  Chain chain;
  /// The curve of the lowest index. The new one takes its name and its place.
  ChainCurve leader;
  CurveReport report;
};

struct Merges {
  std::vector<Merge> merges = {};
  std::vector<Diagnostic> warnings = {};
};

/// Throws Error for options that cannot join.
Merges merge_chains(std::span<const JoinGroup> groups, const CleanOptions& options, double tolerance,
                    const Message_ProgressRange& progress);

}  // namespace reparam::occt
