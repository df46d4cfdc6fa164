#pragma once

#include <vector>

#include "model/watch.hpp"

namespace thalweg {

/// The peaks of one quantity at each station. For a flow, which has a direction, the peak is the value of
/// greatest magnitude.
struct StationPeaks {
  Quantity quantity;
  std::vector<double> value;
  std::vector<double> time;
};

/// The extremes of a run, taken at every step while its results are open.
struct Peaks {
  std::vector<StationPeaks> stations;    ///< by quantity
  std::vector<std::vector<double>> map;  ///< the maximum of each quantity at each point
  Watch watch;
};

}  // namespace thalweg
