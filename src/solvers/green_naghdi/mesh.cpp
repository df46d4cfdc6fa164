#include "solvers/green_naghdi/mesh.hpp"

namespace thalweg::green_naghdi {
namespace {

DyadicTree tree_of(const Case& description) {
  constexpr double most_cells = 1 << 22;
  const Reach& reach = description.reaches[0];
  const int levels = static_cast<int>(description.solver.levels);
  const double wanted = reach.end() / description.spacing_of(reach);
  const double roots =
      description.solver.base_cells.value_or(std::max(std::ceil(std::ldexp(wanted, -levels) - 1e-9), 1.0));
  if (const double cells = std::ldexp(roots, levels); cells > most_cells || cells < 4) {
    refuse(
        description.origin,
        "green-naghdi takes from 4 to {:.0f} cells, and {:.0f} base cells with {} levels make {:.0f}: change "
        "solver.base_cells or solver.levels",
        most_cells, roots, levels, cells);
  }
  return {static_cast<std::size_t>(roots), levels};
}

}  // namespace

Terrain::Terrain(const Case& description)
    : tree(tree_of(description)), width(description.reaches[0].shape.width.value()), nodes(tree.size()) {
  const Reach& reach = description.reaches[0];
  const std::size_t cells = tree.finest_cells();
  for (std::size_t i = 0; i <= cells; ++i) {
    const double x = reach.end() * (static_cast<double>(i) / static_cast<double>(cells));
    points.chainage.push_back(x);
    bed.push_back(i == cells ? reach.bed.before(x) : reach.bed.at(x));
  }
  points.first.push_back(points.size());
  for (int level = 0; level <= tree.levels; ++level) {
    lengths.push_back(reach.end() / static_cast<double>(tree.first(level)));
    per_lengths.push_back(1 / lengths.back());
  }

  for (std::size_t i = 0; i < cells; ++i) nodes[cells + i].bed = Line::between(bed[i], bed[i + 1]);
  for (int level = tree.levels - 1; level >= 0; --level) {
    for (std::size_t n = tree.first(level); n < tree.first(level + 1); ++n) {
      const Node& left = nodes[2 * n];
      const Node& right = nodes[2 * n + 1];
      const auto [coarse, details] = decompose(left.bed, right.bed);
      const double peak = std::numbers::sqrt3 * std::abs(details.even) + 2 * std::abs(details.odd);
      nodes[n] = {coarse, peak + std::max(left.relief, right.relief),
                  std::max({std::ldexp(details.size(), tree.levels - level), left.detail, right.detail})};
    }
  }
}

}  // namespace thalweg::green_naghdi
