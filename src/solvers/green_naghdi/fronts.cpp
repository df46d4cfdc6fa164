#include "solvers/green_naghdi/fronts.hpp"

namespace thalweg::green_naghdi {
namespace {

constexpr double shore_share = 1e-3;     // of the greatest depth
constexpr double breaking_rise = 0.6;    // of the surface, in celerities
constexpr double breaking_slope = 0.58;  // 30 degrees
constexpr double breaking_height = 0.4;  // over the depth ahead: a bore with a Froude number of 1.3
constexpr double spent_height = 0.25;    // below which a breaker stops
constexpr double roller_heights = 3.6;   // the reach of a breaker on either side
constexpr double roller_life = 5;        // in sqrt(h / g)
constexpr double troubled_jump = 1e-3;   // over the depth

/// The first and last cells within `distance` of a cell, and at least three on either side.
std::array<std::size_t, 2> cells_near(const Mesh& mesh, std::size_t middle, double distance) {
  std::size_t first = middle;
  std::size_t last = middle;
  for (double gone = 0; first > 0 && (gone < distance || middle - first < 3);)
    gone += mesh.cells[--first].length;
  for (double gone = 0; last + 1 < mesh.count && (gone < distance || last - middle < 3);)
    gone += mesh.cells[++last].length;
  return {first, last};
}

Line velocity(const Cell& cell, const Water& water) {
  if (water.depth <= dry_depth) return {};
  const double mean = water.flow.mean / water.depth;
  return {mean, (water.flow.slope - mean * cell.depth(water).slope) / water.depth};
}

double minmod(double own, double behind, double ahead) {
  return std::clamp(own, std::min(std::max(behind, ahead), 0.0), std::max(std::min(behind, ahead), 0.0));
}

}  // namespace

void find_shores(const Mesh& mesh, std::span<Regime> regimes) {
  const double least = std::max(shore_share * mesh.greatest_depth(), 10 * dry_depth);
  std::fill_n(regimes.begin(), mesh.count, Regime::dispersive);
  for (std::size_t i = 0; i < mesh.count; ++i) {
    const Cell& cell = mesh.cells[i];
    const Water& water = mesh.water[i];
    if (water.depth > least && !cell.thin(water) &&
        std::abs(water.tilt - cell.bed.slope) < 0.5 * water.depth &&
        2 * std::abs(cell.bed.slope) <= cell.length)
      continue;
    for (std::size_t k = i > 0 ? i - 1 : 0; k < std::min(i + 2, mesh.count); ++k)
      regimes[k] = Regime::hydrostatic;
  }
}

void find_breakers(const Terrain& terrain, const Mesh& mesh, double gravity, double time,
                   std::span<double> broken_until, std::span<Regime> regimes) {
  for (std::size_t i = 0; i < mesh.count; ++i) {
    const Water& water = mesh.water[i];
    const double rise = -2 * water.flow.slope * mesh.cells[i].per_length;
    const bool steep = rise * std::abs(rise) > breaking_rise * breaking_rise * gravity * water.depth ||
                       2 * std::abs(water.tilt) > breaking_slope * mesh.cells[i].length;
    if (!steep) continue;

    double crest = -HUGE_VAL;
    double trough = HUGE_VAL;
    double ahead = water.depth;
    const auto [from, to] = cells_near(mesh, i, 2 * water.depth);
    for (std::size_t k = from; k <= to; ++k) {
      ahead = std::min(ahead, mesh.water[k].depth);
      if (mesh.water[k].depth <= dry_depth) continue;
      const double level = mesh.cells[k].surface(mesh.water[k]).mean;
      crest = std::max(crest, level);
      trough = std::min(trough, level);
    }
    const bool broken = time < broken_until[terrain.start(mesh.cells[i])];
    if (crest - trough <= (broken ? spent_height : breaking_height) * ahead) continue;
    const auto [first, last] = cells_near(mesh, i, roller_heights * (crest - trough));
    const double until = time + roller_life * std::sqrt(water.depth / gravity);
    const std::size_t end = terrain.start(mesh.cells[last]) + terrain.tree.span(mesh.cells[last].level);
    for (std::size_t k = terrain.start(mesh.cells[first]); k < end; ++k)
      broken_until[k] = std::max(broken_until[k], until);
  }
  for (std::size_t i = 0; i < mesh.count; ++i) {
    const Cell& cell = mesh.cells[i];
    if (time < broken_until[terrain.start(cell) + terrain.tree.span(cell.level) / 2])
      regimes[i] = Regime::hydrostatic;
  }
}

void limit_slopes(std::span<const Cell> cells, std::span<const Regime> regimes, int finest, double gravity,
                  std::span<Water> water) {
  Water behind = water[0];  // as it was before limiting
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Water own = water[i];
    if (regimes[i] == Regime::hydrostatic && cells[i].level == finest && !cells[i].thin(own)) {
      const bool first = i == 0;
      const bool last = i + 1 == cells.size();
      const auto limit = [&](Line before, Line line, Line after, double scale) {
        const double jump = std::max(first ? 0 : std::abs(line.left() - before.right()),
                                     last ? 0 : std::abs(after.left() - line.right()));
        if (jump <= troubled_jump * scale) return line.slope;
        return minmod(line.slope, first ? line.slope : line.mean - before.mean,
                      last ? line.slope : after.mean - line.mean);
      };
      const std::size_t next = last ? i : i + 1;
      water[i].tilt = limit(cells[first ? i : i - 1].surface(behind), cells[i].surface(own),
                            cells[next].surface(water[next]), own.depth);
      // The velocity is limited, not the discharge, which has a crest wherever the flow turns critical.
      const Line depth = cells[i].depth(water[i]);
      const Line speed = velocity(cells[i], own);
      const double bounded = limit(velocity(cells[first ? i : i - 1], behind), speed,
                                   velocity(cells[next], water[next]), std::sqrt(gravity * own.depth));
      if (bounded != speed.slope || water[i].tilt != own.tilt)
        water[i].flow.slope = depth.mean * bounded + depth.slope * speed.mean;
    }
    cells[i].make_positive(water[i]);
    behind = own;
  }
}

}  // namespace thalweg::green_naghdi
