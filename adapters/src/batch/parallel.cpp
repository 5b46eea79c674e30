#include "batch/parallel.hpp"

#include <fmt/core.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <Message_ProgressScope.hxx>
#include <algorithm>
#include <atomic>
#include <mutex>
#include <numeric>
#include <vector>

#include "reparam/occt/report.hpp"

namespace reparam::occt {

int cores_for(int threads) {
  if (threads < 0)
    throw Error(fmt::format("the number of threads is {}, but must be 0 (all) or more", threads));
  const int cores = tbb::info::default_concurrency();
  return threads > 0 ? std::min(threads, cores) : cores;
}

void for_each_job(std::span<const double> costs, int threads, const Message_ProgressRange& progress,
                  const std::function<void(std::size_t)>& work) {
  const int count = cores_for(threads);
  std::vector<std::size_t> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return costs[i]; });

  Message_ProgressScope scope(progress, nullptr, std::accumulate(costs.begin(), costs.end(), 1e-9));
  std::vector<Message_ProgressRange> steps;
  steps.reserve(costs.size());
  for (const double cost : costs) steps.push_back(scope.Next(cost));

  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> failed = costs.size();
  std::atomic<bool> cancelled = scope.UserBreak();
  std::exception_ptr failure;
  std::mutex mutex;
  // TBB orders the start and the end of the workers, but where ThreadSanitizer cannot see it. This it can.
  static std::atomic<unsigned> handovers = 0;
  const auto worker = [&](int /*number*/) {
    ++handovers;
    for (std::size_t k = next++; k < order.size() && !cancelled; k = next++) {
      const std::size_t i = order[k];
      try {
        if (i < failed) work(i);
      } catch (...) {
        const std::lock_guard lock(mutex);
        if (i < failed) failure = std::current_exception();
        failed = std::min(i, failed.load());
      }
      if (steps[i].UserBreak()) cancelled = true;
      steps[i].Close();
    }
    ++handovers;
  };
  ++handovers;
  tbb::task_arena(count).execute([&] { tbb::parallel_for(0, count, worker, tbb::simple_partitioner()); });
  ++handovers;
  if (cancelled) throw Cancelled();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace reparam::occt
