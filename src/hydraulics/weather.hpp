#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "core/series.hpp"

namespace thalweg {

/// Wind, air pressure or rain on a rectangular grid, linear between its points and its times. What is the
/// same everywhere has a grid of one point. Copies share the values.
struct Weather {
  struct Grid {
    std::vector<double> x{0};  ///< rising, in the user's coordinates
    std::vector<double> y{0};
    std::size_t components = 1;      ///< 2 for wind: towards the east, then the north
    std::vector<double> values;      ///< by time, component, y and x, with x running fastest; SI units
    std::optional<bool> geographic;  ///< where the file says whether x and y are longitude and latitude
  };

  /// The number of the record at each time: y is 0, 1, 2 and so on, or a constant 0 for steady weather.
  Series clock;
  std::shared_ptr<const Grid> grid;
  Series factor;  ///< what parameters make of it; 1 when not given
  /// One for each member of an ensemble, all on one grid; this is then the fullest of them.
  std::shared_ptr<const std::vector<Weather>> members;

  bool given() const { return grid != nullptr; }
  bool uniform() const { return grid->x.size() * grid->y.size() == 1; }
};

}  // namespace thalweg
