#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solvers/finite_volume/cells.hpp"

namespace thalweg::finite_volume::raster {

/// A tile's work space stays near the first cache, and few of its cells are worked out again by neighbours.
inline constexpr std::size_t tile_columns = 128;
inline constexpr std::size_t tile_rows = 32;
/// A tile predicts one row beyond itself from the next, whose first vector reaches into a third.
inline constexpr std::size_t margin_rows = 3;

/// What is special about a slot, and about the edges on its west and south.
using Marks = std::uint8_t;
inline constexpr Marks no_data = 1;
inline constexpr Marks on_rim = 2;
inline constexpr Marks west_wall = 4;
inline constexpr Marks west_cut = 8;
inline constexpr Marks south_wall = 16;
inline constexpr Marks south_cut = 32;

/// The west or south edge of a slot.
struct GaugedEdge {
  Slot slot = 0;
  bool west = false;
  double length = 0;      ///< negative if the discharge counts westward or southward
  std::size_t index = 0;  ///< among the plan's
};

struct Tile {
  std::size_t first = 0;    ///< the slot in its south-west corner
  std::size_t columns = 0;  ///< a multiple of `lanes`
  std::size_t rows = 0;
  bool has_rim = false;
  std::vector<std::size_t> neighbours;
  std::vector<GaugedEdge> gauged;  ///< by rising slot
};

/// Slots run row by row, with a margin of empty ones all round, so that every neighbour is at a fixed offset.
struct Grid {
  double dx = 0;
  double dy = 0;
  std::size_t pitch = 0;  ///< from a slot to the one north of it
  std::vector<Marks> marks;
  std::vector<Slot> slot_of_face;
  std::vector<Tile> tiles;  ///< those with data
};

struct Water {
  Column depth;
  Column u;
  Column v;
};

/// The greatest `wave_speed` in a tile: 0 if it is dry, and infinite if a cell is not finite.
struct Fastest {
  double speed = 0;
  Slot slot = 0;
};

/// One step, which reads `before` and writes `cells`, so that tiles can be taken in any order.
struct Sweep {
  const Grid& grid;
  const Water& before;
  Cells& cells;
  Terms terms;
  double dt;
  double end;
  double* gauged;
};

Fastest advance_tile(const Sweep& sweep, const Tile& tile);
Fastest review_tile(const Terms& terms, const Grid& grid, const Cells& cells, const Tile& tile);

}  // namespace thalweg::finite_volume::raster
