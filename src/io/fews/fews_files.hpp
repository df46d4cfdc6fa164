#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "core/log.hpp"

// The XML files by which Delft-FEWS runs a model. Times are seconds since 1970 (UTC), and paths are absolute.

namespace thalweg::fews {

struct Property {
  std::string key;
  std::string value;
  Origin origin;
};

/// Where FEWS has put a state, and where it will look for the new one.
struct StateDescription {
  std::string id;
  std::filesystem::path read_location;
  std::filesystem::path write_location;
};

struct RunFile {
  double start = 0;
  double end = 0;
  std::optional<double> time0;
  std::filesystem::path work_folder;
  std::filesystem::path diagnostics;
  std::optional<StateDescription> state;
  std::filesystem::path output_state_description;
  std::vector<std::filesystem::path> inputs;
  std::vector<std::filesystem::path> outputs;
  std::vector<Property> properties;
  Origin origin;
};

/// Fills `run` as it goes, and `diagnostics` first, so that a fault in the rest can be reported there.
void read_run_file(const std::filesystem::path& path, RunFile& run, Log& log);

void write_state_description(const std::filesystem::path& path, const StateDescription& state,
                             double instant);

struct Diagnostic {
  enum class Level { fatal, error, warning, info };

  Level level = Level::info;
  std::string text;
};

void write_diagnostics(const std::filesystem::path& path, std::span<const Diagnostic> lines);

}  // namespace thalweg::fews
