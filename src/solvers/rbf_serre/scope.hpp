#pragma once

#include "case/case.hpp"

namespace thalweg::rbf_serre {

// Each refuses what the method cannot do, and names one that can.
void check_scope(const Case& description);
void check_walls(const Case& description);
void check_no_friction(const Reach& reach);

}  // namespace thalweg::rbf_serre
