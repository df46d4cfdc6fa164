#pragma once

#include <memory>

#include "case/topology.hpp"
#include "solvers/solver.hpp"

namespace thalweg {

/// Galerkin B-splines on one reach, with a viscosity that wavelets switch on: docs/spline-wavelet.md.
std::unique_ptr<Solver> make_spline_wavelet(const Case& description, const Topology& topology, Log& log);

}  // namespace thalweg
