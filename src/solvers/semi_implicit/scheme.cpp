// The scheme's state: laying it out, setting it, and deriving the rest from it.
#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/compensated_sum.hpp"
#include "numerics/flush_to_zero.hpp"
#include "solvers/semi_implicit/edges.hpp"
#include "solvers/semi_implicit/scheme.hpp"

namespace thalweg::semi_implicit {
namespace {

using namespace column;

constexpr double fastest_froude = 10;  // of water that is given a discharge

constexpr std::array<std::pair<std::string_view, Name>, 4> stored_columns{
    {{"volume", volume}, {"level", level}, {"level_rate", level_rate}, {"velocity", velocity}}};
constexpr std::array<std::pair<std::string_view, double Node::*>, 3> stored_members{
    {{"node_volume", &Node::volume}, {"node_level", &Node::level}, {"node_inflow", &Node::inflow}}};

}  // namespace

Scheme::Scheme(const Case& description, const Topology& topology)
    : WetPoints(description, topology, column::count),
      nodes_(description, channel_),
      taps_(grid()),
      links_(grid(), taps_),
      system_(make_system()),
      rationing_(grid()),
      lateral_flows_(description.laterals.size()) {
  for (std::size_t r = 0; r < grid().points.reaches(); ++r) {
    load_faces(r);
    load_losses(description, r);
  }
  for (const ReachEnd& end : grid().ends) columns_[interior][end.point] = 0;
  std::ranges::copy(columns_.all(interior), columns_[through]);
  for (const Barrier& barrier : grid().barriers)
    columns_[through][barrier.face] = columns_[through][barrier.face + 1] = 0;
  nodes_.find_slots(grid(), system_.matrix);
  taps_.find_slots(system_.matrix);
  links_.find_slots(system_.matrix);
}

LevelSystem Scheme::make_system() const {
  std::vector<GraphSystem::Edge> edges = grid().topology.reach_nodes;
  taps_.add_edges(edges);
  links_.add_edges(edges);
  return {GraphSystem(taps_.unknowns(), edges), std::vector<double>(taps_.unknowns())};
}

void Scheme::load_faces(std::size_t reach) {
  const NetworkGrid& net = grid();
  for (std::size_t i = net.points.first[reach]; i + 1 < net.points.first[reach + 1]; ++i) {
    // A face of no length borrows a little inertia from its neighbours.
    const double length = net.face_length[i];
    columns_[span][i] = length > 0 ? length : 0.1 * (net.owned_length(i) + net.owned_length(i + 1));
    columns_[drag][i] = channel_.gravity() * channel_.manning_squared(i) * length;
  }
}

void Scheme::load_losses(const Case& description, std::size_t reach) {
  const NetworkGrid& net = grid();
  const Reach& given = description.reaches[reach];
  const std::size_t first = net.points.first[reach];
  const std::size_t last = net.points.first[reach + 1] - 1;
  for (std::size_t i = first; i <= last; ++i) {
    const auto share = [&](const Series& zones, double otherwise) {
      return zones.given() ? mean_at_point(zones, net, i) : otherwise;
    };
    columns_[expansion_loss][i] = share(given.expansion_loss, description.network.expansion_loss);
    columns_[contraction_loss][i] = share(given.contraction_loss, description.network.contraction_loss);
    columns_[local_loss][i] = 0.5 * given.minor_loss * net.face_length[i] / (given.end() - given.start());
  }
  columns_[local_loss][first] += 0.5 * given.entrance_loss;
  columns_[local_loss][last - 1] += 0.5 * given.exit_loss;
}

void Scheme::evaluate_points() {
  nodes_.fill_ends(channel_, columns_);
  evaluate_sections();
  for (const ReachEnd& end : grid().ends) {
    if (hold_brink(channel_, end, columns_)) evaluate_section(end.point);
  }
}

void Scheme::evaluate_with_old_levels() {
  const FlushToZero as_in_a_step;
  evaluate_points();
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[interior][i] > 0) columns_[level][i] = columns_[old_level][i];
  }
  on_blocks(kernels_->evaluate_faces, true);
  if (columns_.size() > 0) deepest_ = std::ranges::max(columns_.all(depth));
  place_lateral_flows();
}

double Scheme::storage() const {
  CompensatedSum sum;
  for (std::size_t i = 0; i < columns_.size(); ++i) sum.add(columns_[interior][i] * columns_[volume][i]);
  for (const Node& node : nodes()) sum.add(node.volume);
  return sum.value();
}

void Scheme::set_levels(std::span<const double> levels, std::span<const double> node_levels) {
  std::ranges::copy(columns_.all(level), columns_[old_level]);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (std::isnan(levels[i])) continue;
    columns_[old_level][i] = std::max(levels[i], channel_.bed(i));
    columns_[volume][i] = volume_at_level(i, levels[i]);
  }
  for (std::size_t n = 0; n < grid().nodes(); ++n) {
    if (!node_levels.empty() && !std::isnan(node_levels[n])) {
      nodes_.set_level(channel_, n, node_levels[n]);
      continue;
    }
    if (levels.empty()) continue;
    bool changed = false;
    double mean = nodes()[n].level;  // a pool keeps what lies below its dry reaches
    int wet = 0;
    for (const ReachEnd& end : grid().ends_at(n)) {
      const double given = levels[end.point];
      changed = changed || !std::isnan(given);
      if (wet == 0) mean = std::min(mean, channel_.bed(end.point));
      if (given > channel_.bed(end.point)) mean = ++wet == 1 ? given : mean + (given - mean) / wet;
    }
    if (changed) nodes_.set_level(channel_, n, mean);
  }
  evaluate_with_old_levels();
  links_.follow_laws(linked_cells(), structures_);
}

void Scheme::pin_storages(const Case& description, bool pinned) {
  for (std::size_t s = 0; s < description.storages.size(); ++s) {
    Node& node = nodes_.all()[grid().topology.storage_node[s]];
    node.pinned = pinned && description.storages[s].initial_level && node.kind != Boundary::Kind::level;
  }
}

std::optional<std::size_t> Scheme::set_discharges(std::span<const double> discharges) {
  std::optional<std::size_t> too_thin;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (std::isnan(discharges[i]) || columns_[span][i] == 0) continue;
    const std::size_t upwind = discharges[i] > 0 ? i : i + 1;
    const double wet_depth = columns_[depth][upwind];
    const double wanted = wet_depth > dry_depth ? discharges[i] / columns_[area][upwind] : 0;
    const double fastest = fastest_froude * std::sqrt(channel_.gravity() * wet_depth);
    if (std::abs(wanted) > fastest) too_thin = i;
    columns_[velocity][i] = std::clamp(wanted, -fastest, fastest);
  }
  std::ranges::copy(columns_.all(level), columns_[old_level]);
  evaluate_with_old_levels();
  return too_thin;
}

void Scheme::forget_trend(const Case& description, double time) {
  std::ranges::fill(columns_.all(level_rate), 0);
  for (Node& node : nodes_.all()) node.level_rate = 0;
  links_.follow_laws(linked_cells(), structures_);
  note_flows(description, time, 0);
}

void Scheme::update_roughness(const Case& description, std::size_t reach) {
  reload_sections(description, reach);
  load_faces(reach);
  roughness_changed_ = true;
}

void Scheme::take_up_roughness() {
  if (!std::exchange(roughness_changed_, false)) return;
  nodes_.reload();
  std::ranges::copy(columns_.all(level), columns_[old_level]);
  evaluate_with_old_levels();
}

void Scheme::save(State& state) const {
  for (const auto& [name, stored] : stored_columns) state.put(name, columns_.all(stored));
  for (const auto& [name, member] : stored_members) {
    std::ranges::transform(nodes(), state.make(name, nodes().size()).begin(), member);
  }
  state.put("lateral_flow", lateral_flows_);
  if (nodes_.any_pool())
    std::ranges::transform(nodes(), state.make("node_level_rate", nodes().size()).begin(), &Node::level_rate);
  if (!links().empty())
    std::ranges::transform(links(), state.make("link_discharge", links().size()).begin(),
                           &LinkFlow::discharge);
  structures_.save(state);
}

void Scheme::restore(const State& state) {
  for (const auto& entry : stored_columns) state.get(entry.first, columns_.size());
  for (const auto& entry : stored_members) state.get(entry.first, nodes().size());
  const auto negative = [](double value) { return value < 0; };
  if (std::ranges::any_of(state.get("volume", columns_.size()), negative) ||
      std::ranges::any_of(state.get("node_volume", nodes().size()), negative)) {
    fail(Status::input, "the state holds a negative volume");
  }
  // Laterals are no part of the geometry: the state may come from a case with others.
  const auto stored_flows = state.arrays().find("lateral_flow");
  const bool same_laterals =
      stored_flows != state.arrays().end() && stored_flows->second.size() == lateral_flows_.size();
  const std::span<const double> flows =
      same_laterals ? state.get("lateral_flow", lateral_flows_.size()) : std::span<const double>();
  const auto rates =
      nodes_.any_pool() ? state.get("node_level_rate", nodes().size()) : std::span<const double>();
  const auto passing =
      links().empty() ? std::span<const double>() : state.get("link_discharge", links().size());
  structures_.restore(state);

  for (const auto& [name, stored] : stored_columns) {
    std::ranges::copy(state.get(name, columns_.size()), columns_[stored == level ? Name{old_level} : stored]);
  }
  for (const auto& [name, member] : stored_members) {
    const std::span<const double> values = state.get(name, nodes().size());
    for (std::size_t n = 0; n < values.size(); ++n) nodes_.all()[n].*member = values[n];
  }
  for (Node& node : nodes_.all()) node.level = std::max(node.level, node.bed);  // a sill may have been raised
  for (std::size_t n = 0; n < rates.size(); ++n) nodes_.all()[n].level_rate = rates[n];
  for (std::size_t k = 0; k < passing.size(); ++k) links_.all()[k].discharge = passing[k];
  std::ranges::copy(flows, lateral_flows_.begin());
  evaluate_with_old_levels();
}

}  // namespace thalweg::semi_implicit
