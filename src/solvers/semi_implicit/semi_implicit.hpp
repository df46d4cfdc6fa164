#pragma once

#include <memory>

#include "case/topology.hpp"
#include "solvers/solver.hpp"

namespace thalweg {

/// The default method for river networks: docs/semi-implicit.md.
std::unique_ptr<Solver> make_semi_implicit(const Case& description, const Topology& topology, Log& log);

}  // namespace thalweg
