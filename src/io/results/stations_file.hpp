#pragma once

#include <filesystem>
#include <span>

#include "case/case.hpp"
#include "io/results/network_map.hpp"
#include "io/results/record_file.hpp"

namespace thalweg {

/// stations.nc: CF time series. There may be no stations. Fill it with `write(record, time, values)`.
class StationsFile : public RecordFile {
 public:
  /// `map` gives the stations their map coordinates.
  StationsFile(const std::filesystem::path& path, const ResultHeader& header,
               std::span<const Station> stations, const NetworkMap& map,
               std::span<const Quantity> quantities);
};

}  // namespace thalweg
