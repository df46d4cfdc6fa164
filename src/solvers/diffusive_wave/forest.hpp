#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "case/reach_tree.hpp"
#include "core/parallel.hpp"

namespace thalweg::diffusive_wave {

struct Cell {
  double length = 0;
  double width = 0;
  double side_slope = 0;
  double bank_factor = 0;  ///< the wetted perimeter for each metre of depth
  double per_manning = 0;
  double bed = 0;
  double drop = 0;          ///< of the bed, to the next cell
  double per_distance = 0;  ///< between their middles
  std::uint32_t next = ReachTree::outlet;
  std::uint32_t row = 0;  ///< in the table

  double area_at(double depth) const { return (width + side_slope * depth) * depth; }
  double width_at(double depth) const { return width + 2 * side_slope * depth; }
  double depth_holding(double volume) const {
    const double area = volume / length;
    return 2 * area / (width + std::sqrt(width * width + 4 * side_slope * area));
  }
};

/// The reaches in an order in which each follows all that drain into it. First come the tasks, which hold
/// whole catchments above some reaches and so share nothing; then the trunk, which holds the rest.
class Forest {
 public:
  Forest(const ReachTable& table, const ReachTree& tree);

  std::vector<Cell> cells;
  std::vector<std::uint32_t> cell_of_row;

  std::size_t parts() const { return first_.size() - 1; }

  /// These call work(part, begin, end) for each task and the trunk, which is the last part.
  template <typename Work>
  void downstream(std::int64_t threads, const Work& work) const {
    on_tasks(threads, work);
    work(parts() - 1, first_[parts() - 1], cells.size());
  }
  template <typename Work>
  void upstream(std::int64_t threads, const Work& work) const {
    work(parts() - 1, first_[parts() - 1], cells.size());
    on_tasks(threads, work);
  }

 private:
  template <typename Work>
  void on_tasks(std::int64_t threads, const Work& work) const {
    parallel_jobs(threads, parts() - 1,
                  [&](std::size_t task) { work(task, first_[task], first_[task + 1]); });
  }
  void put_in_order(const ReachTree& tree);

  std::vector<std::size_t> first_{0};  ///< of each part, and one more
};

}  // namespace thalweg::diffusive_wave
