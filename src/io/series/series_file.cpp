#include "io/series/series_file.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "io/series/delimited_series.hpp"
#include "io/series/netcdf_series.hpp"
#include "io/series/time_axis.hpp"
#include "io/series/usgs.hpp"
#include "io/text/local_file.hpp"

namespace thalweg {

Samples read_samples(const SeriesFile& file, const Measurand& measurand, Log& log) {
  if (NetcdfFile::recognises(read_bytes(file.path, 4))) return read_netcdf_series(file, measurand, log);
  TextFile text = read_text_file(file.path, log);
  if (file.member)
    refuse(text.origin, "member = {} is given, but only NetCDF files have members", *file.member);
  const std::string_view content = trim(text.text);
  if (content.starts_with('{') || (content.starts_with('[') && content.ends_with(']')))
    return read_usgs_json(text, file, measurand, log);
  return read_delimited_series(std::move(text), file, measurand, log);
}

Series read_series(const SeriesFile& file, Quantity quantity, Log& log) {
  given_zone(file);  // a wrong one is refused even where the file has no use for it
  return to_series(read_samples(file, measurand_of(quantity), log), file, "time");
}

Series read_readings(const SeriesFile& file, Quantity quantity, Log& log) {
  given_zone(file);
  Samples samples = read_samples(file, measurand_of(quantity), log);
  if (!std::ranges::all_of(samples.y, [&](double value) { return is_missing(value, file); }))
    return to_series(std::move(samples), file, "time");
  log.warn("{}'{}' has no readings: all are missing", samples.origin.prefix(), excerpt(samples.name));
  return {};
}

std::vector<std::int64_t> members_in(const std::filesystem::path& path) {
  if (!NetcdfFile::recognises(read_bytes(path, 4))) return {};
  const CfFile file(path);
  for (const CfFile::Variable& variable : file.variables()) {
    for (const NetcdfFile::Dimension& dimension : variable.dimensions) {
      if (const auto members = members_along(file, dimension)) return {members->begin(), members->end()};
    }
  }
  return {};
}

Series read_profile(const SeriesFile& file, std::optional<Quantity> quantity, Log& log) {
  TextFile text = read_text_file(file.path, log);
  if (file.member || !(file.station + file.time_unit + file.time_zone + file.date_order).empty()) {
    refuse(text.origin, "a profile takes only the options column, unit and decimal");
  }
  return to_series(read_delimited_profile(std::move(text), file, measurand_of(quantity), log), file,
                   "chainage");
}

}  // namespace thalweg
