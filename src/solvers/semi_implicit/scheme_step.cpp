// One step of the scheme.
#include <algorithm>
#include <cmath>

#include "numerics/pentadiagonal.hpp"
#include "solvers/semi_implicit/edges.hpp"
#include "solvers/semi_implicit/scheme.hpp"

namespace thalweg::semi_implicit {

using namespace column;

Scheme::Outcome Scheme::attempt(const Case& description, Stage stage) {
  constexpr int most_iterations = 20;  // a wetting front gains one cell in each
  constexpr double hopeless = 1e100;
  threads_ = description.solver.threads;
  stage.tapped = taps_.any();
  Outcome outcome;
  if (!begin_step(description, stage)) return outcome;

  Worst first;
  for (stage.first_iteration = true; outcome.iterations < most_iterations; stage.first_iteration = false) {
    ++outcome.iterations;
    const double overdraft = solve(description, stage);
    const double change = on_blocks(kernels_->update_velocities, stage);
    if (change == 0 && nothing_moves()) return {true, outcome.iterations};  // still water keeps its bits
    Worst worst = locate_worst(change, nodes_.score_change(channel_));
    if (stage.first_iteration) first = worst;
    // Once the iteration runs away, its worst place is any: the trouble is where it began.
    outcome.point = worst.score > first.score ? first.point : worst.point;
    if (worst.score > hopeless) break;
    if (worst.score > 1) {
      advance(least_kept);
    } else {
      if (overdraft > 0 && !rationing_.apply(linked_cells(), links_.all(), next_volume, &Node::next_volume))
        break;
      advance(0);
      worst = locate_worst(on_blocks(kernels_->score_linearity), nodes_.score_linearity(channel_));
      if (worst.score <= 1) worst = links_.score_laws(linked_cells(), structures_, outcome.iterations);
      outcome.point = worst.point;
      outcome.converged = worst.score <= 1;
      if (outcome.converged) break;
    }
    if (outcome.iterations > 2 || channel_.has_conduits()) curb_overshoots();
    on_blocks(kernels_->evaluate_faces, false);
  }
  return outcome;
}

bool Scheme::begin_step(const Case& description, const Stage& stage) {
  spread_laterals(description, stage);
  double overdraft = on_blocks(kernels_->begin_step, stage);
  overdraft = std::max(overdraft, nodes_.begin_step(description, channel_, stage, columns_));
  overdraft = std::max(overdraft, links_.begin_step(linked_cells(), structures_, stage));
  dilute_at_taps(stage);
  taps_.keep_bases(columns_);
  if (overdraft <= 0) return true;

  // Where the explicit share of an outflow would empty a cell, more of that outflow is made implicit.
  if (!rationing_.apply(linked_cells(), links_.all(), base_volume, &Node::base_volume)) return false;
  taps_.keep_bases(columns_);
  links_.take_rations(stage);
  const double old_duration = (1 - stage.theta) * stage.dt;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const double flow = columns_[discharge][i];
    if (columns_[transfer][i] != old_duration * flow)
      columns_[new_duration][i] = stage.dt - columns_[transfer][i] / flow;
  }
  for (Node& node : nodes_.all()) {
    if (node.outflow != node.old_outflow) node.outflow_duration = stage.dt + node.outflow / node.inflow;
    node.old_outflow = node.outflow;
  }
  return true;
}

double Scheme::solve(const Case& description, const Stage& stage) {
  Columns& at = columns_;
  taps_.reset_bases(at);
  on_blocks(kernels_->linearise_continuity);
  taps_.withhold_gains(at);
  linearise_ends(channel_, at);
  on_blocks(kernels_->linearise_momentum, stage);
  linearise_structures(channel_, structures_, at);

  const Pentadiagonal system{{at[far_lower], at[lower], at[diagonal], at[upper], at[far_upper]},
                             {at[correction], at[correction_by_from], at[correction_by_to]}};
  const std::vector<std::size_t>& first = grid().points.first;
  on_reach_groups([&](std::size_t begin, std::size_t end) {
    const auto rows_of = [&](std::size_t reach) {
      return reach < end && !taps_.on_reach(reach) ? RowRange{first[reach], first[reach + 1] - 1}
                                                   : RowRange{};
    };
    for (std::size_t reach = begin; reach < end; reach += 2)
      thalweg::solve(system, rows_of(reach), rows_of(reach + 1));
  });
  system_.matrix.clear();
  taps_.assemble(nodes(), at, system_);
  nodes_.linearise_ports(stage);
  nodes_.assemble(description, channel_, at, system_);
  links_.assemble(linked_cells(), structures_, stage, system_);
  system_.matrix.solve(system_.side);
  taps_.take_solution(system_, at);

  const auto [own, by_from, by_to] = system.sides;
  on_reaches([&, own = own, by_from = by_from, by_to = by_to](std::size_t reach) {
    const double from_rise = system_.side[grid().topology.reach_nodes[reach][0]];
    const double to_rise = system_.side[grid().topology.reach_nodes[reach][1]];
    for (std::size_t i = first[reach], end = first[reach + 1] - 1; i < end; ++i)
      own[i] += by_from[i] * from_rise + by_to[i] * to_rise;
  });
  on_blocks(kernels_->update_transfers);
  double overdraft = nodes_.update_volumes(channel_, system_, at);
  overdraft = std::max(overdraft, links_.update_volumes(linked_cells(), system_));
  return std::max(overdraft, on_blocks(kernels_->update_volumes));
}

bool Scheme::nothing_moves() const {
  const auto still = [](const Node& node) {
    return node.next_volume == node.volume && node.predicted_level == node.level;
  };
  return std::ranges::all_of(nodes(), still) &&
         std::ranges::equal(columns_.all(next_volume), columns_.all(volume));
}

void Scheme::advance(double kept) {
  on_blocks(kernels_->advance_volumes, kept);
  nodes_.advance(channel_, kept);
  evaluate_points();
}

// A change of volume worked out on a wide surface, such as a filling floodplain, moves the level much too far
// if it ends in a narrow one, as above the crown of a conduit. The level that was aimed at is then the better
// iterate.
void Scheme::curb_overshoots() {
  const auto overshot = [](double reached, double aimed, double change) {
    return change != 0 && (change > 0 ? reached - aimed : aimed - reached) > negligible_depth;
  };
  bool any = false;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const double aimed = columns_[predicted_level][i];
    if (columns_[interior][i] == 0 || aimed <= columns_[bed][i] ||
        !overshot(columns_[level][i], aimed, columns_[volume_change][i]))
      continue;
    columns_[volume][i] = volume_at_level(i, aimed);
    any = true;
  }
  for (std::size_t n = 0; n < nodes().size(); ++n) {
    if (!overshot(nodes()[n].level, nodes()[n].predicted_level, nodes()[n].rise)) continue;
    nodes_.set_level(channel_, n, nodes()[n].predicted_level);
    any = true;
  }
  if (any) evaluate_points();
}

bool Scheme::crossed_a_crown() const {
  if (!channel_.has_conduits()) return false;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const auto full = [&](Name at) { return channel_.runs_full(i, columns_[at][i] - columns_[bed][i]); };
    if (full(level) != full(old_level)) return true;
  }
  return false;
}

Worst Scheme::locate_worst(double score_at_points, const Worst& at_nodes) const {
  return at_nodes.score >= score_at_points ? at_nodes : locate(score_at_points);
}

Worst Scheme::score_accuracy(const Stage& stage, const Accuracy& accuracy) {
  const double at_points = on_blocks(kernels_->score_accuracy, stage, accuracy);
  const Worst at_pools = nodes_.score_accuracy(channel_, stage, accuracy);
  return at_pools.score > at_points ? at_pools : locate(at_points);
}

void Scheme::commit(const Case& description, const Stage& stage) {
  on_blocks(kernels_->evaluate_faces, true);
  deepest_ = on_blocks(kernels_->end_step, stage);
  nodes_.commit(stage);
  links_.commit();
  note_port_speeds();
  note_flows(description, stage.end, stage.dt);
}

void Scheme::roll_back() {
  std::ranges::copy(columns_.all(old_volume), columns_[volume]);
  std::copy_n(columns_[old_velocity], columns_.padded_size(), columns_[velocity]);
  nodes_.roll_back();
  links_.roll_back();
  evaluate_with_old_levels();
}

}  // namespace thalweg::semi_implicit
