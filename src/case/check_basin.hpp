#pragma once

#include "case/case.hpp"
#include "core/log.hpp"

namespace thalweg {

/// The defaults of a network and of a basin, which are also the two that work together.
inline constexpr std::string_view coupled_methods = "semi-implicit finite-volume";

bool has_network(const Case& description);
/// The method that solves the case, or both of the coupled ones, with the network's first.
std::vector<std::string> methods_at_work(const Case& description);

/// Refuses a model with nothing to solve, and a method that is not for its network or its basin.
void check_domain(const Case& description);

/// The checks of a basin that need no layout.
void check_basin(const Case& description, Log& log);

/// Refuses what a boundary cannot have where it stands.
void check_boundary_place(const Boundary& boundary, bool in_basin);

}  // namespace thalweg
