#pragma once

#include "solvers/channel/columns.hpp"

namespace thalweg {

/// Loads the band columns of a point whose area has left its band.
struct BandLoader {
  void (*load)(void* context, std::size_t point, double area);
  void* context;
};

/// Depth, area, conveyance and beta from the volume; also the level of interior points.
void evaluate_points(Block block, BandLoader loader);

}  // namespace thalweg
