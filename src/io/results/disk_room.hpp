#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace thalweg {

/// Claims the disk for each record of a file before it is written. A full disk then stops the record whole,
/// where NetCDF-C would have counted it with part of its values.
class DiskRoom {
 public:
  /// For a file that holds all but its records. It may then be renamed.
  DiskRoom(const std::filesystem::path& path, std::uint64_t record_bytes);
  DiskRoom(const DiskRoom&) = delete;
  DiskRoom& operator=(const DiskRoom&) = delete;
  ~DiskRoom();

  void claim(std::size_t record) const;

 private:
  std::string name_;
  std::uint64_t first_byte_;
  std::uint64_t record_bytes_;
  int descriptor_;
};

}  // namespace thalweg
