#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace thalweg {

/// A linear system with one unknown at each vertex of a graph, coupled along its edges. The pattern is
/// analysed once, in minimum-degree order, which on a tree leaves no fill. Solving is LU without pivoting,
/// and allocates nothing. Copies share the analysis.
class GraphSystem {
 public:
  using Edge = std::array<std::size_t, 2>;

  /// Edges may repeat, and may join a vertex to itself.
  GraphSystem(std::size_t vertices, std::span<const Edge> edges);

  /// Where the coefficient of unknown `column` in equation `row` is kept: they are equal, or share an edge.
  std::size_t slot(std::size_t row, std::size_t column) const;
  double& operator[](std::size_t slot) { return values_[slot]; }
  void clear();

  /// Turns the right-hand side into the solution, and uses up the coefficients.
  void solve(std::span<double> side);

 private:
  /// Compressed rows of L + U, in the order of elimination.
  struct Pattern {
    std::vector<std::size_t> vertex;  ///< of each row
    std::vector<std::size_t> row;     ///< of each vertex
    std::vector<std::size_t> first;
    std::vector<std::size_t> diagonal;
    std::vector<std::size_t> column;
  };

  std::shared_ptr<const Pattern> pattern_;
  std::vector<double> values_;
  std::vector<double> dense_row_;
  std::vector<double> solution_;
};

}  // namespace thalweg
