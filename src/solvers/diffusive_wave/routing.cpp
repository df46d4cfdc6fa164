#include "solvers/diffusive_wave/routing.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "numerics/cube_root.hpp"
#include "numerics/root.hpp"

namespace thalweg::diffusive_wave {
namespace {

constexpr double level_slope =
    1e-7;  // below it the discharge is linear in the slope, so that still water is stable

struct Flow {
  double value = 0;
  double by_depth = 0;
  double by_next = 0;
};

/// The water over the sill at a cell's end.
struct Sill {
  double area = 0;
  double width = 0;
  double radius = 0;
  double slope = 0;
  double per_root_slope = 0;
};

[[gnu::always_inline]] inline Sill sill_of(const Cell& cell, double depth, double next_depth) {
  const bool outlet = cell.next == ReachTree::outlet;
  const double fall = outlet ? cell.drop : cell.drop + depth - next_depth;
  const double over_sill = std::max(depth + cell.drop, outlet ? 0 : next_depth) - std::max(cell.drop, 0.0);
  if (over_sill <= 0) return {};
  const double area = cell.area_at(over_sill);
  const double slope = fall * cell.per_distance;
  return {area, cell.width_at(over_sill), area / (cell.width + cell.bank_factor * over_sill), slope,
          1 / std::sqrt(std::abs(slope) + level_slope)};
}

/// K = A R^(2/3) / n,  where `power` is R^(2/3).  The root's own derivative, Q / 2S, would throw an iterate
/// from one side of level water to the other. A steeper one shrinks that error by more than half each time,
/// and costs little where the bed sets the slope.
[[gnu::always_inline]] inline Flow flow_over(const Cell& cell, const Sill& sill, double power) {
  constexpr double root_derivative = 0.7;
  const double scale = cell.per_manning * power * sill.per_root_slope;
  const double by_sill =
      scale * sill.slope * (5 * sill.width - 2 * sill.radius * cell.bank_factor) * (1.0 / 3);
  const double by_fall =
      cell.next == ReachTree::outlet ? 0 : root_derivative * scale * sill.area * cell.per_distance;
  return {scale * sill.area * sill.slope, by_fall + std::max(by_sill, 0.0),
          -by_fall + std::min(by_sill, 0.0)};
}

Flow flow_out_of(const Cell& cell, double depth, double next_depth) {
  const Sill sill = sill_of(cell, depth, next_depth);
  return flow_over(cell, sill, two_thirds_power(sill.radius));
}

constexpr std::size_t batch = 32;

/// The same for the cells from `first` on, one part at a time, so that the processor overlaps their waits.
template <typename DepthOf>
void find_flows(std::span<const Cell> cells, std::size_t first, const DepthOf& depth_of,
                std::span<Flow> flows) {
  std::array<Sill, batch> sills;
  std::array<double, batch> powers;
  for (std::size_t k = 0; k < cells.size(); ++k)
    sills[k] = sill_of(cells[k], depth_of(first + k), depth_of(cells[k].next));
  for (std::size_t k = 0; k < cells.size(); ++k) powers[k] = two_thirds_power(sills[k].radius);
  for (std::size_t k = 0; k < cells.size(); ++k) flows[k] = flow_over(cells[k], sills[k], powers[k]);
}

}  // namespace

Routing::Routing(std::shared_ptr<const Forest> forest)
    : volume(forest->cells.size()),
      discharge(volume),
      inflow(volume),
      forest_(std::move(forest)),
      rows_(volume.size()),
      verdicts_(forest_->parts()) {}

void Routing::settle(std::int64_t threads) {
  const std::vector<Cell>& cells = forest_->cells;
  discharge = inflow;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].next != ReachTree::outlet) discharge[cells[i].next] += discharge[i];
  }
  forest_->upstream(threads, [&](std::size_t /*part*/, std::size_t begin, std::size_t end) {
    for (std::size_t i = end; i-- > begin;) {
      const Cell& cell = cells[i];
      const double next_depth = cell.next == ReachTree::outlet ? 0 : rows_[cell.next].depth;
      const auto excess = [&](double depth) {
        return flow_out_of(cell, depth, next_depth).value - discharge[i];
      };
      // A hollow that nothing runs into is dry, unless the water below stands in it.
      const double level_with_next = std::max(next_depth - cell.drop, 0.0);
      rows_[i].depth = discharge[i] > 0 ? rising_root(excess, level_with_next, 0.5, 1e-12)
                       : next_depth > 0 ? level_with_next
                                        : 0;
      volume[i] = cell.length * cell.area_at(rows_[i].depth);
    }
  });
}

void Routing::find_discharges() {
  const std::vector<Cell>& cells = forest_->cells;
  for (std::size_t i = cells.size(); i-- > 0;) {
    rows_[i].depth = cells[i].depth_holding(volume[i]);
    discharge[i] = flow_out_of(cells[i], rows_[i].depth,
                               cells[i].next == ReachTree::outlet ? 0 : rows_[cells[i].next].depth)
                       .value;
  }
}

void Routing::eliminate(std::size_t begin, std::size_t end, double dt) {
  std::array<Flow, batch> flows;
  for (std::size_t i = begin; i < end; ++i) {
    const std::size_t k = (i - begin) % batch;
    if (k == 0) {
      const auto depth_of = [&](std::size_t cell) {
        return cell == ReachTree::outlet ? 0 : rows_[cell].depth;
      };
      find_flows(std::span(forest_->cells).subspan(i, std::min(batch, end - i)), i, depth_of, flows);
    }
    const Cell& cell = forest_->cells[i];
    Row& row = rows_[i];
    Row* const next = cell.next == ReachTree::outlet ? nullptr : &rows_[cell.next];
    const Flow& flow = flows[k];
    const double per_diagonal =
        1 / (row.diagonal + cell.length * cell.width_at(row.depth) + dt * flow.by_depth);
    row.change =
        (row.change + volume[i] - cell.length * cell.area_at(row.depth) + dt * (inflow[i] - flow.value)) *
        per_diagonal;
    row.change_by_next = -dt * flow.by_next * per_diagonal;
    row.flow = flow.value + flow.by_depth * row.change;
    row.flow_by_next = flow.by_next + flow.by_depth * row.change_by_next;
    if (next == nullptr) continue;
    next->change += dt * row.flow;
    next->diagonal -= dt * row.flow_by_next;
  }
}

/// Leaves each change in `change_by_next`, and the row ready to gather again.
Routing::Verdict Routing::substitute(std::size_t begin, std::size_t end) {
  constexpr double depth_share = 0.02;
  constexpr double negligible_depth = 1e-3;
  constexpr double least_kept = 0.1;
  Verdict verdict;
  for (std::size_t i = end; i-- > begin;) {
    const std::uint32_t next = forest_->cells[i].next;
    const double next_change = next == ReachTree::outlet ? 0 : rows_[next].change_by_next;
    Row& row = rows_[i];
    const double change = row.change_by_next = row.change + row.change_by_next * next_change;
    row.flow += row.flow_by_next * next_change;
    const double allowed = depth_share * row.depth + negligible_depth;
    if (!(std::abs(change) <= verdict.score * allowed))
      verdict = {std::isfinite(change) ? std::abs(change) / allowed : std::numeric_limits<double>::max(), i};
    row.depth = std::max(row.depth + change, least_kept * row.depth);
    row.diagonal = row.change = 0;
  }
  return verdict;
}

/// Leaves the new volumes in `change`. A cell gives no more than it has, and if those above it have overdrawn
/// it, it draws on the next. An outlet cannot.
Routing::Verdict Routing::pass_water(std::size_t begin, std::size_t end, double dt) {
  Verdict verdict;
  for (std::size_t i = begin; i < end; ++i) {
    Row& row = rows_[i];
    const std::uint32_t next = forest_->cells[i].next;
    const double held = row.change + volume[i] + dt * inflow[i];
    const double passed =
        std::min(next == ReachTree::outlet ? std::max(dt * row.flow, 0.0) : dt * row.flow, held);
    row.flow = passed / dt;
    row.change = held - passed;
    if (next != ReachTree::outlet) {
      rows_[next].change += passed;
    } else if (passed >= 0) {
      verdict.outflow.add(row.flow);
    } else {
      verdict = {std::numeric_limits<double>::max(), i};
    }
  }
  return verdict;
}

const Routing::Verdict& Routing::worst() const {
  return *std::ranges::max_element(verdicts_, {}, &Verdict::score);
}

Routing::Attempt Routing::advance(std::int64_t threads, double dt) {
  constexpr std::int64_t most_iterations = 25;
  const Forest& forest = *forest_;
  forest.downstream(threads, [&](std::size_t /*part*/, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) rows_[i] = {.depth = forest.cells[i].depth_holding(volume[i])};
  });
  Attempt attempt;
  do {
    forest.downstream(threads, [&](std::size_t /*part*/, std::size_t begin, std::size_t end) {
      eliminate(begin, end, dt);
    });
    forest.upstream(threads, [&](std::size_t part, std::size_t begin, std::size_t end) {
      verdicts_[part] = substitute(begin, end);
    });
  } while (++attempt.iterations < most_iterations && worst().score > 1);
  if (worst().score <= 1)
    forest.downstream(threads, [&](std::size_t part, std::size_t begin, std::size_t end) {
      verdicts_[part] = pass_water(begin, end, dt);
    });
  if (worst().score > 1) return {attempt.iterations, worst().cell};

  forest.downstream(threads, [&](std::size_t /*part*/, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      volume[i] = rows_[i].change;
      discharge[i] = rows_[i].flow;
    }
  });
  for (const Verdict& verdict : verdicts_) attempt.outflow += verdict.outflow.value();
  return attempt;
}

}  // namespace thalweg::diffusive_wave
