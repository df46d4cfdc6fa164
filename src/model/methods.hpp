#pragma once

#include <memory>

#include "case/topology.hpp"
#include "solvers/solver.hpp"

namespace thalweg {

/// The solver that `solver.method` names, for a prepared case.
std::unique_ptr<Solver> make_solver(const Case& description, const Topology& topology, Log& log);

}  // namespace thalweg
