#pragma once

#include <memory>

#include "case/topology.hpp"
#include "solvers/solver.hpp"

// The diffusive wave on a table of reaches, with one cell for each: docs/continental.md.

namespace thalweg {

std::unique_ptr<Solver> make_diffusive_wave(const Case& description, const Topology& topology, Log& log);

}  // namespace thalweg
