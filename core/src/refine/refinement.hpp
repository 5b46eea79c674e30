// What the adaptive searches share: finding the cells in which a proof failed, and spending a budget on
// splits.
#pragma once

#include <span>
#include <vector>

#include "proof/fault.hpp"
#include "reparam/error.hpp"

namespace reparam::detail {

/// Walks along faults that are sorted by their start, beside a row of cells.
class FaultCursor {
 public:
  /// The faults must outlive the cursor.
  explicit FaultCursor(std::span<const Fault> faults) : faults_(faults) {}

  /// The first fault that overlaps the inside of the cell, or null. Cells are asked about in rising order.
  const Fault* in(Interval cell);

 private:
  std::span<const Fault> faults_;  ///< Those that are still ahead.
};

/// Where a cell is to be split.
struct Cut {
  std::size_t cell;
  double at;
  double urgency;
};

/// The cuts to make of those that are wanted, both by rising cell. If the budget has no room for all, the
/// most urgent come first, and of equally urgent ones the earliest.
std::vector<Cut> affordable(std::vector<Cut> wanted, std::size_t room);

/// The reason for a miss, when a search has used the budget of `Options::max_pieces`.
Diagnostic out_of_pieces(std::size_t budget);

}  // namespace reparam::detail
