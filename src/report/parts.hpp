#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/netcdf/cf_file.hpp"
#include "io/text/json.hpp"

// What the page draws, taken from the result files and thinned, so that its size has a limit whatever the
// run's.

namespace thalweg::report {

/// A file of results. A variable that is missing, or has another shape than Thalweg gives it, is refused.
class ResultFile : public CfFile {
 public:
  using CfFile::CfFile;

  const Variable& required(std::string_view name, std::size_t rank) const;
  std::vector<double> whole(std::string_view name, std::size_t rank = 1) const {
    return values(required(name, rank));
  }
  std::vector<std::string> names(std::string_view name) const {
    return netcdf().read_texts(required(name, 2));
  }
  /// All the values whose index along one dimension is given. NaN stands for none.
  std::vector<double> slice(std::string_view name, std::size_t rank, std::size_t dimension,
                            std::size_t index) const;
  void require(bool sound) const;
};

/// With seven digits, and null for NaN.
Json short_numbers(std::span<const double> values);
/// At most so many of the indices below `count`, evenly spread, with the first and the last.
std::vector<std::size_t> spread_over(std::size_t count, std::size_t most);
std::vector<double> pick(std::span<const double> values, std::span<const std::size_t> indices);

/// Either of the other two files may be null.
Json hydrographs(const ResultFile& stations, const ResultFile* ensemble, const ResultFile* observations);
/// These are null where the map has no such part.
Json long_profile(const ResultFile& map);
Json basin_picture(const ResultFile& map, const ResultFile& stations);

}  // namespace thalweg::report
