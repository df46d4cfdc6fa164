#pragma once

#include <span>
#include <string>

#include "model/peaks.hpp"
#include "model/simulation.hpp"

namespace thalweg {

/// The text of summary.json: docs/command.md.
std::string summary_json(const Simulation& simulation, const Peaks& peaks,
                         std::span<const std::string> warnings);

}  // namespace thalweg
