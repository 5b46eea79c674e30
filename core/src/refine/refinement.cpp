#include "refine/refinement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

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

std::string out_of_pieces(std::size_t budget) {
  return fmt::format("the budget of {} piece{} ran out", budget, budget == 1 ? "" : "s");
}

}  // namespace reparam::detail
