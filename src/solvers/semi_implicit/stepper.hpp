#pragma once

#include "solvers/semi_implicit/scheme.hpp"
#include "solvers/step_control.hpp"

namespace thalweg::semi_implicit {

/// Takes one step, and says what entered through each boundary and lateral.
Step take_step(const Case& description, Scheme& scheme, StepControl& control, const StepRoom& room,
               std::span<double> inflow);

void find_steady_flow(const Case& description, Scheme& scheme, Log& log);

}  // namespace thalweg::semi_implicit
