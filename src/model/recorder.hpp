#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/results/items_file.hpp"
#include "io/results/map_file.hpp"
#include "io/results/stations_file.hpp"
#include "model/peaks.hpp"
#include "model/simulation.hpp"

namespace thalweg {

inline constexpr const char* ensemble_name = "ensemble.nc";

ResultHeader result_header(const Simulation& simulation);

/// The open results of one run.
class Recorder {
 public:
  /// Keeps the peaks, and as yet writes nothing.
  explicit Recorder(const Simulation& simulation);
  /// Writes a first record. Earlier results in the folder are replaced only once that has succeeded; its
  /// state.nc, which this run may have started from, stays until a state is saved.
  void create_files(const std::filesystem::path& directory, const Simulation& simulation);

  /// Takes the present values into the peaks. Allocates nothing.
  void observe(const Simulation& simulation);
  /// Writes what was last observed, over the latest record if that is of the same time, and gives the
  /// record's index. Allocates nothing.
  std::size_t record(const Simulation& simulation);
  void write_summary(const std::string& summary) const;
  /// Makes room for a state.
  void release_scratch() { scratch_ = std::vector<double>(); }

  const std::filesystem::path& folder() const { return directory_; }
  std::filesystem::path state_path() const;
  Peaks& peaks() { return peaks_; }

 private:
  /// Fields that have peaks, and so are read at each step.
  struct Sample {
    std::vector<Field> fields;
    std::vector<std::vector<double>> values;

    Sample(const Simulation& simulation, std::vector<Field> wanted);
    void read(const Solver& solver);
  };

  /// The structures, the storages, the links, or the reaches of a table.
  struct Items {
    Site site;
    const char* name;  ///< of their file
    std::vector<Field> fields;
    std::optional<ItemsFile> file;
  };

  /// Good until the next call.
  std::span<const double> read(const Simulation& simulation, Field field);
  std::vector<MapPart> map_parts(const Simulation& simulation) const;

  std::filesystem::path directory_;
  Sample at_stations_;
  Sample on_map_;
  /// A basin whose method keeps its own extremes is read only for a record.
  std::vector<Field> flood_;
  std::vector<Field> flood_extremes_;
  std::array<Items, 4> items_;
  std::vector<double> scratch_;
  Peaks peaks_;
  std::optional<StationsFile> stations_file_;
  std::optional<MapFile> map_file_;
  std::size_t records_ = 0;
  double latest_ = 0;  ///< the time of the latest record
};

}  // namespace thalweg
