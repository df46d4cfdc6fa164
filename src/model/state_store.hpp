#pragma once

#include <filesystem>
#include <string>

#include "case/case.hpp"
#include "core/log.hpp"

// States that are named after their instants, as in the folder `forecast.states`.

namespace thalweg {

/// Such as "state-20240301T060000Z.nc".
std::string dated_state_name(double instant);

/// Unless the case names its own restart, gives it the latest sound state before `forecast.time`, if there is
/// one.
void choose_restart(Case& description, Log& log);

}  // namespace thalweg
