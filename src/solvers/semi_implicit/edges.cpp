#include "solvers/semi_implicit/edges.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/semi_implicit/stage.hpp"

namespace thalweg::semi_implicit {
namespace {

using namespace column;

constexpr double no_limit = 1e100;
constexpr double calm_froude_squared = 0.5;

/// No faster than critical flow, or twice the normal flow of a steep bed, or `arriving`.
double fastest_entry(const Channel& channel, const ReachEnd& end, const Columns& at, double arriving) {
  const std::size_t i = end.point;
  const double speed = -end.inward() * at[velocity][end.face()];
  const double critical_squared = channel.gravity() * at[depth][i];
  if (speed * speed <= critical_squared || at[area][i] <= 0 || channel.runs_full(i, at[depth][i]))
    return no_limit;
  const double fall = std::max(at[bed][i] - at[bed][end.neighbour()], 0.0);
  const double resistance = at[drag][end.face()];
  const double normal =
      resistance > 0 ? at[conveyance][i] / at[area][i] * std::sqrt(channel.gravity() * fall / resistance) : 0;
  return std::max({std::sqrt(critical_squared), 2 * normal, arriving});
}

/// Where one reach runs on into another, its speed is passed on as the flow nears critical.
void bound_series_node(const Channel& channel, const ReachEnd& end, const ReachEnd& other, Columns& at) {
  const double speed =
      at[inverse_area][other.face()] > 0 ? std::max(other.inward() * at[velocity][other.face()], 0.0) : 0;
  const double critical_squared = channel.gravity() * at[depth][other.neighbour()];
  const double nearness =
      speed * speed > calm_froude_squared * critical_squared
          ? (speed * speed / critical_squared - calm_froude_squared) / (1 - calm_froude_squared)
          : 0;
  at[entry_low][end.point] = std::min(nearness, 1.0) * speed;
  at[entry_high][end.point] = fastest_entry(channel, end, at, speed);
}

/// The depth of a brink, and its derivative by the discharge. Critical depth is as steep as a root at no
/// flow, where Newton's method would swing for ever; so the first millimetre is linear.
Linear brink_of(const Channel& channel, const ReachEnd& end, double flow) {
  constexpr double film = 1e-3;
  const double critical = channel.brink_depth(end.reach, end.point, flow);
  const double held = std::max(critical, film);
  const Band band = channel.section(end.reach, end.point).band_at_depth(held);
  if (critical < film) {
    const double slope = film / (band.flowing_area_at(film) * std::sqrt(channel.gravity() * film));
    return {slope * flow, slope};
  }
  // dQ / Q = dA / A + dh / 2h
  return {held, 1 / (flow * (band.width_at(held) / band.area_at(held) + 0.5 / held))};
}

}  // namespace

bool hold_brink(const Channel& channel, const ReachEnd& end, Columns& columns) {
  Columns& at = columns;
  const std::size_t i = end.point;
  at[end_by_neighbour][i] = at[end_by_discharge][i] = 0;
  const double approach = at[area][end.neighbour()];
  const double flow = end.inward() * at[velocity][end.face()] * approach;
  if (flow <= 0 || approach <= at[area][i] || at[depth][end.neighbour()] <= dry_depth) return false;
  if (channel.runs_full(i, at[depth][i])) return false;
  if (flow * flow <= channel.gravity() * at[depth][i] * at[area][i] * at[area][i]) return false;

  const CrossSection& section = channel.section(end.reach, i);
  const double length = 1 / at[inverse_length][i];
  CrossSection::Cursor cursor;
  const Linear brink = brink_of(channel, end, flow);
  if (brink.value <= at[depth][i]) return false;
  double held = brink.value;
  const Band band = section.band_at_depth(held, cursor);
  if (band.flowing_area_at(held) < approach) {
    at[volume][i] = length * band.area_at(held);
    if (!channel.runs_full(i, held))
      at[end_by_discharge][i] = length * std::max(band.width_at(held), band.flare * dry_depth) * brink.slope;
  } else {
    const double stored = at[volume][end.neighbour()] * at[inverse_length][end.neighbour()];
    held = section.band_at_area(stored, cursor).depth_at(stored);
    at[volume][i] = length * stored;
    at[end_by_neighbour][i] = length * at[inverse_length][end.neighbour()];
  }
  at[level][i] = at[bed][i] + held;
  at[end_surface][i] = 0;
  return true;
}

void linearise_ends(const Channel& channel, Columns& columns) {
  const NetworkGrid& grid = channel.grid();
  for (const ReachEnd& end : grid.ends) {
    const double by_discharge = columns[end_by_discharge][end.point];
    if (by_discharge == 0) continue;
    columns[gain][end.point] = by_discharge / columns[new_duration][end.face()];
    columns[imbalance][end.point] = 0;
  }
  for (std::size_t n = 0; n < grid.nodes(); ++n) {
    const std::span<const ReachEnd> ends = grid.ends_at(n);
    if (ends.size() == 2) {
      bound_series_node(channel, ends[0], ends[1], columns);
      bound_series_node(channel, ends[1], ends[0], columns);
    } else {
      for (const ReachEnd& end : ends)
        columns[entry_high][end.point] = fastest_entry(channel, end, columns, 0);
    }
  }
  for (const Barrier& barrier : grid.barriers) {
    const std::size_t face = barrier.face;
    for (const ReachEnd& side : {ReachEnd{.point = face, .last = true}, ReachEnd{.point = face + 1}}) {
      columns[entry_high][side.point] = fastest_entry(channel, side, columns, 0);
    }
  }
}

double root_scale(double discharge, double law, double fall) {
  const double both = std::abs(discharge) + std::abs(law);
  return std::abs(fall) > negligible_depth && both > 0 ? std::max(2 * std::abs(law) / both, 1.0) : 1;
}

void linearise_structures(const Channel& channel, const Structures& structures, Columns& columns) {
  Columns& at = columns;
  for (const Barrier& barrier : channel.grid().barriers) {
    const std::size_t i = barrier.face;
    if (at[inverse_area][i] == 0) continue;
    StructureFlow law;
    bool root_like = false;
    for (const std::size_t s : barrier.structures) {
      const StructureFlow own = structures.flow(s, at[level][i], at[level][i + 1]);
      law = {law.discharge + own.discharge, law.by_before + own.by_before, law.by_after + own.by_after};
      root_like = root_like || structures.root_like(s);
    }
    const double scale =
        root_like ? root_scale(at[discharge][i], law.discharge, at[level][i] - at[level][i + 1]) : 1;
    at[row_by_volume][i] = at[row_by_volume + 3][i] = 0;
    at[row_by_volume + 1][i] = -scale * law.by_before * at[level_by_volume][i];
    at[row_by_volume + 2][i] = -scale * law.by_after * at[level_by_volume][i + 1];
    const double before = at[row_by_volume + 1][i] * at[gain][i];
    const double after = at[row_by_volume + 2][i] * at[gain][i + 1];
    at[lower][i] = before * at[new_duration][i - 1];
    at[diagonal][i] = 1 + (after - before) * at[new_duration][i];
    at[upper][i] = -after * at[new_duration][i + 1];
    at[correction][i] =
        law.discharge - at[discharge][i] - before * at[imbalance][i] - after * at[imbalance][i + 1];
    at[far_lower][i] = at[far_upper][i] = at[correction_by_from][i] = at[correction_by_to][i] = 0;
  }
}

}  // namespace thalweg::semi_implicit
