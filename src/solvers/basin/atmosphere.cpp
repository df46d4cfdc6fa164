#include "solvers/basin/atmosphere.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace thalweg {
namespace {

constexpr double standard_pressure = 101325;

/// Garratt (1977):  C_d = (0.75 + 0.067 |W|) / 1000,  which levels off in a hurricane.
double garratt_drag(double speed) { return std::min(0.75e-3 + 0.067e-3 * speed, 3.5e-3); }

struct AxisPlace {
  std::size_t before = 0;
  double share = 0;
};

/// An axis of one point holds everywhere. Longitudes count round the globe, and an axis that spans it closes.
std::optional<AxisPlace> place_on(const std::vector<double>& axis, double where, bool longitude) {
  if (axis.size() == 1) return AxisPlace{};
  const double last_gap = axis.back() - axis[axis.size() - 2];
  const double slack = 1e-6 * last_gap;
  if (longitude) {
    where -= 360 * std::floor((where + slack - axis.front()) / 360);
    const double seam = axis.front() + 360 - axis.back();
    if (where > axis.back() && seam > slack && seam < 1.5 * last_gap)
      return AxisPlace{axis.size() - 1, (where - axis.back()) / seam};
  }
  if (where < axis.front() - slack || where > axis.back() + slack) return std::nullopt;
  const auto next =
      static_cast<std::size_t>(std::upper_bound(axis.begin() + 1, axis.end() - 1, where) - axis.begin());
  return AxisPlace{next - 1, (where - axis[next - 1]) / (axis[next] - axis[next - 1])};
}

}  // namespace

Atmosphere::Atmosphere(const Case& description, const BasinLayout& layout, std::span<const MapPoint> places)
    : wind_(locate(description.physics.wind, "physics.wind", layout, places)),
      pressure_(locate(description.physics.air_pressure, "physics.air_pressure", layout, places)),
      rain_(locate(description.physics.rain, "physics.rain", layout, places)) {}

Atmosphere::Cells Atmosphere::locate(const Weather& weather, std::string_view key, const BasinLayout& layout,
                                     std::span<const MapPoint> places) {
  if (!weather.given() || weather.uniform()) return nullptr;
  const Weather::Grid& grid = *weather.grid;
  const bool geographic = layout.projection.geographic();
  if (grid.geographic.value_or(geographic) != geographic) {
    const auto words = [](bool degrees) { return degrees ? "longitude and latitude" : "metres"; };
    refuse(weather.clock.origin, "{} is on a grid in {}, but the basin is in {}; give both in one system",
           key, words(!geographic), words(geographic));
  }
  std::vector<Cell> cells;
  cells.reserve(places.size());
  for (const MapPoint metres : places) {
    const MapPoint place = layout.projection.to_user(metres);
    const auto column = place_on(grid.x, place.x, geographic);
    const auto row = place_on(grid.y, place.y, false);
    if (!column || !row) {
      refuse(weather.clock.origin,
             "{} does not cover the basin at {}: its grid runs from ({}, {}) to ({}, {})", key,
             layout.name_of(metres), grid.x.front(), grid.y.front(), grid.x.back(), grid.y.back());
    }
    cells.push_back({row->before * grid.x.size() + column->before, {column->share, row->share}});
  }
  return std::make_shared<const std::vector<Cell>>(std::move(cells));
}

void Atmosphere::sample(const Weather& weather, const Cells& cells, std::size_t component, double time,
                        std::span<double> values) {
  const Weather::Grid& grid = *weather.grid;
  const std::size_t columns = grid.x.size();
  const std::size_t points = columns * grid.y.size();
  const double record = weather.clock.at(time);
  const double late = record - std::floor(record);
  const auto plane = [&](double index) {
    return &grid.values[(static_cast<std::size_t>(index) * grid.components + component) * points];
  };
  const double* before = plane(std::floor(record));
  const double* after = plane(std::ceil(record));
  const double factor = weather.factor.given() ? weather.factor.at(time) : 1;
  const auto now = [&](std::size_t point) {
    return factor * (before[point] + late * (after[point] - before[point]));
  };
  if (!cells) {
    std::ranges::fill(values, now(0));
    return;
  }
  const std::size_t up = grid.y.size() > 1 ? columns : 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Cell& cell = (*cells)[i];
    const std::size_t right = (cell.corner + 1) % columns == 0 ? cell.corner + 1 - columns : cell.corner + 1;
    const auto along = [&](std::size_t row) {
      return now(cell.corner + row) + cell.share[0] * (now(right + row) - now(cell.corner + row));
    };
    values[i] = along(0) + cell.share[1] * (along(up) - along(0));
  }
}

void Atmosphere::stress(const Case& description, double time, std::span<double> x,
                        std::span<double> y) const {
  const Case::Physics& physics = description.physics;
  if (!physics.wind.given() || x.empty()) {
    std::ranges::fill(x, 0);
    std::ranges::fill(y, 0);
    return;
  }
  const std::size_t distinct = wind_ ? x.size() : 1;
  sample(physics.wind, wind_, 0, time, x.first(distinct));
  sample(physics.wind, wind_, 1, time, y.first(distinct));
  const double density_ratio = physics.air_density / physics.water_density;
  for (std::size_t i = 0; i < distinct; ++i) {
    const double speed = std::sqrt(x[i] * x[i] + y[i] * y[i]);
    const double factor = density_ratio * physics.wind_drag.value_or(garratt_drag(speed)) * speed;
    x[i] *= factor;
    y[i] *= factor;
  }
  std::ranges::fill(x.subspan(distinct), double{x[0]});
  std::ranges::fill(y.subspan(distinct), double{y[0]});
}

void Atmosphere::head(const Case& description, double time, std::span<double> heads) const {
  const Case::Physics& physics = description.physics;
  if (!physics.air_pressure.given()) {
    std::ranges::fill(heads, 0);
    return;
  }
  sample(physics.air_pressure, pressure_, 0, time, heads);
  const double weight = physics.water_density * physics.gravity;
  for (double& value : heads) value = (value - standard_pressure) / weight;
}

void Atmosphere::rain(const Case& description, double time, std::span<double> rates) const {
  if (description.physics.rain.given()) {
    sample(description.physics.rain, rain_, 0, time, rates);
    for (double& rate : rates) rate = std::max(rate, 0.0);  // a place may be a hair beyond the grid
  } else {
    std::ranges::fill(rates, 0);
  }
}

}  // namespace thalweg
