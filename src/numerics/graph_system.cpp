#include "numerics/graph_system.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>

namespace thalweg {
namespace {

std::vector<std::size_t> elimination_order(std::size_t vertices, std::span<const GraphSystem::Edge> edges) {
  const auto size = static_cast<int>(vertices);
  std::vector<Eigen::Triplet<float>> entries;
  entries.reserve(vertices + edges.size());
  for (int i = 0; i < size; ++i) entries.emplace_back(i, i, 1);
  for (const auto& [a, b] : edges) entries.emplace_back(static_cast<int>(a), static_cast<int>(b), 1);
  Eigen::SparseMatrix<float> graph(size, size);
  graph.setFromTriplets(entries.begin(), entries.end());
  Eigen::AMDOrdering<int>::PermutationType order;
  Eigen::AMDOrdering<int>()(graph, order);
  return {order.indices().begin(), order.indices().end()};
}

}  // namespace

GraphSystem::GraphSystem(std::size_t vertices, std::span<const Edge> edges)
    : dense_row_(vertices), solution_(vertices) {
  Pattern pattern{.vertex = elimination_order(vertices, edges), .row = std::vector<std::size_t>(vertices)};
  for (std::size_t i = 0; i < vertices; ++i) pattern.row[pattern.vertex[i]] = i;

  std::vector<std::vector<std::size_t>> later(vertices);
  std::vector<std::vector<std::size_t>> earlier(vertices);
  for (const auto& [a, b] : edges) {
    const auto [i, j] = std::minmax(pattern.row[a], pattern.row[b]);
    if (i != j) later[i].push_back(j);
  }
  // Eliminating a vertex joins its later neighbours to each other: the first of them inherits the rest.
  for (std::size_t i = 0; i < vertices; ++i) {
    std::vector<std::size_t>& next = later[i];
    std::sort(next.begin(), next.end());
    next.erase(std::unique(next.begin(), next.end()), next.end());
    if (!next.empty()) later[next[0]].insert(later[next[0]].end(), next.begin() + 1, next.end());
    for (const std::size_t j : next) earlier[j].push_back(i);

    pattern.first.push_back(pattern.column.size());
    pattern.column.insert(pattern.column.end(), earlier[i].begin(), earlier[i].end());
    pattern.diagonal.push_back(pattern.column.size());
    pattern.column.push_back(i);
    pattern.column.insert(pattern.column.end(), next.begin(), next.end());
  }
  pattern.first.push_back(pattern.column.size());
  values_.resize(pattern.column.size());
  pattern_ = std::make_shared<const Pattern>(std::move(pattern));
}

std::size_t GraphSystem::slot(std::size_t row, std::size_t column) const {
  const Pattern& pattern = *pattern_;
  const std::size_t i = pattern.row[row];
  const std::size_t* columns = pattern.column.data();
  return static_cast<std::size_t>(
      std::lower_bound(columns + pattern.first[i], columns + pattern.first[i + 1], pattern.row[column]) -
      columns);
}

void GraphSystem::clear() { std::fill(values_.begin(), values_.end(), 0.0); }

void GraphSystem::solve(std::span<double> side) {
  const auto& [vertex, row, first, diagonal, column] = *pattern_;
  for (std::size_t i = 0; i < vertex.size(); ++i) {
    for (std::size_t p = first[i]; p < first[i + 1]; ++p) dense_row_[column[p]] = values_[p];
    double reduced = side[vertex[i]];
    for (std::size_t p = first[i]; p < diagonal[i]; ++p) {
      const std::size_t k = column[p];
      const double factor = dense_row_[k];
      for (std::size_t q = diagonal[k] + 1; q < first[k + 1]; ++q)
        dense_row_[column[q]] -= factor * values_[q];
      reduced -= factor * solution_[k];
    }
    const double inverse = 1 / dense_row_[i];
    for (std::size_t p = diagonal[i] + 1; p < first[i + 1]; ++p) values_[p] = dense_row_[column[p]] * inverse;
    solution_[i] = reduced * inverse;
  }
  for (std::size_t i = vertex.size(); i-- > 0;) {
    for (std::size_t p = diagonal[i] + 1; p < first[i + 1]; ++p)
      solution_[i] -= values_[p] * solution_[column[p]];
    side[vertex[i]] = solution_[i];
  }
}

}  // namespace thalweg
