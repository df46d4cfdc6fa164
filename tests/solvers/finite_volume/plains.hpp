#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <numbers>
#include <numeric>
#include <random>

#include "case/build_basin.hpp"
#include "solvers/finite_volume/finite_volume.hpp"
#include "support/channels.hpp"
#include "support/errors.hpp"

namespace thalweg::test::finite_volume_tests {

using Values = std::vector<double>;
using Surface = std::function<double(MapPoint)>;
inline constexpr double pi = std::numbers::pi;

/// `mixed` has triangles, quadrilaterals and hexagons. The inner nodes of both meshes are jittered.
enum class Tiling { triangles, mixed, raster, quadrilaterals };

/// Its tests run on each tiling, and so on both schemes.
class Tiled : public testing::TestWithParam<Tiling> {};
inline const auto tilings = testing::Values(Tiling::triangles, Tiling::raster);
inline const auto more_tilings = testing::Values(Tiling::mixed);
inline std::string name_of_tiling(const testing::TestParamInfo<Tiling>& info) {
  return std::array{"triangles", "mixed", "raster"}[static_cast<std::size_t>(info.param)];
}

inline Surface flat(double value) {
  return [=](MapPoint /*place*/) { return value; };
}

/// A rectangle from the origin, whose sides are "west", "east", "south" and "north".
struct Plain {
  double length = 100;
  double width = 100;
  NodeIndex columns = 20;
  NodeIndex rows = 20;
  Surface bed = flat(0);
  double jitter = 0.2;  ///< in cells; the middle column of nodes stays straight
  double grading = 0;   ///< of a mesh: the columns widen by exp(grading) from west to east
};

inline BasinMesh mesh_of(const Plain& plain, Tiling tiling) {
  std::mt19937 random(plain.columns);
  std::uniform_real_distribution<double> shift(-plain.jitter, plain.jitter);
  BasinMesh mesh{.stretches = {{"west"}, {"east"}, {"south"}, {"north"}}, .geographic = false};
  for (NodeIndex j = 0; j <= plain.rows; ++j) {
    for (NodeIndex i = 0; i <= plain.columns; ++i) {
      const double loose = i % plain.columns != 0 && j % plain.rows != 0 && 2 * i != plain.columns ? 1 : 0;
      double s = (i + loose * shift(random)) / plain.columns;
      if (plain.grading != 0) s = std::expm1(plain.grading * s) / std::expm1(plain.grading);
      mesh.nodes.push_back({s * plain.length, (j + loose * shift(random)) / plain.rows * plain.width});
      mesh.bed.push_back(plain.bed(mesh.nodes.back()));
      const NodeIndex n = j * (plain.columns + 1) + i;
      const NodeIndex below = n - plain.columns - 1;
      if (j > 0 && i % plain.columns == 0) mesh.stretches[i / plain.columns].edges.push_back({below, n});
      if (i > 0 && j % plain.rows == 0) mesh.stretches[2 + j / plain.rows].edges.push_back({n - 1, n});
      if (i == 0 || j == 0) continue;
      const bool paired = tiling == Tiling::mixed && j % 3 == 0 && (i == 3 || i == 4);
      if (paired) {
        if (i == 4) mesh.add_face(std::array{below - 2, below - 1, below, n, n - 1, n - 2});
      } else if (tiling == Tiling::quadrilaterals || (tiling == Tiling::mixed && random() % 4 != 0)) {
        mesh.add_face(std::array{below - 1, below, n, n - 1});
      } else if (random() % 2 == 0) {
        mesh.add_face(std::array{below - 1, below, n});
        mesh.add_face(std::array{below - 1, n, n - 1});
      } else {
        mesh.add_face(std::array{below - 1, below, n - 1});
        mesh.add_face(std::array{below, n, n - 1});
      }
    }
  }
  return mesh;
}

/// Dry, and without friction.
inline Case lay(const Plain& plain, Tiling tiling) {
  Case description{.time = {.duration = 1e8}, .solver = {.method = "finite-volume"}};
  description.basin.linear_friction = Scatter::constant(0);
  description.basin.initial.depth = Scatter::constant(0);
  if (tiling != Tiling::raster) {
    description.basin.mesh = std::make_shared<BasinMesh>(mesh_of(plain, tiling));
    return description;
  }
  const RasterGrid grid{
      {}, plain.length / plain.columns, plain.width / plain.rows, plain.columns, plain.rows};
  Raster raster{.grid = grid, .geographic = false};
  for (NodeIndex j = 0; j < plain.rows; ++j) {
    for (NodeIndex i = 0; i < plain.columns; ++i)
      raster.values.push_back(plain.bed({(i + 0.5) * grid.dx, (j + 0.5) * grid.dy}));
  }
  description.basin.raster = std::make_shared<Raster>(std::move(raster));
  return description;
}

inline void roughen(Case& description, double value, Scatter Basin::*law = &Basin::manning) {
  description.basin.linear_friction = {};
  description.basin.*law = Scatter::constant(value);
}

inline void add_station(Case& description, MapPoint place) {
  description.stations.push_back(
      {.id = std::to_string(description.stations.size()), .x = place.x, .y = place.y});
}

inline void add_gauged_line(Case& description, MapPoint from, MapPoint to) {
  description.stations.push_back({.id = std::to_string(description.stations.size()),
                                  .x = std::midpoint(from.x, to.x),
                                  .y = std::midpoint(from.y, to.y),
                                  .line = {from, to}});
}

inline Weather steady(const Values& components) {
  return weather_of({}, {}, {}, components, components.size());
}

inline Values in_faces(const Trial& trial, Quantity quantity) { return trial.read(Site::basin, quantity); }
inline Values at_stations(const Trial& trial, Quantity quantity) {
  return trial.read(Site::station, quantity);
}

inline void set_field(Trial& trial, Quantity quantity, const Surface& surface) {
  Values values;
  for (const MapPoint place : trial.solver->basin_places()) values.push_back(surface(place));
  trial.solver->write({Site::basin, quantity}, values);
  trial.initial_storage = trial.solver->storage();
}

inline Trial start_dry(Case description) { return {make_finite_volume, std::move(description)}; }
inline Trial start_at(Case description, const Surface& level) {
  Trial trial = start_dry(std::move(description));
  set_field(trial, Quantity::water_level, level);
  return trial;
}

struct Errors {
  double mean = 0;
  double worst = 0;
};

inline Errors errors_of(const Trial& trial, Quantity quantity, const Surface& exact) {
  const Values values = in_faces(trial, quantity);
  Errors errors;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double error = std::abs(values[i] - exact(trial.solver->basin_places()[i]));
    errors.mean += error / static_cast<double>(values.size());
    errors.worst = std::max(errors.worst, error);
  }
  return errors;
}

/// Leaves a figure in the test's report, where the manual's come from.
inline double noted(const std::string& name, double figure) {
  testing::Test::RecordProperty(name, fmt::format("{:.3g}", figure));
  return figure;
}

}  // namespace thalweg::test::finite_volume_tests
