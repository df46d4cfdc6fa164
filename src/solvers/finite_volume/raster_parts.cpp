#include "solvers/finite_volume/raster_parts.hpp"

namespace thalweg::finite_volume::raster {

RasterParts::RasterParts(const Plan& plan, const Grid& grid)
    : all_tiles(plan.team->size()), common_slots(plan.team->size()), pitch_(grid.pitch) {
  tile_at_.assign(place_of(grid.marks.size() - 1) + 1, no_tile);
  Team::Graph graph;
  for (std::uint32_t t = 0; t < grid.tiles.size(); ++t) {
    const Tile& tile = grid.tiles[t];
    tile_at_[place_of(tile.first)] = t;
    graph.neighbours.insert(graph.neighbours.end(), tile.neighbours.begin(), tile.neighbours.end());
    graph.first.push_back(static_cast<std::uint32_t>(graph.neighbours.size()));
    graph.weights.push_back(static_cast<std::uint32_t>(tile.rows * tile.columns / lanes));
  }
  owner_ = plan.team->partition(graph);

  std::vector<Reading> readings;
  for (std::uint32_t t = 0; t < grid.tiles.size(); ++t) {
    own.push_back(owner_[t] == plan.team->rank());
    all_tiles[owner_[t]].push_back(t);
    read_round(grid, t, readings);
  }
  borders = find_borders(plan.team->rank(), readings);
  for (const std::uint32_t face : plan.common_faces) {
    const Slot slot = grid.slot_of_face[face];
    common_slots[owner_of(slot)].push_back(slot);
  }
}

std::size_t RasterParts::place_of(std::size_t slot) const {
  return (slot / pitch_ - margin_rows) / tile_rows * (pitch_ / tile_columns + 1) +
         slot % pitch_ / tile_columns;
}

/// A tile's water depends on two cells beyond it each way.
void RasterParts::read_round(const Grid& grid, std::size_t tile, std::vector<Reading>& readings) const {
  constexpr std::size_t reach = 2;
  const Tile& own_tile = grid.tiles[tile];
  for (std::size_t row = 0; row < own_tile.rows + 2 * reach; ++row) {
    const std::size_t first = own_tile.first + row * pitch_ - reach * pitch_ - lanes;
    for (std::size_t slot = first; slot < first + own_tile.columns + 2 * lanes; slot += lanes) {
      const auto marks = std::span(grid.marks).subspan(slot, lanes);
      if (std::ranges::all_of(marks, [](Marks one) { return (one & no_data) != 0; })) continue;
      if (const std::uint32_t other = owner_of(slot); other != owner_[tile])
        readings.push_back({owner_[tile], other, static_cast<std::uint32_t>(slot)});
    }
  }
}

}  // namespace thalweg::finite_volume::raster
