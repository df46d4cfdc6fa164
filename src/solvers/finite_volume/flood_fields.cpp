#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "numerics/flush_to_zero.hpp"
#include "solvers/finite_volume/flood.hpp"

namespace thalweg::finite_volume {
namespace {

constexpr auto flood_fields = std::to_array<Field>({
    {Site::basin, Quantity::water_level},
    {Site::basin, Quantity::depth},
    {Site::basin, Quantity::velocity_x},
    {Site::basin, Quantity::velocity_y},
    {Site::basin, Quantity::bed_level},
    {Site::basin, Quantity::max_water_level},
    {Site::basin, Quantity::max_depth},
    {Site::basin, Quantity::max_speed},
    {Site::basin, Quantity::arrival_time},
    {Site::basin, Quantity::flood_duration},
    {Site::station, Quantity::water_level},
    {Site::station, Quantity::depth},
    {Site::station, Quantity::velocity_x},
    {Site::station, Quantity::velocity_y},
    {Site::station, Quantity::bed_level},
    {Site::station, Quantity::discharge},
    {Site::boundary, Quantity::discharge},
});

struct Kept {
  std::string_view name;  ///< in a state
  Quantity quantity;
  Column Cells::*column;
};

constexpr auto kept_columns = std::to_array<Kept>({
    {"face_depth", Quantity::depth, &Cells::depth},
    {"face_velocity_x", Quantity::velocity_x, &Cells::u},
    {"face_velocity_y", Quantity::velocity_y, &Cells::v},
    {"face_max_depth", Quantity::max_depth, &Cells::max_depth},
    {"face_max_speed", Quantity::max_speed, &Cells::max_speed},
    {"face_arrival", Quantity::arrival_time, &Cells::arrival},
    {"face_duration", Quantity::flood_duration, &Cells::duration},
});

bool is_level(Quantity quantity) {
  return quantity == Quantity::water_level || quantity == Quantity::max_water_level;
}

/// A level is the ground plus such a column.
Column Cells::*column_of(Quantity quantity) {
  if (is_level(quantity)) return quantity == Quantity::water_level ? &Cells::depth : &Cells::max_depth;
  return std::ranges::find(kept_columns, quantity, &Kept::quantity)->column;
}

}  // namespace

std::span<const Field> Flood::fields() const { return flood_fields; }

bool Flood::writable(Field field) const {
  return std::ranges::count(std::span(flood_fields).first(4), field) > 0;
}

double Flood::at_station(Quantity quantity, std::size_t station) const {
  if (quantity == Quantity::discharge) {
    double discharge = 0;
    for (const RimLayout::Crossing& part : setup_->rim.lines[station])
      discharge += part.sign * (part.on_rim ? rim_.discharges : gauged_)[part.edge];
    return discharge;
  }
  const std::optional<Probe>& probe = setup_->probes[station];
  const FaceWater water = probe ? probe->read(*this) : FaceWater{};
  return quantity == Quantity::water_level  ? water.level()
         : quantity == Quantity::depth      ? water.depth
         : quantity == Quantity::velocity_x ? water.velocity_x
         : quantity == Quantity::velocity_y ? water.velocity_y
                                            : water.bed;
}

void Flood::read(Field field, std::span<double> values) const {
  if (field.site == Site::boundary) {
    std::ranges::copy(rim_.inflows, values.begin());
  } else if (field.site == Site::station) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = at_station(field.quantity, k);
  } else if (field.quantity == Quantity::bed_level) {
    std::ranges::copy(setup_->ground.levels, values.begin());
  } else {
    const Column& column = cells_.*column_of(field.quantity);
    const bool level = is_level(field.quantity);
    for (std::size_t face = 0; face < values.size(); ++face)
      values[face] =
          level ? setup_->ground.levels[face] + column[setup_->slot_of[face]] : column[setup_->slot_of[face]];
  }
}

void Flood::write(Field field, std::span<const double> values) {
  if (const auto least = std::ranges::min_element(values); field.quantity == Quantity::depth && *least < 0) {
    fail(Status::argument, "{} cannot be {:.6g} m, as it is at {}", field.name(), *least,
         setup_->layout->name_of(setup_->ground.centres[static_cast<std::size_t>(least - values.begin())]));
  }
  Column& column = cells_.*column_of(field.quantity);
  const bool level = is_level(field.quantity);
  bool changed = false;
  for (std::size_t face = 0; face < values.size(); ++face) {
    double& value = column[setup_->slot_of[face]];
    const double ground = setup_->ground.levels[face];
    if (values[face] == (level ? ground + value : value)) continue;
    value = level ? std::max(values[face] - ground, 0.0) : values[face];
    changed = true;
  }
  if (changed) take_up_water();
}

void Flood::gather() {
  if (!std::exchange(scattered_, false) || !post_) return;
  for (const Kept& kept : kept_columns)
    post_->to_all(setup_->own_slots,
                  [&](Slot slot, const auto& copy) { copy(&(cells_.*kept.column)[slot], 1); });
}

void Flood::save(State& state) const {
  for (const Kept& kept : kept_columns) read({Site::basin, kept.quantity}, state.make(kept.name, cells()));
  state.put("flood_time", time_);
  if (!rim_.discharges.empty()) state.put("rim_discharge", rim_.discharges);
  if (!rim_.inflows.empty()) state.put("basin_inflow", rim_.inflows);
  if (!gauged_.empty()) state.put("gauged_discharge", gauged_);
}

void Flood::restore(const State& state) {
  std::array<std::span<const double>, kept_columns.size()> columns;
  for (std::size_t k = 0; k < columns.size(); ++k) columns[k] = state.get(kept_columns[k].name, cells());
  if (std::ranges::min(columns.front()) < 0) fail(Status::input, "the state has a negative depth");
  const double time = state.get("flood_time");
  // A run may go on with other levees, boundaries or gauged lines; their discharges then start afresh.
  const auto fitting = [&](std::string_view name, std::size_t size) {
    const auto found = state.arrays().find(name);
    return found != state.arrays().end() && found->second.size() == size ? state.get(name, size)
                                                                         : std::span<const double>();
  };
  const auto discharges = fitting("rim_discharge", rim_.discharges.size());
  const auto inflows = fitting("basin_inflow", rim_.inflows.size());
  const auto gauged = fitting("gauged_discharge", gauged_.size());

  for (std::size_t k = 0; k < columns.size(); ++k) {
    Column& column = cells_.*kept_columns[k].column;
    for (std::size_t face = 0; face < cells(); ++face) column[setup_->slot_of[face]] = columns[k][face];
  }
  time_ = time;
  scattered_ = false;
  guess_gauges();
  std::ranges::fill(rim_.discharges, 0);
  std::ranges::copy(discharges, rim_.discharges.begin());
  std::ranges::copy(inflows, rim_.inflows.begin());
  std::ranges::copy(gauged, gauged_.begin());
  const FlushToZero fast_tails;
  scheme_.own->review(terms_, cells_);
}

}  // namespace thalweg::finite_volume
