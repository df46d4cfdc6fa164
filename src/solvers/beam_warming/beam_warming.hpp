#pragma once

#include <memory>

#include "case/topology.hpp"
#include "solvers/solver.hpp"

namespace thalweg {

/// The implicit flux-split method for surges in networks: docs/beam-warming.md.
std::unique_ptr<Solver> make_beam_warming(const Case& description, const Topology& topology, Log& log);

}  // namespace thalweg
