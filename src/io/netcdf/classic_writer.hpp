#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "io/netcdf/classic_format.hpp"

namespace thalweg {

/// Writes doubles into a 64-bit offset file that NetCDF-C has laid out and closed. That library reads each
/// page before it writes it, under a lock for the whole process, and counts a record that is only begun.
/// Here a record is one or two system calls, and counts only once it is whole. Only the constructor
/// allocates.
class ClassicWriter {
 public:
  /// The file has no records yet, and may be renamed to `name`.
  ClassicWriter(const std::filesystem::path& path, std::filesystem::path name);
  ClassicWriter(const ClassicWriter&) = delete;
  ClassicWriter& operator=(const ClassicWriter&) = delete;
  ~ClassicWriter();

  /// `record` is 0 for a fixed variable.
  void write(int variable, std::size_t record, std::span<const double> values);
  /// Hands all that was written to the operating system.
  void flush();
  /// The same, and then the number of records.
  void sync(std::size_t records);
  /// Unlike the destructor, reports a failure.
  void close();

 private:
  void write_at(std::uint64_t place, std::span<const std::byte> bytes) const;

  std::filesystem::path name_;
  ClassicLayout layout_;
  std::vector<std::uint64_t> buffer_;
  std::size_t filled_ = 0;
  std::uint64_t buffer_place_ = 0;
  std::size_t records_ = 0;
  int descriptor_;
};

}  // namespace thalweg
