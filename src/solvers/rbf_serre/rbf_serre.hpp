#pragma once

#include <memory>

#include "case/topology.hpp"
#include "solvers/solver.hpp"

namespace thalweg {

/// The Serre-Green-Naghdi equations by radial basis functions, in a flat flume between walls:
/// docs/rbf-serre.md.
std::unique_ptr<Solver> make_rbf_serre(const Case& description, const Topology& topology, Log& log);

}  // namespace thalweg
