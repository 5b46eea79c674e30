// The property test of cleaning, on many more curves. Usage: reparam_soak [COUNT [FIRST_SEED]]
#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>

#include "support/properties.hpp"

int main(int count, char** words) try {
  constexpr unsigned kHangSeconds = 120;
  const std::uint64_t curves = count > 1 ? std::stoull(words[1]) : 100'000;
  const std::uint64_t first = count > 2 ? std::stoull(words[2]) : 0;
  int broken = 0;
  int misses = 0;
  std::pair<std::chrono::duration<double>, std::uint64_t> slowest = {};
  for (std::uint64_t seed = first; seed < first + curves; ++seed) {
    alarm(kHangSeconds);
    const auto start = std::chrono::steady_clock::now();
    bool missed = false;
    const std::string faults = support::clean_property(seed, reparam::Method::kSmooth, missed);
    slowest = std::max(slowest, {std::chrono::steady_clock::now() - start, seed});
    if (!faults.empty()) fmt::print(stderr, "seed {}: {}", seed, faults);
    broken += faults.empty() ? 0 : 1;
    misses += missed ? 1 : 0;
  }
  fmt::print(
      "{} curves: {} broke a promise, {} reported a missed target; seed {} took longest, {:.2f} s with its "
      "checks\n",
      curves, broken, misses, slowest.second, slowest.first.count());
  return broken == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
