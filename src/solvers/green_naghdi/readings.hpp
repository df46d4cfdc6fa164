#pragma once

#include "solvers/channel/reading.hpp"
#include "solvers/green_naghdi/mesh.hpp"

namespace thalweg::green_naghdi {

/// A quantity from the cells' own lines, at a place counted in finest cells from the head. On a face it is
/// the mean of both sides.
double value_at(const Terrain& terrain, const Mesh& mesh, Quantity quantity, double place);

/// The same at every point.
void read_points(const Terrain& terrain, const Mesh& mesh, Quantity quantity, std::span<double> values);

/// Changes the water on the finest grid, so that a quantity at the points goes from `now` to `values`.
void change_water(const Terrain& terrain, Quantity quantity, std::span<const double> now,
                  std::span<const double> values, Mesh& mesh);

}  // namespace thalweg::green_naghdi
