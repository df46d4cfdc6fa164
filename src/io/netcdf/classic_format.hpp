#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace thalweg {

/// Where the values lie in a file of one of NetCDF's classic formats.
struct ClassicLayout {
  struct Extent {
    std::uint64_t begin = 0;
    std::uint64_t bytes = 0;
  };

  std::vector<Extent> variables;  ///< by id; of a record variable, its first record
  std::uint64_t record_bytes = 0;
};

/// Refuses a file whose header promises more than the file holds. NetCDF-C trusts the header: it reads zeros
/// beyond the end, and allocates whatever a count asks for.
ClassicLayout read_classic_layout(const std::filesystem::path& path);

}  // namespace thalweg
