#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "io/results/network_map.hpp"
#include "io/results/record_file.hpp"

namespace thalweg {

/// map.nc: a UGRID mesh with quantities at its nodes. Fill it with `write(record, time, values)`.
class MapFile : public RecordFile {
 public:
  /// `bed` has a value for each point. Each quantity also gets a variable for its maximum.
  MapFile(const std::filesystem::path& path, const ResultHeader& header, const NetworkMap& map,
          std::span<const double> bed, std::span<const Quantity> quantities);

  /// Replaces the maxima over the run, one array for each quantity, and syncs. Allocates nothing.
  void write_maxima(FieldValues maxima);

 private:
  std::vector<int> maxima_;
};

}  // namespace thalweg
