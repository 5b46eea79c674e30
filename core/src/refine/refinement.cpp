#include "refine/refinement.hpp"

#include <algorithm>
#include <utility>

#include "say.hpp"

namespace reparam::detail {

const Fault* FaultCursor::in(Interval cell) {
  while (!faults_.empty() && faults_.front().t.upper <= cell.lower) faults_ = faults_.subspan(1);
  return !faults_.empty() && faults_.front().t.lower < cell.upper ? &faults_.front() : nullptr;
}

std::vector<Cut> affordable(std::vector<Cut> wanted, std::size_t room) {
  if (wanted.size() <= room) return wanted;
  std::ranges::sort(wanted, {}, [](const Cut& cut) { return std::pair(-cut.urgency, cut.cell); });
  wanted.resize(room);
  std::ranges::sort(wanted, {}, &Cut::cell);
  return wanted;
}

Diagnostic out_of_pieces(std::size_t budget) { return say("out-of-pieces", budget); }

}  // namespace reparam::detail
