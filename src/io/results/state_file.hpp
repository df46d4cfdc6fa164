#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "core/error.hpp"
#include "core/state.hpp"

namespace thalweg {

/// What state.nc holds. Whoever loads it compares the method and the geometry with its own.
struct SavedState {
  std::string method;
  std::uint64_t geometry = 0;  ///< a fingerprint; see core/checksum.hpp
  double start = 0;            ///< the run's start, in seconds since 1970 (UTC)
  double time = 0;             ///< the time reached, in seconds from the start
  State state;
  Origin origin;  ///< the file that it was read from
};

/// Writes under a temporary name, flushes to the disk and renames: `path` is always a whole file.
void write_state_file(const std::filesystem::path& path, const SavedState& saved);

/// Refuses, with the reason, a file that is no state, is damaged or cut short, or has a newer format.
SavedState read_state_file(const std::filesystem::path& path);

/// The same in memory, with a format and a checksum of its own. All its values are finite.
std::vector<double> pack_state(const SavedState& saved);
SavedState unpack_state(std::span<const double> values);

}  // namespace thalweg
