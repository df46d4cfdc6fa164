#include "io/results/stations_file.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>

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
      if (!station.reach.empty()) place = place_of(map, reach_index.at(station.reach), chainage.back());
      if (const auto node = map.nodes.find(station.node); node != map.nodes.end()) place = node->second;
      x.push_back(place.x);
      y.push_back(place.y);
    }
  }
};

}  // namespace

StationsFile::StationsFile(const std::filesystem::path& path, const ResultHeader& header,
                           std::span<const Station> stations, const NetworkMap& map,
                           std::span<const Quantity> quantities)
    : RecordFile(path, header, "CF-1.11") {
  if (stations.empty()) {  // the format has no empty dimension but time
    file_.end_definitions();
    file_.sync();
    return;
  }
  const StationArrays arrays(stations, map);
  file_.set_attribute(NetcdfFile::global, "featureType", "timeSeries");
  const int station = file_.add_dimension("station", stations.size());
  const int id = add_texts("station_id", station, arrays.ids);
  file_.set_attribute(id, "long_name", "station");
  file_.set_attribute(id, "cf_role", "timeseries_id");
  const bool on_reaches = !std::ranges::all_of(arrays.reaches, &std::string::empty);
  const bool at_nodes = !std::ranges::all_of(arrays.nodes, &std::string::empty);
  const int node = at_nodes ? add_texts("station_node", station, arrays.nodes) : 0;
  if (at_nodes) file_.set_attribute(node, "long_name", "node");
  const int reach = on_reaches ? add_texts("station_reach", station, arrays.reaches) : 0;
  if (on_reaches) file_.set_attribute(reach, "long_name", "reach");
  const int chainage = on_reaches ? add_chainage("station_chainage", station) : 0;
  const auto [x, y] =
      add_coordinates("station", station, on_reaches || at_nodes ? map.layout.schematic : std::vector{false});
  for (const Quantity quantity : quantities) {
    file_.set_attribute(add_recorded(quantity, station), "coordinates",
                        on_reaches ? "station_id station_x station_y station_reach station_chainage"
                                   : "station_id station_x station_y");
  }
  file_.end_definitions();

  file_.write_texts(id, arrays.ids);
  if (at_nodes) file_.write_texts(node, arrays.nodes);
  if (on_reaches) {
    file_.write_texts(reach, arrays.reaches);
    file_.write(chainage, arrays.chainage);
  }
  file_.write(x, arrays.x);
  file_.write(y, arrays.y);
  file_.sync();
}

}  // namespace thalweg
