// The only file that uses OpenMP. Compiled without it, everything runs on the calling thread.
#include "core/parallel.hpp"

#include <algorithm>
#include <cfenv>

namespace thalweg {

void run_on_threads([[maybe_unused]] std::int64_t threads, std::size_t tasks,
                    void (*run)(const void*, std::size_t), const void* context) {
#ifdef _OPENMP
  std::fenv_t callers;
  std::fegetenv(&callers);
#pragma omp parallel num_threads(static_cast <int>(std::min(static_cast <std::size_t>(threads), tasks)))
  {
    std::fenv_t own;  // the pool's threads may be the host's too
    std::fegetenv(&own);
    std::fesetenv(&callers);
#pragma omp for schedule(static) nowait
    for (std::size_t task = 0; task < tasks; ++task) run(context, task);
    std::fesetenv(&own);
  }
#else
  for (std::size_t task = 0; task < tasks; ++task) run(context, task);
#endif
}

}  // namespace thalweg
