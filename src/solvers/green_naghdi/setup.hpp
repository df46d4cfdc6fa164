#pragma once

#include "solvers/green_naghdi/mesh.hpp"

namespace thalweg::green_naghdi {

/// Refuses, by name, what the method cannot take.
void check_scope(const Case& description);

/// Fills the finest grid with the case's initial water, without its solitary waves.
void lay_water(const Case& description, const Terrain& terrain, Mesh& mesh);

/// Adds them, on the finest grid.
void add_solitary_waves(const Case& description, const Terrain& terrain, Mesh& mesh);

}  // namespace thalweg::green_naghdi
