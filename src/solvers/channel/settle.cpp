#include "solvers/channel/settle.hpp"

#include <algorithm>
#include <limits>

namespace thalweg {

void settle(const Case& description, const NetworkGrid& grid, const std::function<Settling(double)>& attempt,
            std::string_view remedy, Log& log) {
  constexpr double steady_rate = 1e-12;    // 0.03 mm a year
  constexpr double tolerable_rate = 1e-7;  // 9 mm a day
  constexpr double shortest_dt = 1e-7;
  constexpr double longest_dt = 1e8;
  const std::size_t most_attempts = 2000 + std::min<std::size_t>(grid.cells(), 8000);
  double rate = std::numeric_limits<double>::infinity();
  double dt = 100;
  Settling last;
  int calm_steps = 0;
  for (std::size_t attempts = 0; attempts < most_attempts && calm_steps < 2 && dt > shortest_dt; ++attempts) {
    last = attempt(dt);
    rate = last.rate.value_or(rate);
    if (last.rate) calm_steps = rate <= steady_rate ? calm_steps + 1 : 0;
    dt = std::min(dt * last.growth, longest_dt);
  }
  if (rate > tolerable_rate) {
    fail(Status::solver,
         "no steady flow was found for the boundary values at time 0: the water keeps changing at {}. Check "
         "that "
         "friction or an outlet can balance the flow, or {}",
         grid.name(description, last.point), remedy);
  }
  if (rate > 1e3 * steady_rate) {
    log.warn("the steady start still changes by {:.2g} m a day at {}", 86400 * rate,
             grid.name(description, last.point));
  }
}

}  // namespace thalweg
