#include "solvers/green_naghdi/setup.hpp"

namespace thalweg::green_naghdi {
namespace {

/// The only steady state that the method finds is still water.
double resting_level(const Case& description) {
  std::optional<double> level;
  bool still = true;
  for (const Boundary& boundary : description.boundaries) {
    const Boundary::Kind kind = boundary.kind();
    if (kind == Boundary::Kind::discharge) still = still && boundary.discharge.at(0) == 0;
    if (kind != Boundary::Kind::level && kind != Boundary::Kind::incident) continue;
    const double held = kind == Boundary::Kind::level ? boundary.level_at(0) : boundary.incident_level.at(0);
    still = still && held == level.value_or(held);
    level = held;
  }
  if (!still || !level) {
    fail(Status::unsupported,
         "{}green-naghdi cannot take a steady start {}: give initial.level or initial.depth",
         description.origin.prefix(), still ? "without a level at an end" : "with flow");
  }
  return *level;
}

/// Has the exact mean of a profile, and its slope where it is straight.
Line line_of(const Series& profile, double from, double to) {
  if (!profile.given()) return {};
  if (profile.is_constant()) return {profile.y[0], 0};
  const double middle = 0.5 * (from + to);
  return {profile.mean(from, to), profile.mean(middle, to) - profile.mean(from, middle)};
}

}  // namespace

void check_scope(const Case& description) {
  const auto decline = [](const Origin& origin, std::string_view what, std::string_view name) {
    fail(Status::unsupported,
         "{}green-naghdi cannot take {} '{}': it is for one rectangular reach; use solver.method = "
         "\"semi-implicit\"",
         origin.prefix(), what, name);
  };
  const std::vector<Reach>& reaches = description.reaches;
  if (reaches.size() > 1) decline(reaches[1].origin, "a second reach,", reaches[1].id);
  const Reach& reach = reaches[0];
  if (reach.surveyed()) decline(reach.origin, "the surveyed sections of reach", reach.id);
  if (reach.shape.side_slope.value_or(0) != 0) decline(reach.origin, "the sloping sides of reach", reach.id);
  if (reach.from == reach.to) decline(reach.origin, "the loop of reach", reach.id);
  for (const Structure& item : description.structures) decline(item.origin, "the structure", item.id);
  for (const Lateral& item : description.laterals) decline(item.origin, "the lateral inflow", item.id);
  for (const Boundary& item : description.boundaries) {
    if (item.kind() == Boundary::Kind::rating) decline(item.origin, "the rating at", item.at);
    if (item.kind() == Boundary::Kind::normal_depth) decline(item.origin, "the normal depth at", item.at);
  }
  if (description.network.expansion_loss > 0)
    decline(description.origin, "the key", "network.expansion_loss");
  if (description.network.contraction_loss > 0)
    decline(description.origin, "the key", "network.contraction_loss");
}

void lay_water(const Case& description, const Terrain& terrain, Mesh& mesh) {
  const InitialWater& own = description.reaches[0].initial;
  InitialWater given = own.level.given() || own.depth.given() ? own : description.initial.water;
  given.discharge = own.discharge.given() ? own.discharge : description.initial.water.discharge;
  if (description.starts_steady()) given = {.level = Series::constant(resting_level(description))};

  const std::vector<double>& x = terrain.points.chainage;
  mesh.count = 0;
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    const Cell cell = terrain.finest(i);
    const Line flow = line_of(given.discharge, x[i], x[i + 1]);
    const Line height = line_of(given.level.given() ? given.level : given.depth, x[i], x[i + 1]);
    Water water{height.mean, height.slope, {flow.mean / terrain.width, flow.slope / terrain.width}};
    if (given.level.given()) {
      water.depth = std::max(height.mean - cell.bed.mean, 0.0);
    } else {
      water.tilt += cell.bed.slope;
    }
    cell.make_positive(water);
    mesh.add(cell, water);
  }
}

void add_solitary_waves(const Case& description, const Terrain& terrain, Mesh& mesh) {
  const std::vector<double>& x = terrain.points.chainage;
  const double length = terrain.lengths.back();
  const std::vector<Water> still = mesh.water;
  for (const SolitaryWave& wave : description.initial.solitary) {
    const double place = std::clamp(wave.chainage / length, 0.0, static_cast<double>(mesh.count) - 1e-6);
    const auto under = static_cast<std::size_t>(place);
    const double depth = mesh.cells[under].depth(still[under]).at(2 * (place - std::floor(place)) - 1);
    if (depth <= dry_depth)
      refuse(description.origin, "the solitary wave at chainage {} has no water under its crest",
             wave.chainage);
    const double celerity = wave.celerity(depth, description.physics.gravity);
    for (std::size_t i = 0; i < mesh.count; ++i) {
      if (still[i].depth <= dry_depth) continue;
      const auto at = [&](double xi) { return wave.elevation(x[i] + 0.5 * (1 + xi) * length, depth); };
      const Line rise = Line::through_gauss_points(at(-Line::gauss), at(Line::gauss));
      // Over shallower water the tail keeps its velocity, not its discharge.
      const double carried = celerity * std::min((still[i].depth + rise.mean) / (depth + rise.mean), 1.0);
      Water& water = mesh.water[i];
      water = {water.depth + rise.mean,
               water.tilt + rise.slope,
               {water.flow.mean + carried * rise.mean, water.flow.slope + carried * rise.slope}};
      mesh.cells[i].make_positive(water);
    }
  }
}

}  // namespace thalweg::green_naghdi
