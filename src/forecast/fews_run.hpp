#pragma once

#include <filesystem>

#include "model/model.hpp"

namespace thalweg {

/// Does all that a run file of Delft-FEWS asks, and writes its diagnostics whatever happens: docs/fews.md. An
/// empty model first loads the case that the file names. `progress` is given the time reached and the end.
void run_for_fews(Model& model, const std::filesystem::path& run_file,
                  const std::function<bool(double, double)>& progress);

}  // namespace thalweg
