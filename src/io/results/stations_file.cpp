#include "io/results/stations_file.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace thalweg {
namespace {

MapPoint place_of(const NetworkMap& map, std::size_t reach, double chainage) {
  const std::span<const double> along = map.points.along(reach);
  const auto next =
      static_cast<std::size_t>(std::lower_bound(along.begin(), along.end() - 1, chainage) - along.begin());
  const std::size_t i = map.points.first[reach] + next;
  if (next == 0 || chainage >= along[next]) return {map.layout.x[i], map.layout.y[i]};
  const double share = (chainage - along[next - 1]) / (along[next] - along[next - 1]);
  return {std::lerp(map.layout.x[i - 1], map.layout.x[i], share),
          std::lerp(map.layout.y[i - 1], map.layout.y[i], share)};
}

/// The stations' properties, an array for each.
struct StationArrays {
  std::vector<std::string> ids, reaches, nodes;
  std::vector<double> chainage, x, y;

  StationArrays(std::span<const Station> stations, const NetworkMap& map) {
    std::unordered_map<std::string_view, std::size_t> reach_index;
    for (std::size_t r = 0; r < map.reach_ids.size(); ++r) reach_index[map.reach_ids[r]] = r;
    for (const Station& station : stations) {
      ids.push_back(station.id);
      reaches.push_back(station.reach);
      chainage.push_back(station.chainage.value_or(0));
      nodes.push_back(station.node);
      MapPoint place{station.x.value_or(0), station.y.value_or(0)};
      if (!station.x && !station.line.empty()) place = station.line.front();
      if (const auto reach = reach_index.find(station.reach); reach != reach_index.end())
        place = place_of(map, reach->second, chainage.back());
      if (const auto node = map.nodes.find(station.node); node != map.nodes.end()) place = node->second;
      x.push_back(place.x);
      y.push_back(place.y);
    }
  }
};

}  // namespace

std::size_t most_warning_levels(std::span<const Station> stations) {
  std::size_t most = 0;
  for (const Station& station : stations) most = std::max(most, station.warning_levels.size());
  return most;
}

StationSeriesFile::StationSeriesFile(const std::filesystem::path& path, const ResultHeader& header,
                                     std::span<const Station> stations, const NetworkMap& map)
    : RecordFile(path, header, "CF-1.11") {
  if (stations.empty()) return;
  StationArrays arrays(stations, map);
  file_.set_attribute(NetcdfFile::global, "featureType", "timeSeries");
  station_dimension_ = file_.add_dimension("station", stations.size());
  const auto add_names = [&](const std::string& name, std::string_view long_name,
                             std::vector<std::string>& rows) {
    const int variable = add_texts(name, station_dimension_, rows);
    file_.set_attribute(variable, "long_name", long_name);
    fillings_.emplace_back([this, variable, rows = std::move(rows)] { file_.write_texts(variable, rows); });
    return variable;
  };
  const auto fill_with = [&](int variable, std::vector<double>& values) {
    fillings_.emplace_back([this, variable, values = std::move(values)] { file_.write(variable, values); });
  };
  file_.set_attribute(add_names("station_id", "station", arrays.ids), "cf_role", "timeseries_id");
  on_reaches_ = !std::ranges::all_of(arrays.reaches, &std::string::empty);
  const bool at_nodes = !std::ranges::all_of(arrays.nodes, &std::string::empty);
  if (at_nodes) add_names("station_node", "node", arrays.nodes);
  if (on_reaches_) {
    add_names("station_reach", "reach", arrays.reaches);
    fill_with(add_chainage("station_chainage", station_dimension_), arrays.chainage);
  }
  const auto [x, y] = add_coordinates("station", station_dimension_,
                                      on_reaches_ || at_nodes ? map.layout.schematic : std::vector{false});
  fill_with(x, arrays.x);
  fill_with(y, arrays.y);
  add_levels(stations);
}

void StationSeriesFile::add_levels(std::span<const Station> stations) {
  const std::size_t width = most_warning_levels(stations);
  if (width == 0) return;
  warning_dimension_ = file_.add_dimension("warning", width);
  const int variable = at_stations(
      add_numbers("warning_level", "warning level", "m", {station_dimension_, warning_dimension_}));
  std::vector<double> levels(stations.size() * width, no_value);
  for (std::size_t s = 0; s < stations.size(); ++s)
    std::ranges::copy(stations[s].warning_levels, &levels[s * width]);
  fillings_.emplace_back([this, variable, levels = std::move(levels)] { file_.write(variable, levels); });
}

int StationSeriesFile::at_stations(int variable) {
  file_.set_attribute(variable, "coordinates",
                      on_reaches_ ? "station_id station_x station_y station_reach station_chainage"
                                  : "station_id station_x station_y");
  return variable;
}

void StationSeriesFile::write_stations() {
  file_.end_definitions();
  for (const auto& fill : std::exchange(fillings_, {})) fill();
}

StationsFile::StationsFile(const std::filesystem::path& path, const ResultHeader& header,
                           std::span<const Station> stations, const NetworkMap& map,
                           std::span<const Quantity> quantities)
    : StationSeriesFile(path, header, stations, map) {
  for (const Quantity quantity : quantities) {
    if (!stations.empty()) at_stations(add_recorded(quantity, station_dimension_));
  }
  write_stations();
  begin_records();
}

}  // namespace thalweg
