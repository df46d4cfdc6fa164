#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "core/log.hpp"
#include "solvers/channel/network_grid.hpp"

namespace thalweg {

/// What came of a fully implicit step under the forcing at time 0.
struct Settling {
  std::optional<double>
      rate;           ///< the fastest change of a level or velocity, per second; none if the step was undone
  double growth = 1;  ///< for the next step
  std::size_t point = 0;
};

/// Brings the water to rest in time by ever longer steps `attempt(dt)`. A failure ends by advising `remedy`.
void settle(const Case& description, const NetworkGrid& grid, const std::function<Settling(double)>& attempt,
            std::string_view remedy, Log& log);

}  // namespace thalweg
