#include "io/series/time_columns.hpp"

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "io/series/time_axis.hpp"
#include "io/series/usgs.hpp"
#include "io/table/cell.hpp"
#include "io/table/number_column.hpp"

namespace thalweg {
namespace {

constexpr std::string_view date_keys = "date datetime timestamp dateandtime dateheure datum fecha";
constexpr std::string_view time_keys = "time t elapsed elapsedtime zeit uhrzeit temps tijd tiempo";
constexpr std::string_view unix_keys = "unix unixtime unixtimestamp epoch";
constexpr std::string_view zone_keys = "tzcd tz timezone zone utcoffset";
constexpr std::string_view hour_keys = "hour hr hh heure stunde hora";
constexpr auto part_keys =
    std::to_array<std::string_view>({"year yr yyyy jahr annee année", "month mon mo monat mois",
                                     "day dd dy tag jour", hour_keys, "minute min mn", "second sec ss"});

/// Whether a column holds dates. A number such as 20240301 counts when the whole column is like it.
bool holds_dates(const Sheet& sheet, std::size_t column) {
  const std::string_view first = sheet.cell(0, column);
  if (!is_number(first)) return is_date(first);
  if (sheet.headings()[column].unit() || sheet.headings()[column].is(unix_keys)) return false;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    const std::string_view cell = sheet.cell(row, column);
    if (!all_digits(cell) || cell < "18" || cell >= "22" || cell.size() % 2 != 0 || !is_date(cell))
      return false;
  }
  return column == 0 || sheet.headings()[column].is(date_keys) || sheet.headings()[column].is(time_keys);
}

[[noreturn]] void refuse_zone(const Origin& origin, std::string_view name) {
  refuse(origin, R"('{}' does not name one time zone; give its offset, such as time_zone = "-06:00")",
         excerpt(name));
}

bool is_monotonic(const std::vector<double>& x) {
  return std::is_sorted(x.begin(), x.end()) || std::is_sorted(x.rbegin(), x.rend());
}

}  // namespace

std::string TimeColumns::keys() {
  std::string keys = fmt::format("{} {} {} {}", date_keys, time_keys, unix_keys, zone_keys);
  for (const std::string_view part : part_keys) keys.append(" ").append(part);
  return keys;
}

TimeColumns::TimeColumns(const Sheet& sheet, const SeriesFile& file) : sheet_(sheet), file_(file) {
  dated_ = file.time_unit.empty() && (find_date() || find_split_date());
  if (!dated_) find_elapsed_time();
  if (const auto zones = sheet.find(zone_keys); dated_ && !zones.empty()) zone_column_ = zones.front();
}

bool TimeColumns::uses(std::size_t column) const {
  return column == zone_column_ || std::find(columns_.begin(), columns_.end(), column) != columns_.end();
}

bool TimeColumns::find_split_date() {
  for (const std::string_view keys : part_keys) {
    const std::vector<std::size_t> found = sheet_.find(keys);
    if (found.empty()) break;
    columns_.push_back(found.front());
  }
  if (const auto clock = sheet_.find(time_keys); columns_.size() == 3 && !clock.empty())
    columns_.push_back(clock.front());
  if (columns_.size() < 3) columns_.clear();
  return !columns_.empty();
}

bool TimeColumns::find_date() {
  std::size_t date = 0;
  while (date < sheet_.columns() && !holds_dates(sheet_, date)) ++date;
  if (date == sheet_.columns()) return false;
  const auto named = [&](std::size_t column) {
    return sheet_.headings()[column].is(date_keys) || sheet_.headings()[column].is(time_keys);
  };
  // A stray column of dates, such as those of approval, gives way to one named as the time.
  for (std::size_t other = date + 1; other < sheet_.columns() && !named(date); ++other) {
    if (named(other) && holds_dates(sheet_, other)) date = other;
  }
  if (!named(date) && date > 0 && named(0) && is_number(sheet_.cell(0, 0))) return false;
  columns_ = {date};
  if (!is_date(fmt::format("{} 00:00", sheet_.cell(0, date)))) return true;  // it has its time already

  for (std::size_t column = 0; column < sheet_.columns(); ++column) {
    const Heading& heading = sheet_.headings()[column];
    const std::string_view cell = sheet_.cell(0, column);
    if (column == date) continue;
    if (named(column) && holds_dates(sheet_, column)) {  // the same date again, with its time
      columns_ = {column};
    } else if (parse_clock(cell) || heading.is(hour_keys) || (heading.is(time_keys) && !heading.unit())) {
      columns_.push_back(column);
    } else {
      continue;
    }
    break;
  }
  return true;
}

void TimeColumns::find_elapsed_time() {
  const std::vector<Heading>& headings = sheet_.headings();
  const std::string keys = fmt::format("{} {} {}", time_keys, unix_keys, date_keys);
  auto found = std::find_if(headings.begin(), headings.end(),
                            [&](const Heading& heading) { return heading.is(keys); });
  if (found == headings.end()) {
    found = std::find_if(headings.begin(), headings.end(), [](const Heading& heading) {
      const auto unit = heading.key.size() > 1 && !heading.unit() ? find_unit(heading.key) : heading.unit();
      return unit && unit->dimension == Dimension::time;
    });
  }
  const bool row_numbers = headings.size() > 2 && headings.front().text.empty();
  columns_ = {found != headings.end() ? static_cast<std::size_t>(found - headings.begin())
              : row_numbers           ? 1
                                      : 0};
}

void TimeColumns::read_elapsed(Samples& samples, Log& log) const {
  const std::size_t column = columns_.front();
  const Heading& heading = sheet_.headings()[column];
  std::optional<TimeAxis> axis = given_time_axis(file_);
  const auto noted = [&](std::string_view format) {
    return std::any_of(heading.notes.begin(), heading.notes.end(),
                       [&](const std::string& note) { return same_but_for_case(note, format); });
  };
  if (!axis && parse_clock(sheet_.cell(0, column))) {
    for (std::size_t row = 0; row < sheet_.rows(); ++row) {
      const auto clock = parse_clock(sheet_.cell(row, column));
      if (!clock)
        refuse(sheet_.origin(row), "'{}' is not a time such as 36:15", excerpt(sheet_.cell(row, column)));
      samples.x.push_back(*clock / (noted("mm:ss") ? 60 : 1));
    }
    return;
  }

  const double zone = given_zone(file_).value_or(0);
  for (const std::string& note : heading.notes) axis = axis ? axis : parse_time_axis(note, zone);
  if (!axis) axis = parse_time_axis(heading.text, zone);
  if (heading.is(unix_keys) && !(axis && axis->epoch)) axis = TimeAxis{axis ? axis->to_si : 1, 0.0};
  if (!axis && !is_number(sheet_.cell(0, column))) {
    refuse(sheet_.origin(0), "'{}' is neither a number nor a date", excerpt(sheet_.cell(0, column)));
  }
  if (!axis && heading.is(date_keys)) {
    refuse(
        sheet_.header_origin(),
        R"('{}' holds numbers, not dates; set time_unit, such as "s", "s since 1970-01-01", or "days since 1899-12-30" for a spreadsheet's dates)",
        excerpt(heading.text));
  }
  if (!axis)
    axis = TimeAxis{
        si_factor(heading, Dimension::time, "", "time_unit", sheet_.header_origin(), log).value_or(1)};
  samples.x = read_numbers(sheet_, column, axis->to_si, file_.decimal, log);
  require_numbers(sheet_, column, samples.x);
  for (double& time : samples.x) time = TimeAxis{1, axis->epoch}.seconds(time);
  samples.dated = axis->epoch.has_value();
}

/// A row's date and time as one text.
std::string TimeColumns::written(std::size_t row) const {
  std::string text(sheet_.cell(row, columns_.front()));
  const std::string_view joints = columns_.size() == 2 ? " " : "-- ::";
  for (std::size_t i = 1; i < columns_.size(); ++i)
    text.append(1, joints[i - 1]).append(sheet_.cell(row, columns_[i]));
  return text;
}

DateOrder TimeColumns::stated_order() const {
  if (!file_.date_order.empty()) {
    if (const auto order = parse_date_order(file_.date_order)) return *order;
    refuse(sheet_.origin(), R"(date_order must be "dmy", "mdy" or "ymd", not "{}")",
           excerpt(file_.date_order));
  }
  if (columns_.size() > 2) return DateOrder::ymd;
  const Heading& heading = sheet_.headings()[columns_.front()];
  std::string format = heading.whole_key;
  for (const std::string& note : heading.notes) format.append(" ").append(key_of(note));
  const auto has = [&](std::string_view part) { return format.find(part) != std::string::npos; };
  if (has("yymm")) return DateOrder::ymd;
  if (has("ddmm") || has("jjmm") || has("ttmm")) return DateOrder::dmy;
  return has("mmdd") ? DateOrder::mdy : DateOrder::unknown;
}

std::optional<double> TimeColumns::stated_zone() const {
  if (const auto zone = given_zone(file_)) return zone;
  for (const std::size_t column : columns_) {
    const Heading& heading = sheet_.headings()[column];
    if (const auto zone = parse_time_zone(heading.text)) return zone;
    for (const std::string& note : heading.notes) {
      if (const auto zone = parse_time_zone(note)) return zone;
      const bool zone_like =
          is_one_of(note, "ast bst cst ist lst ldt lst/ldt local") || key_of(note) == "localtime";
      if (zone_like) refuse_zone(sheet_.header_origin(), note);
    }
  }
  return std::nullopt;
}

TimeColumns::Reading TimeColumns::read_dates(DateOrder order) const {
  const std::optional<double> given = given_zone(file_);
  const std::optional<double> stated = stated_zone();
  const bool usgs = zone_column_ && sheet_.headings()[*zone_column_].is("tzcd");
  // Under "time", 6 could be an hour or a minute.
  const bool needs_minutes = columns_.size() == 2 && !sheet_.headings()[columns_[1]].is(hour_keys);
  Reading reading;
  std::string joined;
  for (std::size_t row = 0; row < sheet_.rows(); ++row) {
    if (columns_.size() > 1) joined = written(row);
    const auto date =
        read_date_time(columns_.size() > 1 ? joined : sheet_.cell(row, columns_.front()), order);
    if (!date || (columns_.size() == 2 && !date->has_time) ||
        (needs_minutes && sheet_.cell(row, columns_[1]).size() < 3))
      break;
    std::optional<double> zone = date->zone;
    const std::string_view name =
        !date->unknown_zone.empty() || !zone_column_ ? date->unknown_zone : sheet_.cell(row, *zone_column_);
    if (!zone && !name.empty()) {
      zone = usgs ? usgs_time_zone(name) : parse_time_zone(name);
      if (!zone && !given) refuse_zone(sheet_.origin(row), name);
    }
    reading.instants.push_back(date->clock - zone.value_or(stated.value_or(0)));
    reading.order_matters = reading.order_matters || date->order_matters;
    reading.short_year = reading.short_year || date->short_year;
    reading.zone_assumed = reading.zone_assumed || (!zone && !stated);
  }
  return reading;
}

/// The order of day and month is that in which every row is a date and the dates are in sequence.
TimeColumns::Reading TimeColumns::read_dates_in_any_order() const {
  Reading day_first = read_dates(DateOrder::dmy);
  if (!day_first.order_matters && !day_first.instants.empty()) return day_first;
  Reading month_first = read_dates(DateOrder::mdy);
  if (day_first.instants.size() != month_first.instants.size()) {
    return day_first.instants.size() > month_first.instants.size() ? day_first : month_first;
  }
  if (day_first.instants.size() < sheet_.rows() || day_first.instants == month_first.instants)
    return day_first;
  if (is_monotonic(day_first.instants) != is_monotonic(month_first.instants)) {
    return is_monotonic(day_first.instants) ? day_first : month_first;
  }
  const auto differs =
      std::mismatch(day_first.instants.begin(), day_first.instants.end(), month_first.instants.begin());
  const auto row = static_cast<std::size_t>(differs.first - day_first.instants.begin());
  refuse(sheet_.origin(row),
         R"('{}' could have the day or the month first; set date_order = "dmy" or date_order = "mdy")",
         excerpt(written(row)));
}

void TimeColumns::read(Samples& samples, Log& log) const {
  const DateOrder order = stated_order();
  if (!dated_) return read_elapsed(samples, log);
  Reading reading = order == DateOrder::unknown ? read_dates_in_any_order() : read_dates(order);
  if (const std::size_t row = reading.instants.size(); row < sheet_.rows()) {
    refuse(sheet_.origin(row), "'{}' is not a date and time{}", excerpt(written(row)),
           !is_date(written(row))        ? ""
           : order == DateOrder::unknown ? " like those above it"
                                         : " in the stated date_order");
  }
  if (reading.short_year && order == DateOrder::unknown) {
    log.warn(R"({}'{}' is read as {}; if its year comes first, set date_order = "ymd")",
             sheet_.origin(0).prefix(), excerpt(written(0)), format_date_time(reading.instants.front()));
  }
  if (reading.zone_assumed) warn_of_no_zone(sheet_.origin(), log);
  samples.x = std::move(reading.instants);
  samples.dated = true;
}

}  // namespace thalweg
