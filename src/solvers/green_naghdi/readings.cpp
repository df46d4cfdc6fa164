#include "solvers/green_naghdi/readings.hpp"

namespace thalweg::green_naghdi {
namespace {

bool is_thin(const Mesh& mesh, std::size_t i) { return mesh.cells[i].thin(mesh.water[i]); }

inline Reading reading_in(const Terrain& terrain, const Mesh& mesh, std::size_t i, double xi, double bed) {
  const Cell& cell = mesh.cells[i];
  const Water& water = mesh.water[i];
  if (water.depth <= dry_depth) return {bed, bed};
  double level = std::max(cell.surface(water).at(xi), bed);
  // Thin water lies level beside deeper water, and is otherwise a film on the bed.
  const std::size_t below = cell.bed.slope > 0 ? i - 1 : i + 1;
  if (is_thin(mesh, i) && below < mesh.count && is_thin(mesh, below)) level = bed + water.depth;
  return {bed, level, terrain.width * (level - bed), level > bed ? terrain.width * water.flow.at(xi) : 0};
}

/// On the face before cell i.
double value_on_face(const Terrain& terrain, const Mesh& mesh, Quantity quantity, std::size_t i, double bed) {
  const Reading after = reading_in(terrain, mesh, i, -1, bed);
  if (i == 0) return after.value(quantity);
  const Reading before = reading_in(terrain, mesh, i - 1, 1, bed);
  if (is_thin(mesh, i) != is_thin(mesh, i - 1)) return (is_thin(mesh, i) ? before : after).value(quantity);
  return between(before, after, 0.5).value(quantity);
}

/// The line of the level or the discharge, in a cell that is well under water.
std::optional<Line> plain_line(const Terrain& terrain, const Mesh& mesh, Quantity quantity, std::size_t i) {
  const Cell& cell = mesh.cells[i];
  const Water& water = mesh.water[i];
  if (cell.thin(water) ||
      water.depth - std::abs(water.tilt - cell.bed.slope) - terrain.nodes[cell.node].relief <= dry_depth)
    return std::nullopt;
  if (quantity == Quantity::water_level) return cell.surface(water);
  if (quantity != Quantity::discharge) return std::nullopt;
  return Line{terrain.width * water.flow.mean, terrain.width * water.flow.slope};
}

}  // namespace

void read_points(const Terrain& terrain, const Mesh& mesh, Quantity quantity, std::span<double> values) {
  std::optional<Line> before;
  for (std::size_t i = 0; i < mesh.count; ++i) {
    const Cell& cell = mesh.cells[i];
    const std::size_t start = terrain.start(cell);
    const int span = 1 << (terrain.tree.levels - cell.level);
    double* const own = &values[start];
    if (quantity == Quantity::refinement_level) {
      std::fill_n(own, span, cell.level);
      continue;
    }
    const double* const bed = &terrain.bed[start];
    const double stride = 2.0 / span;
    const std::optional<Line> line = plain_line(terrain, mesh, quantity, i);
    own[0] = line && before ? 0.5 * (before->right() + line->left())
                            : value_on_face(terrain, mesh, quantity, i, bed[0]);
    if (line) {
      for (int k = 1; k < span; ++k) own[k] = line->at(k * stride - 1);
    } else {
      for (int k = 1; k < span; ++k)
        own[k] = reading_in(terrain, mesh, i, k * stride - 1, bed[k]).value(quantity);
    }
    before = line;
  }
  values.back() = value_at(terrain, mesh, quantity, static_cast<double>(values.size() - 1));
}

double value_at(const Terrain& terrain, const Mesh& mesh, Quantity quantity, double place) {
  const std::size_t finest = std::min(static_cast<std::size_t>(place), terrain.tree.finest_cells() - 1);
  const auto cells = std::span(mesh.cells).first(mesh.count);
  const auto after =
      std::ranges::partition_point(cells, [&](const Cell& cell) { return terrain.start(cell) <= finest; });
  const auto i = static_cast<std::size_t>(after - cells.begin()) - 1;
  if (quantity == Quantity::refinement_level) return cells[i].level;

  const double bed =
      std::lerp(terrain.bed[finest], terrain.bed[finest + 1], place - static_cast<double>(finest));
  const double into = place - static_cast<double>(terrain.start(cells[i]));
  if (into == 0) return value_on_face(terrain, mesh, quantity, i, bed);
  const double xi = 2 * into / static_cast<double>(terrain.tree.span(cells[i].level)) - 1;
  return reading_in(terrain, mesh, i, xi, bed).value(quantity);
}

void change_water(const Terrain& terrain, Quantity quantity, std::span<const double> now,
                  std::span<const double> values, Mesh& mesh) {
  for (std::size_t i = 0; i < mesh.count; ++i) {
    if (values[i] == now[i] && values[i + 1] == now[i + 1]) continue;
    const Cell& cell = mesh.cells[i];
    Water& water = mesh.water[i];
    const Line change = Line::between(values[i] - now[i], values[i + 1] - now[i + 1]);
    if (quantity == Quantity::discharge) {
      water.flow.mean += change.mean / terrain.width;
      water.flow.slope += change.slope / terrain.width;
    } else if (!cell.thin(water)) {
      water.depth = std::max(water.depth + change.mean, 0.0);
      water.tilt += change.slope;
    } else {
      const Line given = Line::between(values[i], values[i + 1]);
      const bool as_depth = quantity == Quantity::depth;
      water.depth = std::max(given.mean - (as_depth ? 0 : cell.bed.mean), 0.0);
      water.tilt = given.slope + (as_depth ? cell.bed.slope : 0);
    }
    cell.make_positive(water);
  }
}

}  // namespace thalweg::green_naghdi
