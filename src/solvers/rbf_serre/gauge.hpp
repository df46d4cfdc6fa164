#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace thalweg::rbf_serre {

/// Reads between the points, by the polynomial through the nearest 64 of them and their mirror images: the
/// limit of a flat kernel, and as accurate as the solution.
class Gauge {
 public:
  /// `place` is counted in cells.
  Gauge(double place, std::size_t cells);

  double even(std::span<const double> values) const;
  double odd(std::span<const double> values) const;

 private:
  struct Term {
    std::size_t point;
    double weight;
    bool image;
  };

  std::vector<Term> terms_;
};

}  // namespace thalweg::rbf_serre
