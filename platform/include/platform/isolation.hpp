// Runs work that may take too long, or crash, where it can be ended without harm to the caller.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace reparam::platform {

struct IsolatedJobs {
  /// For each job, the processor time that it may take.
  std::vector<double> seconds;
  /// Does a job, and returns its answer. Whatever else it changes may be lost.
  std::function<std::string(std::size_t)> work;
  /// Asked several times a second. Once it is true, no further answer is waited for.
  std::function<bool()> cancelled;
  int cores = 1;
};

/// The answer of each job, or none if it ran out of its time, threw or crashed. The jobs run in forked
/// processes, so the caller should have no other thread at work. Windows cannot fork. There they run in the
/// caller's thread, and have to mind their time themselves.
std::vector<std::optional<std::string>> run_isolated(const IsolatedJobs& jobs);

}  // namespace reparam::platform
