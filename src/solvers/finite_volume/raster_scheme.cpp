#include <algorithm>
#include <cmath>
#include <optional>

#include "core/parallel.hpp"
#include "numerics/flush_to_zero.hpp"
#include "solvers/finite_volume/raster_parts.hpp"

namespace thalweg::finite_volume {
namespace raster {
namespace {

constexpr std::size_t pieces(std::size_t count, std::size_t size) { return (count + size - 1) / size; }

GaugedEdge locate(const Grid& grid, const FaceEdge& edge) {
  const bool west = std::abs(edge.normal.x) > std::abs(edge.normal.y);
  const bool forward = (west ? edge.normal.x : edge.normal.y) > 0;
  const std::size_t next = west ? 1 : grid.pitch;
  const double length = west ? grid.dy : grid.dx;
  return {static_cast<Slot>(grid.slot_of_face[edge.left] + (forward ? next : 0)), west,
          forward ? length : -length};
}

class GridMaker {
 public:
  explicit GridMaker(const Plan& plan)
      : shape_(*plan.layout->raster), padded_columns_(pieces(shape_.columns, lanes) * lanes) {
    grid_.dx = shape_.dx;
    grid_.dy = shape_.dy;
    grid_.pitch = padded_columns_ + lanes;
    place_faces(plan.layout->cell_of_face);
    cut_into_tiles();
    for (const FaceEdge& cut : plan.cuts) {
      const GaugedEdge edge = locate(grid_, cut);
      grid_.marks[edge.slot] |= edge.west ? west_cut : south_cut;
    }
    mark_walls();
    for (const std::uint32_t face : plan.rim_faces) {
      grid_.marks[grid_.slot_of_face[face]] |= on_rim;
      tile_of(grid_.slot_of_face[face]).has_rim = true;
    }
    for (std::size_t index = 0; index < plan.gauged.size(); ++index) {
      GaugedEdge edge = locate(grid_, plan.gauged[index]);
      edge.index = index;
      tile_of(edge.slot).gauged.push_back(edge);
    }
    std::erase_if(grid_.tiles, [this](const Tile& tile) { return !has_data(tile); });
    for (Tile& tile : grid_.tiles) {
      std::ranges::sort(tile.gauged, {}, &GaugedEdge::slot);
      find_neighbours(tile);
    }
  }

  Grid take() { return std::move(grid_); }

 private:
  std::size_t slot_at(std::size_t column, std::size_t row) const {
    return (row + margin_rows) * grid_.pitch + column;
  }

  Tile& tile_of(std::size_t slot) {
    const std::size_t row = slot / grid_.pitch - margin_rows;
    return grid_
        .tiles[row / tile_rows * pieces(padded_columns_, tile_columns) + slot % grid_.pitch / tile_columns];
  }

  void place_faces(std::span<const std::uint32_t> cell_of_face) {
    grid_.marks.assign(slot_at(0, shape_.rows + margin_rows), no_data);
    grid_.slot_of_face.reserve(cell_of_face.size());
    for (const std::uint32_t cell : cell_of_face) {
      const std::size_t slot = slot_at(cell % shape_.columns, cell / shape_.columns);
      grid_.slot_of_face.push_back(static_cast<Slot>(slot));
      grid_.marks[slot] = 0;
    }
  }

  void cut_into_tiles() {
    for (std::size_t row = 0; row < shape_.rows; row += tile_rows) {
      for (std::size_t column = 0; column < padded_columns_; column += tile_columns) {
        grid_.tiles.push_back({.first = slot_at(column, row),
                               .columns = std::min(tile_columns, padded_columns_ - column),
                               .rows = std::min(tile_rows, shape_.rows - row)});
      }
    }
  }

  void mark_walls() {
    std::vector<Marks>& marks = grid_.marks;
    for (std::size_t slot = grid_.pitch; slot < marks.size(); ++slot) {
      const auto is_wall = [&](std::size_t other, Marks cut) {
        return ((marks[slot] ^ marks[other]) & no_data) != 0 && (marks[slot] & cut) == 0;
      };
      if (is_wall(slot - 1, west_cut)) marks[slot] |= west_wall;
      if (is_wall(slot - grid_.pitch, south_cut)) marks[slot] |= south_wall;
    }
  }

  bool has_data(const Tile& tile) const {
    for (std::size_t row = 0; row < tile.rows; ++row) {
      const auto marks = std::span(grid_.marks).subspan(tile.first + row * grid_.pitch, tile.columns);
      if (std::ranges::any_of(marks, [](Marks one) { return (one & no_data) == 0; })) return true;
    }
    return false;
  }

  void find_neighbours(Tile& tile) const {
    const std::size_t band = tile_rows * grid_.pitch;
    for (const std::size_t first :
         {tile.first - band, tile.first - tile_columns, tile.first + tile_columns, tile.first + band}) {
      const auto found = std::ranges::lower_bound(grid_.tiles, first, {}, &Tile::first);
      if (found != grid_.tiles.end() && found->first == first) {
        tile.neighbours.push_back(static_cast<std::size_t>(found - grid_.tiles.begin()));
      }
    }
  }

  RasterGrid shape_;
  std::size_t padded_columns_;
  Grid grid_;
};

class RasterScheme final : public Scheme {
 public:
  explicit RasterScheme(const Plan& plan)
      : grid_(std::make_shared<const Grid>(GridMaker(plan).take())),
        before_{Column(slots()), Column(slots()), Column(slots())},
        states_(grid_->tiles.size()),
        busy_(grid_->tiles.size()) {
    if (!plan.team) return;
    parts_ = std::make_shared<const RasterParts>(plan, *grid_);
    post_.emplace(plan.team);
  }

  std::unique_ptr<Scheme> clone() const override { return std::make_unique<RasterScheme>(*this); }
  std::size_t slots() const override { return grid_->marks.size(); }
  std::span<const Slot> slot_of_face() const override { return grid_->slot_of_face; }
  std::size_t owner_of(Slot slot) const override { return parts_ ? parts_->owner_of(slot) : 0; }
  Slot gauged_slot(const FaceEdge& edge) const override { return locate(*grid_, edge).slot; }

  void review(const Terms& terms, const Cells& cells) override {
    const FlushToZero flush;
    parallel_for(terms.threads, states_.size(), [&](std::size_t t) {
      states_[t] = {review_tile(terms, *grid_, cells, grid_->tiles[t]), true};
    });
  }

  Pace pace() const override {
    Fastest fastest;
    for (const TileState& state : states_) {
      if (state.fastest.speed > fastest.speed) fastest = state.fastest;
    }
    if (fastest.speed == 0) return {};
    return {courant / ((1 / grid_->dx + 1 / grid_->dy) * fastest.speed), fastest.slot};
  }

  void advance(const Terms& terms, Cells& cells, const Stride& stride) override {
    if (stride.rim != nullptr) stride.rim->set_gains(stride.time, stride.end);
    const FlushToZero flush;
    std::ranges::fill(stride.gauged, 0);
    before_.depth.swap(cells.depth);
    before_.u.swap(cells.u);
    before_.v.swap(cells.v);

    std::size_t count = 0;
    for (std::size_t t = 0; t < states_.size(); ++t) {
      if (parts_ && !parts_->own[t]) continue;
      const Tile& tile = grid_->tiles[t];
      TileState& state = states_[t];
      if (terms.raining || tile.has_rim || state.fastest.speed > 0 || water_adjoins(tile)) {
        busy_[count++] = t;
      } else if (state.changed) {
        carry_over(tile, cells);
        state.changed = false;
      }
    }
    const Sweep sweep{
        *grid_, before_, cells, terms, stride.end - stride.time, stride.end, stride.gauged.data()};
    parallel_for(terms.threads, count, [&](std::size_t k) {
      states_[busy_[k]] = {advance_tile(sweep, grid_->tiles[busy_[k]]), true};
    });
    if (post_) share(*post_, cells);
  }

 private:
  struct TileState {
    Fastest fastest;
    bool changed = true;  ///< the two copies of its water may differ
  };

  void share(Post& post, Cells& cells) {
    post.across(parts_->borders,
                [&](Slot first, const auto& copy) { copy_water(cells, first, lanes, copy); });
    post.to_all(parts_->common_slots, [&](Slot slot, const auto& copy) { copy_water(cells, slot, 1, copy); });
    post.to_all(parts_->all_tiles, [&](std::uint32_t t, const auto& copy) {
      Fastest& fastest = states_[t].fastest;
      std::array<double, 2> both{fastest.speed, static_cast<double>(fastest.slot)};
      copy(both.data(), both.size());
      fastest = {both[0], static_cast<Slot>(both[1])};
    });
  }

  bool water_adjoins(const Tile& tile) const {
    const auto holds_water = [this](std::size_t t) { return states_[t].fastest.speed > 0; };
    if (std::ranges::none_of(tile.neighbours, holds_water)) return false;
    const std::size_t pitch = grid_->pitch;
    const auto wet = [&](std::size_t first, std::size_t count, std::size_t spacing) {
      for (std::size_t k = 0; k < count; ++k) {
        if (before_.depth[first + k * spacing] > film) return true;
      }
      return false;
    };
    return wet(tile.first - pitch, tile.columns, 1) || wet(tile.first + tile.rows * pitch, tile.columns, 1) ||
           wet(tile.first - 1, tile.rows, pitch) || wet(tile.first + tile.columns, tile.rows, pitch);
  }

  void carry_over(const Tile& tile, Cells& cells) const {
    for (std::size_t row = 0; row < tile.rows; ++row) {
      const std::size_t first = tile.first + row * grid_->pitch;
      std::copy_n(&before_.depth[first], tile.columns, &cells.depth[first]);
      std::copy_n(&before_.u[first], tile.columns, &cells.u[first]);
      std::copy_n(&before_.v[first], tile.columns, &cells.v[first]);
    }
  }

  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<const RasterParts> parts_;  ///< null in one process
  std::optional<Post> post_;
  Water before_;  ///< changes places with the cells' water at each step
  std::vector<TileState> states_;
  std::vector<std::size_t> busy_;  ///< the tiles that a step moves
};

}  // namespace
}  // namespace raster

std::unique_ptr<Scheme> make_raster_scheme(const Plan& plan) {
  return std::make_unique<raster::RasterScheme>(plan);
}

}  // namespace thalweg::finite_volume
