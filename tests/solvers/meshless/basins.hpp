#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <numbers>
#include <random>

#include "case/build_basin.hpp"
#include "solvers/meshless/meshless.hpp"
#include "support/channels.hpp"
#include "support/errors.hpp"

namespace thalweg::test::meshless_tests {

using Values = std::vector<double>;
using Surface = std::function<double(MapPoint)>;
inline constexpr double pi = std::numbers::pi;

/// 0 zones stand for rbf-fd.
inline Trial start_meshless(Case description, int zones) {
  description.solver.method = zones == 0 ? "rbf-fd" : "multiquadric";
  if (zones > 0 && !description.basin.zones.given()) description.solver.zones = zones;
  return {zones == 0 ? make_rbf_fd : make_multiquadric, std::move(description)};
}

inline Case still_basin() {
  Case description{.time = {.duration = 1e8}};
  description.basin.linear_friction = Scatter::constant(0);
  description.basin.initial.level = Scatter::constant(0);
  return description;
}

/// Triangles on a grid that `place` maps from the unit square. Inner points move by up to `jitter` cells. The
/// sides are named "west", "east", "south" and "north".
inline Case mapped_basin(NodeIndex columns, NodeIndex rows, double jitter,
                         const std::function<MapPoint(double, double)>& place, const Surface& bed) {
  std::mt19937 random(columns);
  std::uniform_real_distribution<double> shift(-jitter, jitter);
  BasinMesh mesh{.stretches = {{"west"}, {"east"}, {"south"}, {"north"}}, .geographic = false};
  for (NodeIndex j = 0; j <= rows; ++j) {
    for (NodeIndex i = 0; i <= columns; ++i) {
      const double inner = i % columns != 0 && j % rows != 0 ? 1 : 0;
      const double s = (i + inner * shift(random)) / columns;
      mesh.nodes.push_back(place(s, (j + inner * shift(random)) / rows));
      mesh.bed.push_back(bed(mesh.nodes.back()));
      const NodeIndex n = j * (columns + 1) + i;
      const NodeIndex below = n - columns - 1;
      if (j > 0 && i % columns == 0) mesh.stretches[i / columns].edges.push_back({below, n});
      if (i > 0 && j % rows == 0) mesh.stretches[2 + j / rows].edges.push_back({n - 1, n});
      if (i == 0 || j == 0) continue;
      mesh.add_face(std::array{below - 1, below, n});
      mesh.add_face(std::array{below - 1, n, n - 1});
    }
  }
  Case description = still_basin();
  description.basin.mesh = std::make_shared<BasinMesh>(std::move(mesh));
  return description;
}

inline Case box_basin(double length, double width, double depth, NodeIndex columns, NodeIndex rows,
                      double jitter = 0.2) {
  return mapped_basin(
      columns, rows, jitter,
      [=](double s, double t) {
        return MapPoint{s * length, t * width};
      },
      [=](MapPoint /*place*/) { return -depth; });
}

/// A ragged lake some 2 km across, with an island and a rough bed from 2 to 20 m deep.
inline Case ragged_lake(unsigned seed, double spacing) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> unit;
  Case description = still_basin();
  for (const auto& [corners, radius] : {std::pair(11, 1200.0), std::pair(4, 300.0)}) {
    Values x;
    Values y;
    for (int k = 0; k < corners; ++k) {
      const double angle = 2 * pi * (k + 0.5 * unit(random)) / corners;
      const double r = radius * (0.6 + 0.4 * unit(random));
      x.push_back(r * std::cos(angle));
      y.push_back(r * std::sin(angle));
    }
    add_ring(description, x, y);
  }
  Scatter::Data soundings;
  for (int k = 0; k < 49; ++k) {
    soundings.places.push_back(
        {400.0 * (k % 7 - 3), 400.0 * (k / 7 - 3)});  // NOLINT(bugprone-integer-division)
    soundings.values.push_back(-2 - 18 * unit(random));
  }
  description.basin.bed = Scatter::of(soundings);
  description.solver.spacing = spacing;
  return description;
}

inline Values basin_field(const Trial& trial, Quantity quantity = Quantity::water_level) {
  return trial.read(Site::basin, quantity);
}

inline void set_field(Trial& trial, Quantity quantity, const Surface& surface) {
  Values values;
  for (const MapPoint place : trial.solver->basin_places()) values.push_back(surface(place));
  trial.solver->write({Site::basin, quantity}, values);
  trial.initial_storage = trial.solver->storage();
}

inline double worst_error(const Trial& trial, Quantity quantity, const Surface& exact) {
  const Values values = basin_field(trial, quantity);
  double worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    worst = std::max(worst, std::abs(values[i] - exact(trial.solver->basin_places()[i])));
  return worst;
}

inline Surface flat(double value) {
  return [=](MapPoint /*place*/) { return value; };
}

inline void add_station(Case& description, MapPoint place) {
  description.stations.push_back(
      {.id = std::to_string(description.stations.size()), .x = place.x, .y = place.y});
}

inline Weather steady_wind(double x, double y) { return weather_of({}, {}, {}, Values{x, y}, 2); }

}  // namespace thalweg::test::meshless_tests
