// End 2k is the start of curve k, and 2k + 1 its end.
#include "join/chains.hpp"

#include <Precision.hxx>
#include <algorithm>
#include <limits>
#include <utility>

#include "geometry/transform.hpp"

namespace reparam::occt {
namespace {

constexpr std::size_t kLoose = std::numeric_limits<std::size_t>::max();
constexpr std::size_t kBranch = kLoose - 1;

class Linker {
 public:
  explicit Linker(std::span<const std::array<CurveEnd, 2>> curves)
      : curves_(curves), partners_(2 * curves.size(), kLoose) {}

  /// Links those of the ends that are still loose.
  void link_within(double reach) {
    std::vector<std::size_t> loose;
    for (std::size_t end = 0; end < partners_.size(); ++end) {
      if (partners_[end] == kLoose) loose.push_back(end);
    }
    std::ranges::sort(loose, {}, [&](std::size_t end) { return key(end); });
    for (const std::size_t end : loose) partners_[end] = only_neighbour(end, loose, reach);
    std::vector<std::size_t> broken;
    std::ranges::copy_if(loose, std::back_inserter(broken), [&](std::size_t end) {
      const std::size_t other = partners_[end];
      return other < kBranch && (partners_[other] != end || at(end).held || at(other).held);
    });
    for (const std::size_t end : broken) partners_[end] = kBranch;
  }

  [[nodiscard]] Chain chain_from(std::size_t curve) const {
    Chain chain;
    std::size_t entry = 2 * curve;
    while (partners_[entry] < kBranch && !chain.closed) {
      entry = partners_[entry] ^ 1U;
      chain.closed = entry == 2 * curve;
    }
    const std::size_t first = entry;
    do {
      chain.links.push_back({entry / 2, entry % 2 == 1});
      entry = partners_[entry ^ 1U];
    } while (entry < kBranch && entry != first);
    return chain;
  }

 private:
  [[nodiscard]] const CurveEnd& at(std::size_t end) const { return curves_[end / 2].at(end % 2); }

  [[nodiscard]] double key(std::size_t end) const { return key_of(at(end).point.XYZ()); }

  [[nodiscard]] std::size_t only_neighbour(std::size_t end, std::span<const std::size_t> sorted,
                                           double reach) const {
    std::size_t found = kLoose;
    auto other =
        std::ranges::lower_bound(sorted, key(end) - reach, {}, [&](std::size_t k) { return key(k); });
    for (; other != sorted.end() && key(*other) <= key(end) + reach; ++other) {
      if (*other == end || at(*other).point.Distance(at(end).point) > reach) continue;
      if (found != kLoose) return kBranch;
      found = *other;
    }
    return found;
  }

  std::span<const std::array<CurveEnd, 2>> curves_;
  std::vector<std::size_t> partners_;
};

}  // namespace

std::vector<Chain> chains_by_ends(std::span<const std::array<CurveEnd, 2>> curves, double gap) {
  // The reach grows by this factor, so that curves shorter than the gap find their own neighbours first.
  constexpr double kWider = 8;
  Linker linker(curves);
  double reach = Precision::Confusion();
  while (reach < gap) linker.link_within(std::exchange(reach, kWider * reach));
  linker.link_within(gap);
  std::vector<Chain> chains;
  std::vector<bool> taken(curves.size());
  for (std::size_t curve = 0; curve < curves.size(); ++curve) {
    if (taken[curve]) continue;
    chains.push_back(linker.chain_from(curve));
    for (const ChainCurve& link : chains.back().links) taken[link.curve] = true;
  }
  return chains;
}

}  // namespace reparam::occt
