#include <algorithm>
#include <map>

#include "io/text/json_library.hpp"
#include "report/parts.hpp"

namespace thalweg::report {
namespace {

constexpr std::size_t most_routes = 8;
constexpr std::size_t most_route_points = 500;
constexpr std::size_t most_profile_times = 61;

/// Cuts a network into chains of reaches, the longest first, each running with the chainage.
class Routes {
 public:
  explicit Routes(const ResultFile& map) : chainage_(map.whole("chainage")) {
    const std::vector<double> reach = map.whole("reach_index");
    const std::vector<double> x = map.whole("mesh1d_node_x");
    const std::vector<double> y = map.whole("mesh1d_node_y");
    map.require(reach.size() == chainage_.size() && x.size() == reach.size() && y.size() == reach.size());
    for (std::size_t i = 0; i < reach.size(); ++i) {
      if (i == 0 || reach[i] != reach[i - 1]) first_.push_back(i);
    }
    first_.push_back(reach.size());
    std::multimap<std::pair<double, double>, std::size_t> starting;  // reaches meet at one place on the map
    for (std::size_t r = 0; r < reaches(); ++r) starting.emplace(std::pair(x[first_[r]], y[first_[r]]), r);
    next_.resize(reaches());
    for (std::size_t r = 0; r < reaches(); ++r) {
      const auto [from, to] = starting.equal_range({x[first_[r + 1] - 1], y[first_[r + 1] - 1]});
      for (auto entry = from; entry != to; ++entry) next_[r].push_back(entry->second);
    }
    measure();
  }

  std::size_t reaches() const { return first_.size() - 1; }
  std::size_t first_point(std::size_t reach) const { return first_[reach]; }
  double chainage(std::size_t point) const { return chainage_[point]; }

  /// Each begins with a reach that no earlier one holds.
  std::vector<std::vector<std::size_t>> longest(std::size_t most) const {
    std::vector<std::vector<std::size_t>> routes;
    std::vector<double> unseen = onward_;
    while (routes.size() < most && std::ranges::max(unseen) >= 0) {
      std::vector<std::size_t>& route = routes.emplace_back();
      for (auto r = static_cast<std::size_t>(std::ranges::max_element(unseen) - unseen.begin()); r != none;
           r = best_[r]) {
        route.push_back(r);
        unseen[r] = -1;
      }
    }
    return routes;
  }

 private:
  static constexpr std::size_t none = -1;

  /// Depth first, without recursion. A reach that is still open closes a loop, and is not followed.
  void measure() {
    onward_.assign(reaches(), -1);
    best_.assign(reaches(), none);
    std::vector<bool> opened(reaches());
    for (std::size_t start = 0; start < reaches(); ++start) {
      for (std::vector<std::size_t> stack{start}; !opened[start] || onward_[start] < 0;) {
        const std::size_t r = stack.back();
        opened[r] = true;
        if (const auto fresh =
                std::ranges::find_if(next_[r], [&](std::size_t other) { return !opened[other]; });
            fresh != next_[r].end()) {
          stack.push_back(*fresh);
          continue;
        }
        for (const std::size_t other : next_[r]) {
          if (onward_[other] >= 0 && (best_[r] == none || onward_[other] > onward_[best_[r]]))
            best_[r] = other;
        }
        onward_[r] = std::max(0.0, chainage_[first_[r + 1] - 1] - chainage_[first_[r]]) +
                     (best_[r] == none ? 0 : onward_[best_[r]]);
        stack.pop_back();
      }
    }
  }

  std::vector<double> chainage_;
  std::vector<std::size_t> first_;
  std::vector<std::vector<std::size_t>> next_;
  std::vector<double> onward_;  ///< the length from a reach's start to the end of its route
  std::vector<std::size_t> best_;
};

Json route_outline(const Routes& routes, std::span<const std::size_t> route, std::span<const std::string> ids,
                   std::vector<std::size_t>& points) {
  std::vector<double> distances;
  Json reaches = Json::array();
  for (const std::size_t r : route) {
    const double start = distances.empty() ? 0 : distances.back();
    if (reaches.size() < most_route_points) reaches.push_back({{"id", ids[r]}, {"start", start}});
    for (std::size_t i = routes.first_point(r); i < routes.first_point(r + 1); ++i) {
      points.push_back(i);
      distances.push_back(start + routes.chainage(i) - routes.chainage(routes.first_point(r)));
    }
  }
  const std::vector<std::size_t> kept = spread_over(points.size(), most_route_points);
  for (std::size_t k = 0; k < kept.size(); ++k) points[k] = points[kept[k]];
  points.resize(kept.size());
  return {
      {"reaches", reaches}, {"last", ids[route.back()]}, {"distance", short_numbers(pick(distances, kept))}};
}

}  // namespace

Json long_profile(const ResultFile& map) {
  if (map.find("mesh1d") == nullptr) return {};
  const Routes routes(map);
  const std::vector<std::string> ids = map.names("reach_id");
  map.require(ids.size() == routes.reaches() && !ids.empty());
  Json list = Json::array();
  std::vector<std::vector<std::size_t>> points;
  for (const std::vector<std::size_t>& route : routes.longest(most_routes))
    list.push_back(route_outline(routes, route, ids, points.emplace_back()));

  for (const char* name : {"bed_level", "left_bank_level", "right_bank_level", "max_water_level"}) {
    if (map.find(name) == nullptr) continue;
    const std::vector<double> values = map.whole(name);
    for (std::size_t k = 0; k < points.size(); ++k) list[k][name] = short_numbers(pick(values, points[k]));
  }
  const std::vector<double> times = map.whole("time");
  const std::vector<std::size_t> records = spread_over(times.size(), most_profile_times);
  for (const std::size_t record : records) {
    const std::vector<double> levels = map.slice("water_level", 2, 0, record);
    for (std::size_t k = 0; k < points.size(); ++k)
      list[k]["levels"].push_back(short_numbers(pick(levels, points[k])));
  }
  return {{"time", pick(times, records)}, {"routes", list}};
}

}  // namespace thalweg::report
