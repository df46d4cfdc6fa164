#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

namespace thalweg {

/// Calls run(context, task) for each task below `tasks`, on threads that share the caller's floating-point
/// mode.
void run_on_threads(std::int64_t threads, std::size_t tasks, void (*run)(const void*, std::size_t),
                    const void* context);

/// Calls work(task) for each task below `tasks`. The tasks must be independent and must not throw. Results
/// are the same for any number of threads as long as the division into tasks does not depend on that number.
template <typename Work>
void parallel_for(std::int64_t threads, std::size_t tasks, const Work& work) {
  if (threads <= 1 || tasks <= 1) {
    for (std::size_t task = 0; task < tasks; ++task) work(task);
    return;
  }
  run_on_threads(
      threads, tasks,
      [](const void* context, std::size_t task) { (*static_cast<const Work*>(context))(task); }, &work);
}

/// Likewise for long tasks of uneven length, which are handed out as threads come free.
template <typename Work>
void parallel_jobs(std::int64_t threads, std::size_t tasks, const Work& work) {
  std::atomic<std::size_t> next = 0;
  parallel_for(threads, std::min(static_cast<std::size_t>(threads), tasks), [&](std::size_t /*thread*/) {
    for (std::size_t task = next++; task < tasks; task = next++) work(task);
  });
}

}  // namespace thalweg
