#pragma once

#include "io/results/stations_file.hpp"

namespace thalweg {

/// ensemble.nc. A record has, for each quantity, its members, their mean and their quantiles; then, if there
/// are warning levels, the probability of being above each; then, if there are parameters, their values.
class EnsembleFile : public StationSeriesFile {
 public:
  EnsembleFile(const std::filesystem::path& path, const ResultHeader& header, const Case& description,
               const NetworkMap& map, std::span<const Quantity> quantities, std::size_t members);

  /// Replaces what holds for the run so far: the times of failure and then, if there are warning levels, the
  /// times, the probabilities and the earliest times of passing them. It reaches the disk with the next
  /// record.
  void write_outcome(const FieldValues& outcome);

 private:
  void add_series(Quantity quantity, int members, int quantiles);

  std::vector<int> outcome_;
};

}  // namespace thalweg
