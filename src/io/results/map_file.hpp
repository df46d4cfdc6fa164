#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "case/basin_layout.hpp"
#include "io/results/network_map.hpp"
#include "io/results/record_file.hpp"

namespace thalweg {

/// A network or a basin on the map, and what is recorded on it.
struct MapPart {
  const NetworkMap* network = nullptr;
  const BasinLayout* basin = nullptr;
  std::vector<double> bed;  ///< at each place
  std::vector<Quantity> quantities;
  std::vector<Quantity>
      extremes;  ///< where the method keeps its own, in the place of each quantity's maximum
  std::span<const MapPoint> faces;  ///< their centres, where the values stand on faces and not at nodes
  std::array<std::vector<double>, 2> banks;  ///< left and right, at each point of a network
};

/// map.nc: a UGRID mesh for each part. Fill it with `write(record, time, values)`, part after part.
class MapFile : public RecordFile {
 public:
  /// Each quantity also gets a variable for its maximum.
  MapFile(const std::filesystem::path& path, const ResultHeader& header, std::span<const MapPart> parts);

  /// Replaces the maxima over the run, one array for each quantity or extreme, and syncs. Allocates nothing.
  void write_maxima(const FieldValues& maxima);

 private:
  /// The places of a mesh at which values stand.
  struct Location {
    std::string mesh;
    std::string kind;  ///< "node" or "face"
    int dimension = 0;
    std::string prefix;  ///< of its variables, where another mesh has the plain names
  };
  /// Writes what was defined, once all has been.
  using Filling = std::function<void()>;

  Filling add_network(const MapPart& part);
  Filling add_basin(const MapPart& part, const std::string& prefix);
  /// Defines a part's quantities and its bed, and gives the latter.
  int add_values(const MapPart& part, const Location& location);
  int add_integers(const std::string& name, std::string_view long_name,
                   std::initializer_list<int> dimensions);
  int add_topology(const std::string& mesh, std::string_view long_name, int dimensions);
  int place_on(const Location& location, int variable);

  std::vector<int> maxima_;
};

}  // namespace thalweg
