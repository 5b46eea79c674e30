// Merges a chain of curves into one curve for each smooth stretch.
#pragma once

#include <span>
#include <vector>

#include "reparam/options.hpp"
#include "reparam/result.hpp"

namespace reparam {

struct JoinedStretch {
  /// Which curves it stands for. In a closed chain they may run on past the last to the first.
  std::size_t first = 0;
  std::size_t count = 0;
  /// Those curves end to end, as the certificate's map has them.
  Curve input;
  /// At even speed. Its deviation is from the curves themselves, and so includes the gaps that were closed.
  /// If it is `kSkipped`, keep the curves.
  Result result;
};

struct Joining {
  /// A curve that stands alone is in none, unless it is a polyline that was made smooth.
  std::vector<JoinedStretch> stretches = {};
  /// The vertices of polylines that stand for smooth curves, but are too coarse for the tolerance; and about
  /// the tolerance that would do for all of them, or 0 if there are none.
  std::size_t coarse_vertices = 0;
  double coarse_tolerance = 0;
};

/// Whether a stretch may run on from the last curve of a chain to the first.
enum class Wrap { kIfClosed, kNever };

/// A stretch goes on while the next curve starts within a quarter of the tolerance of where the last one
/// ended, and the joint is no corner. A joint that turns by more than the corner angle is no corner either if
/// it is one of a row of gentle ones that the tolerance hides, as in a dense polyline.
/// Throws Error for a bad option, a method other than `kSmooth`, or a scalar function.
[[nodiscard]] REPARAM_API Joining join(std::span<const Curve> chain, const Options& options = {},
                                       Wrap wrap = Wrap::kIfClosed);

}  // namespace reparam
