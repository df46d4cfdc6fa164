#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/field.hpp"
#include "io/netcdf/classic_writer.hpp"
#include "io/netcdf/netcdf_file.hpp"

namespace thalweg {

/// Stands where a file has no value. It is NetCDF's usual fill value.
inline constexpr double no_value = 9.969209968386869e36;

/// What every result file says about its run.
struct ResultHeader {
  std::string title;
  double start = 0;  ///< seconds since 1970 (UTC); records count from it
  std::string crs;   ///< "EPSG:2154", WKT or a PROJ string; may be empty
  bool compress = false;
};

/// Gives the array of each of a file's quantities in turn, so that they need not all be held at once.
using FieldValues = std::function<std::span<const double>(std::size_t quantity)>;

/// What the result files share: CF attributes, a time axis, and quantities over (time, place).
class RecordFile {
 public:
  /// Writes record `record`, which is the next one or an earlier one, and syncs. Allocates nothing.
  void write(std::size_t record, double time, const FieldValues& values);
  /// Unlike the destructor, reports a failure.
  void close();

 protected:
  RecordFile(const std::filesystem::path& path, const ResultHeader& header, std::string_view conventions);

  /// These follow `begin_records`.
  void write_unsynced(std::size_t record, double time, const FieldValues& values);
  void rewrite_fixed(std::span<const int> variables, const FieldValues& values);
  void sync();

  /// Defines a variable with the unit and names of a quantity.
  int add_quantity(const std::string& name, Quantity quantity, std::initializer_list<int> dimensions);
  /// Defines a quantity that `write` fills.
  int add_recorded(Quantity quantity, int place_dimension, const std::string& prefix = "");
  /// Has `write` fill a variable that runs over `time_dimension()`.
  int record_in(int variable);
  int time_dimension() const { return time_dimension_; }
  /// Defines a variable that may hold `no_value`.
  int add_numbers(const std::string& name, std::string_view long_name, std::string_view unit,
                  std::initializer_list<int> dimensions);
  /// Follows the writing of all but the records, and ends the use of `file_`.
  void begin_records();
  /// Defines a character array wide enough for `rows`.
  int add_texts(const std::string& name, int dimension, std::span<const std::string> rows);
  int add_chainage(const std::string& name, int dimension);
  /// Defines `prefix`_x and `prefix`_y, and the coordinate system. `schematic` says of each reach or basin
  /// whether its place is made up.
  std::array<int, 2> add_coordinates(const std::string& prefix, int dimension,
                                     const std::vector<bool>& schematic);

  NetcdfFile file_;

 private:
  std::filesystem::path path_;  ///< empty if the file is compressed, and so stays with NetCDF-C
  std::optional<ClassicWriter> classic_;
  std::string crs_;
  bool has_crs_ = false;
  int time_dimension_ = 0;
  int time_ = 0;
  std::size_t records_ = 0;
  std::vector<int> recorded_;
};

}  // namespace thalweg
