#pragma once

#include "model/run.hpp"

namespace thalweg {

/// An ensemble if the case has members, and otherwise a single run.
std::unique_ptr<Run> make_run(Case description, Log& log);

}  // namespace thalweg
