#include "case/check_basin.hpp"

#include <algorithm>

#include "case/options.hpp"

namespace thalweg {
namespace {

void check_basin_start(const Case& description) {
  const Case::Initial& initial = description.initial;
  if (!initial.restart.empty()) return;
  if (has_network(description)) return;  // [initial] is the network's, and the basin takes what it can of it
  if (initial.steady.value_or(false)) {
    fail(Status::unsupported, "{}a basin has no steady start: give initial.level, and let the flow settle",
         description.origin.prefix());
  }
  const InitialWater& water = initial.water;
  for (const Series* surface : {&water.level, &water.depth}) {
    if (surface->x.empty()) continue;
    refuse(surface->origin,
           "a basin starts from a number or a table of x, y and level, not a profile over chainage");
  }
  if (std::ranges::any_of(water.discharge.y, [](double discharge) { return discharge != 0; })) {
    refuse(water.discharge.origin,
           "a basin takes no initial.discharge: give basin.initial.velocity_x and velocity_y");
  }
  const Basin::Initial& own = description.basin.initial;
  const auto sets_level = [](const Boundary& boundary) { return boundary.kind() == Boundary::Kind::level; };
  if (!own.level.given() && !own.depth.given() && !water.level.given() && !water.depth.given() &&
      std::ranges::none_of(description.boundaries, sets_level) &&
      !has_word(coupled_methods, description.solver.method)) {
    refuse(description.origin, "the basin has no water to start with: give initial.level or initial.depth");
  }
}

}  // namespace

bool has_network(const Case& description) {
  const auto joins_nodes = [](const Structure& structure) { return !structure.from.empty(); };
  return !description.reaches.empty() || !description.storages.empty() ||
         std::ranges::any_of(description.structures, joins_nodes);
}

std::vector<std::string> methods_at_work(const Case& description) {
  const std::string& method = description.solver.method;
  if (description.network.table && method == Case::Solver().method) return {"diffusive-wave"};
  if (!description.basin.given() || !has_word(coupled_methods, method)) return {method};
  return words_of(has_network(description) ? coupled_methods : "finite-volume");
}

void check_domain(const Case& description) {
  const bool network = has_network(description);
  const bool basin = description.basin.given();
  const std::string& method = description.solver.method;
  constexpr std::string_view keys = "basin.mesh, basin.raster or basin.outline";
  if (!basin && has_word(basin_methods, method))
    refuse(description.origin, "the method '{}' needs a basin: give {}", method, keys);
  if (method == "diffusive-wave") refuse(description.origin, "the method '{}' needs a network.table", method);
  if (!network && !basin) refuse(description.origin, "the model has no reach, and no {}", keys);
  if (basin && !has_word(coupled_methods, method) && (network || !has_word(basin_methods, method))) {
    fail(Status::unsupported, "{}the method '{}' cannot take a basin{}: leave solver.method out",
         description.origin.prefix(), method, network ? " together with a network" : "");
  }
}

void check_basin(const Case& description, Log& log) {
  const Basin& basin = description.basin;
  if (basin.points.given() && !basin.outline)
    refuse(basin.points.data->origin, "basin.points needs basin.outline: a mesh has its own points");
  if (!basin.manning.given() && !basin.chezy.given() && !basin.drag.given() &&
      !basin.linear_friction.given()) {
    refuse(description.origin,
           "the basin has no friction: give basin.manning, chezy, drag or linear_friction (0 for none)");
  }
  if (basin.manning.given() && std::ranges::max(basin.manning.data->values) > 1) {
    log.warn("{}basin.manning reaches {}; if that is Strickler's K, give 1/K",
             basin.manning.data->origin.prefix(), std::ranges::max(basin.manning.data->values));
  }
  check_basin_start(description);
}

void check_boundary_place(const Boundary& boundary, bool in_basin) {
  const bool corrected = boundary.time_correction.given() || boundary.height_correction.given();
  if (!in_basin && (corrected || !boundary.line.empty())) {
    refuse(boundary.origin,
           "boundary '{}' is at a node of the network; line, time_correction and height_correction are for a "
           "basin's shore",
           boundary.at);
  }
  if (corrected && boundary.kind() != Boundary::Kind::level)
    refuse(boundary.origin, "boundary '{}' has a correction, but no level to correct", boundary.at);
}

}  // namespace thalweg
