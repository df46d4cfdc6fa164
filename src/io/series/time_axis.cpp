#include "io/series/time_axis.hpp"

#include <cmath>

#include "core/date_time.hpp"
#include "core/text.hpp"
#include "core/units.hpp"
#include "io/text/local_file.hpp"

namespace thalweg {
namespace {

Origin origin_of_options(const SeriesFile& file) {
  return file.origin.file ? file.origin : origin_of(file.path);
}

}  // namespace

double TimeAxis::seconds(double number) const {
  return epoch ? *epoch + std::round(number * to_si * 1000) / 1000 : number * to_si;
}

std::optional<TimeAxis> parse_time_axis(std::string_view text, double zone) {
  constexpr std::string_view since = " since ";
  const std::size_t split = lower_case(text).find(since);
  const std::optional<Unit> unit = find_unit(text.substr(0, split));
  if (!unit || unit->dimension != Dimension::time) return std::nullopt;
  if (split == std::string::npos) return TimeAxis{unit->to_si};
  std::string_view reference = trim(text.substr(split + since.size()));
  if (reference.ends_with(" 0:00") && reference.find(':') < reference.size() - 4) {  // a zone with no sign
    reference.remove_suffix(5);
    zone = 0;
  }
  const std::optional<DateTime> epoch = read_date_time(reference);
  if (!epoch || !epoch->unknown_zone.empty() || epoch->short_year) return std::nullopt;
  return TimeAxis{unit->to_si, epoch->instant(zone)};
}

std::optional<double> given_zone(const SeriesFile& file) {
  if (file.time_zone.empty()) return std::nullopt;
  if (const auto zone = parse_time_zone(file.time_zone)) return zone;
  refuse(origin_of_options(file),
         R"(time_zone = "{}" is not a fixed offset from UTC; write one such as "+01:00" or "UTC")",
         excerpt(file.time_zone));
}

void warn_of_no_zone(const Origin& origin, Log& log) {
  log.warn(R"({}the times name no zone and are read as UTC; say which with time_zone = "...")",
           origin.prefix());
}

std::optional<TimeAxis> given_time_axis(const SeriesFile& file) {
  if (file.time_unit.empty()) return std::nullopt;
  if (const auto axis = parse_time_axis(file.time_unit, given_zone(file).value_or(0))) return axis;
  refuse(origin_of_options(file),
         R"(time_unit = "{}" is not understood; write one of {}, or "days since 1899-12-30")",
         excerpt(file.time_unit), usual_units(Dimension::time));
}

}  // namespace thalweg
