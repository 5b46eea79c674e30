// The one place that starts threads.
#pragma once

#include <Message_ProgressRange.hxx>
#include <functional>
#include <span>

namespace reparam::occt {

/// How many cores to use for an option of so many threads, where 0 means all.
int cores_for(int threads);

/// Calls `work` for each index of `costs`, dearest first, on so many threads (0 for all cores). If any throw,
/// the exception of the lowest index is passed on. Throws Cancelled at a user's break.
void for_each_job(std::span<const double> costs, int threads, const Message_ProgressRange& progress,
                  const std::function<void(std::size_t)>& work);

}  // namespace reparam::occt
