#include "solvers/diffusive_wave/forest.hpp"

#include <algorithm>

namespace thalweg::diffusive_wave {

Forest::Forest(const ReachTable& table, const ReachTree& tree) : cells(table.size()) {
  put_in_order(tree);
  for (auto at = tree.order.rbegin(); at != tree.order.rend(); ++at) {
    const std::uint32_t row = *at;
    const std::uint32_t below = tree.downstream[row];
    const double side_slope = table.side_slope.empty() ? 0 : table.side_slope[row];
    const double half_fall = table.slope[row] * table.length[row] / 2;
    Cell& cell = cells[cell_of_row[row]] = {.length = table.length[row],
                                            .width = table.width[row],
                                            .side_slope = side_slope,
                                            .bank_factor = 2 * std::sqrt(1 + side_slope * side_slope),
                                            .per_manning = 1 / table.manning[row],
                                            .bed = table.bed.empty() ? half_fall : table.bed[row],
                                            .drop = 2 * half_fall,
                                            .per_distance = 1 / table.length[row],
                                            .row = row};
    if (below == ReachTree::outlet) continue;
    const Cell& next = cells[cell.next = cell_of_row[below]];
    cell.drop =
        table.bed.empty() ? half_fall + table.slope[below] * table.length[below] / 2 : cell.bed - next.bed;
    cell.per_distance = 2 / (cell.length + next.length);
    if (table.bed.empty()) cell.bed = next.bed + cell.drop;
  }
}

/// A reach is of the trunk if its catchment is large, or it drains straight into such a one, or out of the
/// model. The others take a block of places for their catchment, and stand last in it, near those that they
/// meet.
void Forest::put_in_order(const ReachTree& tree) {
  constexpr std::uint32_t task_cells = 8192;
  const std::size_t size = tree.order.size();
  std::vector<std::uint32_t> catchment(size, 1);
  for (const std::uint32_t row : tree.order) {
    if (tree.downstream[row] != ReachTree::outlet) catchment[tree.downstream[row]] += catchment[row];
  }
  const auto of_trunk = [&](std::uint32_t row) {
    return tree.downstream[row] == ReachTree::outlet || catchment[tree.downstream[row]] > task_cells;
  };

  cell_of_row.resize(size);
  std::vector<std::uint32_t> free_above(size);  // the first place in a reach's block that is not yet given
  std::uint32_t given = 0;
  auto trunk = static_cast<std::uint32_t>(size);
  for (auto at = tree.order.rbegin(); at != tree.order.rend(); ++at) {
    const std::uint32_t row = *at;
    if (!of_trunk(row)) {
      std::uint32_t& next_free = free_above[tree.downstream[row]];
      free_above[row] = next_free;
      next_free += catchment[row];
      cell_of_row[row] = next_free - 1;
      continue;
    }
    cell_of_row[row] = --trunk;
    if (catchment[row] > task_cells) continue;
    free_above[row] = given;
    given += catchment[row] - 1;
    if (given - first_.back() >= task_cells) first_.push_back(given);
  }
  if (given > first_.back()) first_.push_back(given);
  first_.push_back(size);
}

}  // namespace thalweg::diffusive_wave
