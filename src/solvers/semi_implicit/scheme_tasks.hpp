#pragma once

#include <algorithm>
#include <type_traits>

#include "core/parallel.hpp"
#include "solvers/semi_implicit/scheme.hpp"

// How the scheme's work is cut into tasks. The cuts do not depend on the number of threads, so nor do the
// bits.

namespace thalweg::semi_implicit {

inline constexpr std::size_t task_points = 4096;

/// Runs a kernel over all points, and returns the largest of its results, if it has any.
template <typename Kernel, typename... Arguments>
double Scheme::on_blocks(Kernel kernel, const Arguments&... arguments) {
  parallel_for(threads_, block_results_.size(), [&](std::size_t task) {
    const Block block{columns_, task * task_points,
                      std::min((task + 1) * task_points, columns_.padded_size())};
    if constexpr (std::is_void_v<decltype(kernel(block, arguments...))>) {
      kernel(block, arguments...);
    } else {
      block_results_[task] = kernel(block, arguments...);
    }
  });
  return *std::max_element(block_results_.begin(), block_results_.end());
}

/// Calls work(reach, its first face, one past its last face).
template <typename Work>
void Scheme::on_reaches(const Work& work) {
  const std::vector<std::size_t>& first = grid().points.first;
  parallel_for(threads_, reach_groups_.size() - 1, [&](std::size_t task) {
    for (std::size_t r = reach_groups_[task]; r < reach_groups_[task + 1]; ++r)
      work(r, first[r], first[r + 1] - 1);
  });
}

}  // namespace thalweg::semi_implicit
