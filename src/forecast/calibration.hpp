#pragma once

#include <functional>

#include "model/model.hpp"

namespace thalweg {

/// Fits the parameters of a model that is not yet initialised to its gauges and high-water marks, and gives
/// them the values found: docs/calibration.md. `progress` is given the number of runs so far; false cancels.
void calibrate(Model& model, const std::function<bool(double)>& progress);

}  // namespace thalweg
