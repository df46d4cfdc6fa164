#include "case/validate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "case/access.hpp"
#include "case/check_basin.hpp"
#include "case/check_forcing.hpp"
#include "case/check_forecast.hpp"
#include "case/check_links.hpp"
#include "case/check_nodes.hpp"
#include "case/check_reach.hpp"
#include "case/check_structure.hpp"
#include "case/items.hpp"
#include "case/parameters.hpp"
#include "case/slots.hpp"

namespace thalweg {
namespace {

constexpr double most_cells = 2e7;

/// Every value alone, as the option table describes it.
void check_options(const Case& description) {
  const std::vector<std::string> methods = methods_at_work(description);
  for (const Option& option : all_options()) {
    const Scope scope = option.place.scope;
    // Missing roughness has a message of its own.
    const bool required = option.fallback == "required" && option.type != OptionType::zones;
    // Another method's key may only have its default.
    const bool taken = option.methods.empty() || std::ranges::any_of(methods, [&](const std::string& method) {
                         return has_word(option.methods, method);
                       });
    for (std::size_t item = 0; item < item_count(description, scope); ++item) {
      const Key key{&option, item};
      const Origin& origin = item_origin(description, scope, item);
      check_stored(description, key);
      if (!is_set(description, key)) {
        if (required) refuse(origin, "{} is required", full_name(description, key));
        continue;
      }
      if (!taken && !is_off(description, key) &&
          get_text(description, key) != get_text(default_case(), {&option})) {
        fail(Status::unsupported, "{}the method '{}' does not take {}", origin.prefix(), methods.front(),
             full_name(description, key));
      }
      if (!is_off(description, key)) check_alone(description, key, origin);
    }
  }
}

void check_cell_count(const Case& description) {
  double total = 0;
  double most = 0;
  const Reach* finest = nullptr;
  for (const Reach& reach : description.reaches) {
    const double cells = std::ceil((reach.end() - reach.start()) / description.spacing_of(reach));
    total += cells;
    if (finest == nullptr || cells > most) std::tie(most, finest) = std::pair(cells, &reach);
  }
  if (finest == nullptr || total <= most_cells) return;
  refuse(finest->spacing ? finest->origin : description.origin,
         "the spacing asks for {:.3g} cells, and the limit is {:.0f}; reach '{}' has the most, at a spacing "
         "of {} m",
         total, most_cells, finest->id, description.spacing_of(*finest));
}

void check_boundaries(const Case& description, const Topology& topology) {
  for (std::size_t i = 0; i < description.boundaries.size(); ++i) {
    const Boundary& boundary = description.boundaries[i];
    const std::size_t node = topology.boundary_node[i];
    check_boundary_place(boundary, node == Topology::in_basin);
    if (boundary.kind() == Boundary::Kind::level && !boundary.level.given() && boundary.tide.empty()) {
      refuse(boundary.origin,
             "boundary '{}' has no condition: give it a level, discharge, rating, normal_depth, "
             "incident_level or absorbing",
             boundary.at);
    }
  }
}

template <typename Item>
void check_place(const Item& item, Scope scope, std::optional<double> chainage, const Reach& reach) {
  if (!chainage || lies_on(reach, *chainage)) return;
  refuse(item.origin, "{} '{}': chainage {} is outside reach '{}', which runs from {} to {}",
         scope_name(scope), item.id, *chainage, reach.id, reach.start(), reach.end());
}

/// A station or a lateral stands on a reach, at a node, or in the basin.
template <typename Item>
void check_whereabouts(const Case& description, const Item& item, Scope scope) {
  const auto require = [&](bool given, std::string_view key) {
    if (!given) refuse(item.origin, "{}.{}.{} is required", scope_name(scope), item.id, key);
  };
  if (!description.basin.given() && (item.x || item.y))
    refuse(item.origin, "{} '{}' has x or y, but the model has no basin", scope_name(scope), item.id);
  if (!item.node.empty()) return;
  if (item.x || item.y || (description.basin.given() && !has_network(description))) {
    require(item.x.has_value(), "x");
    require(item.y.has_value(), "y");
  } else {
    require(!item.reach.empty(), description.reaches.empty() ? "node" : "reach");
    require(item.chainage || scope == Scope::lateral, "chainage");
  }
}

void check_places(const Case& description, const Topology& topology) {
  for (std::size_t i = 0; i < description.structures.size(); ++i) {
    const Structure& structure = description.structures[i];
    if (structure.reach.empty()) continue;
    check_place(structure, Scope::structure, structure.chainage,
                description.reaches[topology.structure_reach[i]]);
  }
  for (std::size_t i = 0; i < description.laterals.size(); ++i) {
    const Lateral& lateral = description.laterals[i];
    if (lateral.reach.empty()) continue;
    const Reach& reach = description.reaches[topology.lateral_reach[i]];
    for (const auto& place : {lateral.chainage, lateral.start, lateral.end}) {
      check_place(lateral, Scope::lateral, place, reach);
    }
    const double start = lateral.start.value_or(reach.start());
    const double end = lateral.end.value_or(reach.end());
    if (start >= end) {
      refuse(lateral.origin,
             "lateral '{}' must end beyond its start, but runs from chainage {} to {}; an inflow at a "
             "point has a 'chainage'",
             lateral.id, start, end);
    }
  }
  for (std::size_t i = 0; i < description.stations.size(); ++i) {
    const Station& station = description.stations[i];
    if (station.reach.empty()) continue;
    check_place(station, Scope::station, station.chainage, description.reaches[topology.station_reach[i]]);
  }
}

bool has_surface(const InitialWater& water) { return water.level.given() || water.depth.given(); }
bool has_any(const InitialWater& water) { return has_surface(water) || water.discharge.given(); }

void check_initial_water(const Case& description, Log& log) {
  const Case::Initial& initial = description.initial;
  if (!initial.restart.empty() || description.reaches.empty()) return;
  for (const SolitaryWave& wave : initial.solitary) {
    const Reach& reach = description.reaches.front();
    if (description.reaches.size() > 1 || description.starts_steady()) {
      refuse(description.origin,
             "initial.solitary needs a single reach, and an initial.level or initial.depth to stand on");
    }
    if (wave.chainage < reach.start() || wave.chainage > reach.end()) {
      refuse(description.origin, "initial.solitary has a crest at chainage {}, outside reach '{}' ({} to {})",
             wave.chainage, reach.id, reach.start(), reach.end());
    }
  }
  const bool on_reaches = std::ranges::any_of(description.reaches, has_any, &Reach::initial);
  if (description.starts_steady()) {
    if (on_reaches)
      log.warn("{}the start is steady, so the initial water of reaches is not used",
               description.origin.prefix());
    return;
  }
  for (const Reach& reach : description.reaches) {
    const InitialWater& surface = has_surface(reach.initial) ? reach.initial : initial.water;
    const InitialWater& flow = reach.initial.discharge.given() ? reach.initial : initial.water;
    if (!has_surface(surface)) {
      refuse(reach.origin,
             "reach '{}' has no water to start with: give initial.level or initial.depth, or "
             "initial.steady = true",
             reach.id);
    }
    check_profile(reach, surface.level, "initial.level");
    check_profile(reach, surface.depth, "initial.depth");
    check_profile(reach, flow.discharge, "initial.discharge");
  }
}

void warn_of_strickler(const Case& description, Log& log) {
  for (const Reach& reach : description.reaches) {
    const double roughest = std::ranges::max(reach.manning.y);
    if (roughest <= 1) continue;
    log.warn("{}reach '{}' has a Manning's n of {}; if that is Strickler's K, give 1/K",
             reach.manning.origin.prefix(), reach.id, roughest);
    return;
  }
}

void straighten_overhangs(Case& description, Log& log) {
  std::size_t moved = 0;
  double furthest = 0;
  std::string where;
  for (Reach& reach : description.reaches) {
    for (Section& section : reach.sections) {
      for (std::size_t i = 1; i < section.points.size(); ++i) {
        const double overhang = section.points[i - 1].offset - section.points[i].offset;
        if (overhang <= 0) continue;
        section.points[i].offset = section.points[i - 1].offset;
        ++moved;
        if (overhang <= furthest) continue;
        furthest = overhang;
        where = fmt::format("{}reach '{}': the section at chainage {}", section.origin.prefix(), reach.id,
                            section.chainage);
      }
    }
  }
  if (moved == 0) return;
  log.warn("{} overhangs by {:.2g} m; it and any smaller overhangs are made vertical (points moved: {})",
           where, furthest, moved);
}

/// What is checked whatever the water is in.
void check_time_and_forecast(const Case& description, double from, Log& log) {
  check_forcing(description, from, log);
  for (const Parameter& parameter : description.parameters) check_parameter(description, parameter);
  check_forecast(description);
}

}  // namespace

Topology validate(const Case& description, double from, Log& log) {
  for (const Scope scope : item_scopes) check_names(description, scope);
  if (description.network.table) {
    check_options(description);
    check_time_and_forecast(description, from, log);
    return connect_table(description, from, log);
  }
  if (description.basin.given()) check_domain(description);  // before the keys of its methods
  check_lines_have_a_basin(description);
  check_options(description);
  check_domain(description);
  for (const Station& station : description.stations) {
    if (station.line.empty() || station.x || station.y)
      check_whereabouts(description, station, Scope::station);
  }
  for (const Lateral& lateral : description.laterals) check_whereabouts(description, lateral, Scope::lateral);
  for (const Reach& reach : description.reaches) {
    check_geometry(reach);
    check_method_takes(description, reach);
    check_roughness(description, reach);
  }
  for (const Structure& structure : description.structures) check_structure(description, structure);
  for (const Storage& storage : description.storages) check_storage(storage);
  check_method_takes_nodes(description);
  check_cell_count(description);
  Topology topology = connect(description);
  check_boundaries(description, topology);
  check_links(description, topology);
  check_nodes(description, topology);
  check_places(description, topology);
  check_initial_water(description, log);
  check_time_and_forecast(description, from, log);
  warn_of_strickler(description, log);
  if (description.basin.given()) {
    check_basin(description, log);
    topology.basin = std::make_shared<const BasinLayout>(lay_out_basin(description, log));
  }
  return topology;
}

Topology prepare(Case& description, double from, Log& log) {
  for (const Scope scope : item_scopes) reindex(description, scope);
  Topology topology = validate(description, from, log);
  description.solver.method = methods_at_work(description).front();
  straighten_overhangs(description, log);
  for (Boundary& boundary : description.boundaries) {
    if (!boundary.tide.empty() && !boundary.level.given()) boundary.level = Series::constant(0);
    boundary.start = description.time.start;
  }
  for (Lateral& lateral : description.laterals) {
    if (!lateral.discharge.given()) lateral.discharge = Series::constant(0);
  }
  for (Structure& structure : description.structures) {
    if (!structure.setting.given()) structure.setting = Series::constant(1);
  }
  for (Parameter& parameter : description.parameters) complete(description, parameter);
  for_each_key(
      description, [](const Option& option) { return in_time(option.type); },
      [&](Key key) { times_of(description, key)->count_from(description.time.start); });
  return topology;
}

void check_forcing(const Case& description, double from, Log& log) {
  check_run_length(description, from);
  check_all_coverage(description, from, log);
}

}  // namespace thalweg
