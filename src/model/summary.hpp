#pragma once

#include <span>
#include <string>

#include "model/peaks.hpp"
#include "model/run.hpp"

namespace thalweg {

/// The text of summary.json; docs/command.md lists its keys. `calibration` is JSON too, or empty.
std::string summary_json(const Run& run, const Peaks& peaks, const std::string& calibration,
                         std::span<const std::string> warnings);

/// How well the model follows each gauge from a time on, and each high-water mark.
OrderedJson fit_json(const Case& description, const Watch& watch, double from);

}  // namespace thalweg
