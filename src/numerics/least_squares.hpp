#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

namespace thalweg {

/// Finds the least sum of squared residuals within bounds, by the method of Levenberg and Marquardt.
struct LeastSquares {
  using Point = std::vector<double>;
  /// The residuals at several points, which can be worked out at once. None for a point at which that fails.
  using Residuals = std::function<std::vector<std::optional<Point>>(const std::vector<Point>& points)>;

  struct Unknown {
    double start = 0;
    double least = 0;
    double most = 0;
    double scale = 0;  ///< its usual size, where its value is nearly 0
  };
  struct Result {
    Point best;
    /// If each residual has a variance of 1, or their mean square if that is more. None for an unknown that
    /// the residuals do not settle.
    std::vector<std::optional<double>> standard_errors;
    double first_cost = 0;  ///< the mean of the squares
    double cost = 0;
    std::size_t iterations = 0;
    bool converged = false;
  };

  std::vector<Unknown> unknowns;
  std::size_t most_iterations = 30;
  double tolerance = 1e-4;  ///< the share by which the cost must still fall

  /// `at_start` holds the residuals at the starting values.
  Result solve(const Point& at_start, const Residuals& residuals) const;
};

}  // namespace thalweg
