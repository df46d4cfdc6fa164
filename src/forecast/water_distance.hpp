#pragma once

#include <vector>

#include "model/simulation.hpp"

namespace thalweg {

/// How far everything is from a station, in m: along the reaches, through structures and links, and in
/// straight lines within the basin. Infinite where no water leads.
class WaterDistance {
 public:
  explicit WaterDistance(const Simulation& simulation);

  void measure_from(std::size_t station);

  /// Of the value at `index` of a field at the network, the storages, the basin or the stations.
  double to(Site site, std::size_t index) const;
  /// Of the nearest water that an option acts on; 0 where that is not one place.
  double to(Key key) const;

 private:
  struct Way {
    std::size_t vertex;
    double length;
  };
  /// Where the network meets the basin.
  struct Door {
    std::size_t vertex;
    MapPoint place;
  };

  std::size_t vertex_of(std::size_t reach, std::optional<double> chainage, std::size_t node) const;
  std::optional<MapPoint> basin_place_of(std::size_t station) const;
  void join(std::size_t a, std::size_t b, double length);
  void add_doors(std::size_t link);
  double to_place(MapPoint place) const;
  double to_reach(std::size_t reach) const;

  const Case& description_;
  const Topology& topology_;
  const Solver& solver_;
  const NetworkPoints& points_;
  std::vector<std::vector<Way>> ways_;  ///< from each point, and then each node
  std::vector<Door> doors_;
  std::vector<double> distances_;
  std::optional<MapPoint> source_;  ///< if the station is in the basin
};

}  // namespace thalweg
