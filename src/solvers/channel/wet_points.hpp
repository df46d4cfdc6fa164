#pragma once

#include <algorithm>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "core/parallel.hpp"
#include "solvers/channel/channel.hpp"
#include "solvers/channel/columns.hpp"
#include "solvers/channel/structures.hpp"

namespace thalweg {

/// A channel with its water in columns, and the means to run kernels over them. Work is cut into tasks in the
/// same way for any number of threads, so the bits are the same too.
class WetPoints {
 public:
  static constexpr std::size_t task_points = 4096;

  const Channel& channel() const { return channel_; }
  const Structures& structures() const { return structures_; }
  Structures& structures() { return structures_; }
  const NetworkGrid& grid() const { return channel_.grid(); }
  const Columns& columns() const { return columns_; }

 protected:
  WetPoints(const Case& description, const Topology& topology, std::size_t column_count);

  /// Runs a kernel over all points, and returns the largest of its results, if it has any.
  template <typename Kernel, typename... Arguments>
  double on_blocks(Kernel kernel, const Arguments&... arguments) {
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

  /// Calls work(first, end) for each task's reaches.
  template <typename Work>
  void on_reach_groups(const Work& work) {
    parallel_for(threads_, reach_groups_.size() - 1,
                 [&](std::size_t task) { work(reach_groups_[task], reach_groups_[task + 1]); });
  }
  /// Calls work(reach) for each reach.
  template <typename Work>
  void on_reaches(const Work& work) {
    on_reach_groups([&](std::size_t first, std::size_t end) {
      for (std::size_t r = first; r < end; ++r) work(r);
    });
  }

  /// Derives the point columns from the volumes: of all points, or of the vector that holds one.
  void evaluate_sections();
  void evaluate_section(std::size_t point);
  Band band_at(std::size_t point, double depth) const;
  double volume_at_level(std::size_t point, double level) const;
  /// Where the score that a kernel has just returned is. No one asks where a test is passed with ease.
  Worst locate(double score) const;
  /// Takes up a reach's changed roughness. The sections must then be evaluated again.
  void reload_sections(const Case& description, std::size_t reach);

  Channel channel_;
  Structures structures_;
  Columns columns_;
  std::int64_t threads_ = 1;

 private:
  struct Place {
    std::uint32_t reach = 0;
    CrossSection::Cursor cursor;
  };

  static void load_band(void* self, std::size_t point, double area);
  void forget_bands(std::size_t reach);

  std::vector<Place> places_;
  std::vector<std::size_t> reach_groups_{0};  ///< the first reach of each task, and the number of reaches
  std::vector<double> block_results_;
};

}  // namespace thalweg
