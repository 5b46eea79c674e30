// The property tests of cleaning and retiming, on many more curves.
// Usage: reparam_soak [COUNT [FIRST_SEED]]    It checks the seeds from the first on, so ranges can run apart.
#include <fmt/core.h>
#include <sys/time.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <map>

#include "support/properties.hpp"

namespace {

using reparam::Method;

struct Trial {
  const char* name;
  std::string (*property)(std::uint64_t, Method, bool&);
  Method method;
};

constexpr Trial kPlain = {"clean", support::clean_property, Method::kSmooth};
constexpr Trial kExtreme = {"clean, extreme weights", support::extreme_weights_property, Method::kSmooth};

/// The seeds take these in turn.
constexpr std::array<Trial, 8> kTrials = {{
    kPlain,
    kExtreme,
    {"retime", support::retime_property, Method::kSmooth},
    kPlain,
    kExtreme,
    {"retime exactly", support::retime_property, Method::kMoebiusC1},
    kPlain,
    {"clean exactly, extreme weights", support::extreme_weights_property, Method::kMoebiusC1},
}};

struct Tally {
  std::uint64_t curves = 0;
  std::uint64_t broken = 0;
  std::map<std::string, std::uint64_t> misses = {};  ///< Of each kind of trial.
  std::pair<double, std::uint64_t> slowest = {};     ///< Seconds of processor time, and the seed.

  void check(std::uint64_t seed) {
    const Trial& trial = kTrials.at(seed % kTrials.size());
    const std::clock_t start = std::clock();
    bool missed = false;
    std::string faults;
    try {
      faults = trial.property(seed, trial.method, missed);
    } catch (const reparam::Error& error) {
      faults = fmt::format("it is refused: {}\n", error.what());
    }
    slowest = std::max(slowest, {static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, seed});
    if (!faults.empty()) fmt::print(stderr, "seed {} ({}): {}", seed, trial.name, faults);
    ++curves;
    broken += faults.empty() ? 0 : 1;
    misses[trial.name] += missed ? 1 : 0;
  }

  void print() const {
    fmt::print(
        "{} curves: {} broke a promise; seed {} took longest, {:.2f} s with its checks; reported misses:",
        curves, broken, slowest.second, slowest.first);
    for (const auto& [name, count] : misses) fmt::print(" {} ({})", count, name);
    fmt::print("\n");
    std::fflush(stdout);
  }
};

/// Ends the program once it has used so much more processor time. A busy machine does not set it off.
void limit_time(long seconds) {
  const itimerval limit = {.it_interval = {}, .it_value = {.tv_sec = seconds, .tv_usec = 0}};
  setitimer(ITIMER_VIRTUAL, &limit, nullptr);
}

}  // namespace

int main(int count, char** words) try {
  constexpr long kHangSeconds = 120;
  constexpr std::uint64_t kProgressStep = 10'000;
  const std::uint64_t curves = count > 1 ? std::stoull(words[1]) : 100'000;
  const std::uint64_t first = count > 2 ? std::stoull(words[2]) : 0;
  Tally tally;
  for (std::uint64_t seed = first; seed < first + curves; ++seed) {
    limit_time(kHangSeconds);
    tally.check(seed);
    if (tally.curves % kProgressStep == 0 || tally.curves == curves) tally.print();
  }
  return tally.broken == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
