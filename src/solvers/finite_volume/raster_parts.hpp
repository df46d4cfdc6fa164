#pragma once

#include "solvers/finite_volume/raster_kernels.hpp"
#include "solvers/finite_volume/scheme.hpp"
#include "solvers/finite_volume/split.hpp"

namespace thalweg::finite_volume::raster {

/// A raster's tiles, dealt out among processes. Borders are made of runs of `lanes` slots, each known by its
/// first.
class RasterParts {
 public:
  RasterParts(const Plan& plan, const Grid& grid);

  /// Of a slot in a tile with data.
  std::uint32_t owner_of(std::size_t slot) const { return owner_[tile_at_[place_of(slot)]]; }

  std::vector<bool> own;  ///< by tile
  std::vector<Border> borders;
  ByOwner all_tiles;
  ByOwner common_slots;

 private:
  static constexpr std::uint32_t no_tile = no_face;

  std::size_t place_of(std::size_t slot) const;
  void read_round(const Grid& grid, std::size_t tile, std::vector<Reading>& readings) const;

  std::size_t pitch_;
  Indices tile_at_;  ///< by place, in bands of rows
  Indices owner_;    ///< by tile
};

}  // namespace thalweg::finite_volume::raster
