#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "io/results/network_map.hpp"
#include "io/results/record_file.hpp"

namespace thalweg {

/// The most that any station has.
std::size_t most_warning_levels(std::span<const Station> stations);

/// What the files of CF time series at stations share.
class StationSeriesFile : public RecordFile {
 protected:
  /// Defines the stations, if there are any: the format has no empty dimension but time.
  StationSeriesFile(const std::filesystem::path& path, const ResultHeader& header,
                    std::span<const Station> stations, const NetworkMap& map);

  int at_stations(int variable);
  /// Ends the definitions, and writes the stations.
  void write_stations();

  int station_dimension_ = 0;
  int warning_dimension_ = 0;  ///< only if some station has a warning level

 private:
  void add_levels(std::span<const Station> stations);

  bool on_reaches_ = false;
  std::vector<std::function<void()>> fillings_;
};

/// stations.nc. Fill it with `write(record, time, values)`.
class StationsFile : public StationSeriesFile {
 public:
  /// Each station's reach must be in `map`.
  StationsFile(const std::filesystem::path& path, const ResultHeader& header,
               std::span<const Station> stations, const NetworkMap& map,
               std::span<const Quantity> quantities);
};

}  // namespace thalweg
