#pragma once

#include <memory>

#include "case/topology.hpp"
#include "solvers/solver.hpp"

namespace thalweg {

/// Dispersive waves in one reach, on discontinuous Galerkin cells that multiwavelets adapt:
/// docs/green-naghdi.md.
std::unique_ptr<Solver> make_green_naghdi(const Case& description, const Topology& topology, Log& log);

}  // namespace thalweg
