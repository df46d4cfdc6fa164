#pragma once

#include <cstdint>

#include "solvers/green_naghdi/mesh.hpp"

// Where the flow is left to the shallow-water equations, and how its fronts are kept free of ripples.

namespace thalweg::green_naghdi {

enum class Regime : std::uint8_t { hydrostatic, dispersive };

/// Dispersive everywhere but at and beside shores, steps in the bed, and cells that do not resolve the depth.
void find_shores(const Mesh& mesh, std::span<Regime> regimes);

/// Makes each breaking front hydrostatic, so that it goes on as a bore and loses a bore's energy.
/// `broken_until` remembers for each finest cell how long it stays so: dispersion that came back at once
/// would turn what the bore leaves behind into new breakers.
void find_breakers(const Terrain& terrain, const Mesh& mesh, double gravity, double time,
                   std::span<double> broken_until, std::span<Regime> regimes);

/// Limits the slopes of troubled hydrostatic cells on the finest level, and makes every depth positive.
void limit_slopes(std::span<const Cell> cells, std::span<const Regime> regimes, int finest, double gravity,
                  std::span<Water> water);

}  // namespace thalweg::green_naghdi
