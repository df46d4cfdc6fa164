#include "io/case_file/tables.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "case/check_value.hpp"
#include "core/text.hpp"
#include "io/table/table.hpp"

namespace thalweg {
namespace {

Column reach_column() { return {.name = "reach", .aliases = {"reach_id"}, .text = true}; }
Column length_column(const char* name, std::vector<std::string> aliases = {}) {
  return {.name = name, .aliases = std::move(aliases), .dimension = Dimension::length};
}

Column optional(Column column) {
  column.required = false;
  return column;
}

/// Gathers rows by the reach that their first column names, in the order of first mention.
class ReachRows {
 public:
  explicit ReachRows(const Table& table) : table_(table), result_{.file = *table.origin().file} {}

  Reach& reach_of(std::size_t row) {
    const auto [entry, added] = places_.try_emplace(table_.text(row, 0), result_.reaches.size());
    if (added) result_.reaches.push_back({.id = entry->first, .origin = table_.origin(row)});
    return result_.reaches[entry->second];
  }
  ItemTable finish() { return std::move(result_); }

 private:
  const Table& table_;
  ItemTable result_;
  std::unordered_map<std::string, std::size_t> places_;
};

void add_zone(Series& zones, double chainage, double manning, const Reach& reach, const Origin& origin) {
  if (manning < 0)
    refuse(origin, "reach '{}': Manning's n must not be negative, but is {}", reach.id, manning);
  if (!zones.given()) zones.origin = origin;
  if (zones.given() && zones.x.back() == chainage) {
    refuse(origin, "reach '{}' has two zones that begin at chainage {}", reach.id, chainage);
  }
  zones.x.push_back(chainage);
  zones.y.push_back(manning);
}

Series pairs_of(const Table& table) {
  return {.x = table.numbers(0), .y = table.numbers(1), .origin = table.origin()};
}

}  // namespace

bool is_channel(std::string_view part, const Origin& origin) {
  if (part.empty() || same_but_for_case(part, "channel")) return true;
  if (same_but_for_case(part, "overbank")) return false;
  refuse(origin, "a point's part must be 'channel' or 'overbank', not '{}'", excerpt(part));
}

std::optional<SectionFeature::Kind> feature_named(std::string_view name) {
  const auto* found = std::ranges::find(feature_names, lower_case(name));
  if (found == feature_names.end()) return std::nullopt;
  return static_cast<SectionFeature::Kind>(found - feature_names.begin());
}

Series read_curve(const std::filesystem::path& path, std::string_view columns, Log& log) {
  std::vector<Column> wanted;
  for (const std::string& name : words_of(columns)) {
    wanted.push_back(name == "discharge"
                         ? Column{.name = name, .aliases = {"flow", "q"}, .dimension = Dimension::discharge}
                     : has_word("area volume", name)
                         ? Column{.name = name}
                         : length_column(name.c_str(), name == "level" ? words_of("elevation stage head z")
                                                                       : std::vector<std::string>{}));
  }
  return pairs_of(Table(path, wanted, log));
}

ItemTable read_section_table(const std::filesystem::path& path, Log& log) {
  enum { reach_id, chainage, offset, elevation, part, factor, to_offset, left_length, right_length };
  const Table table(path,
                    {reach_column(),
                     length_column("chainage"),
                     length_column("offset"),
                     length_column("elevation", {"z", "level"}),
                     {.name = "part", .text = true, .required = false},
                     optional({.name = "manning_factor"}),
                     optional(length_column("to_offset")),
                     optional(length_column("left_length")),
                     optional(length_column("right_length"))},
                    log);
  ReachRows rows(table);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const Origin origin = table.origin(row);
    std::vector<Section>& sections = rows.reach_of(row).sections;
    if (sections.empty() || sections.back().chainage != table.number(row, chainage)) {
      sections.push_back({.chainage = table.number(row, chainage), .origin = origin});
    }
    if (table.has(row, left_length)) sections.back().left_length = table.number(row, left_length);
    if (table.has(row, right_length)) sections.back().right_length = table.number(row, right_length);
    if (const auto kind = feature_named(table.text(row, part))) {
      sections.back().features.push_back({*kind, table.number(row, offset),
                                          table.number(row, table.has(row, to_offset) ? to_offset : offset),
                                          table.number(row, elevation)});
      continue;
    }
    std::vector<SurveyPoint>& points = sections.back().points;
    if (!points.empty() && table.number(row, offset) < points.back().offset - largest_overhang) {
      refuse(origin,
             "reach '{}': the section at chainage {} has offsets that fall, from {} to {}; they must be in "
             "order, and each section given once",
             table.text(row, reach_id), sections.back().chainage, points.back().offset,
             table.number(row, offset));
    }
    points.push_back({table.number(row, offset), table.number(row, elevation),
                      is_channel(table.text(row, part), origin),
                      table.has(row, factor) ? table.number(row, factor) : 1});
  }
  return rows.finish();
}

ItemTable read_roughness_table(const std::filesystem::path& path, Log& log) {
  enum { chainage = 1, channel, overbank };
  const Table table(path,
                    {reach_column(),
                     length_column("chainage"),
                     {.name = "channel_manning", .aliases = {"manning", "n"}},
                     {.name = "overbank_manning", .required = false}},
                    log);
  std::vector<std::size_t> order(table.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return table.number(row, chainage); });
  ReachRows rows(table);
  for (const std::size_t row : order) {
    Reach& reach = rows.reach_of(row);
    const double start = table.number(row, chainage);
    add_zone(reach.manning, start, table.number(row, channel), reach, table.origin(row));
    if (!table.has(overbank)) continue;
    const double manning = table.number(row, table.has(row, overbank) ? overbank : channel);
    add_zone(reach.overbank_manning, start, manning, reach, table.origin(row));
  }
  return rows.finish();
}

ItemTable read_station_table(const std::filesystem::path& path, Log& log) {
  enum { id, reach, chainage, x, y, longitude, latitude, node, high_water, first_warning };
  constexpr std::size_t warnings = 4;
  const Table table(path,
                    {{.name = "id", .aliases = {"station", "station_id", "name"}, .text = true},
                     optional(reach_column()),
                     optional(length_column("chainage")),
                     optional(length_column("x", {"easting"})),
                     optional(length_column("y", {"northing"})),
                     optional({.name = "longitude", .aliases = {"lon", "long"}}),
                     optional({.name = "latitude", .aliases = {"lat"}}),
                     optional({.name = "node", .text = true}),
                     optional(length_column("high_water", {"high_water_mark", "hwm"})),
                     optional(length_column("warning_level", {"warning_level_1"})),
                     optional(length_column("warning_level_2")),
                     optional(length_column("warning_level_3")),
                     optional(length_column("warning_level_4"))},
                    log);
  ItemTable result{.file = *table.origin().file};
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Station station{.id = table.text(row, id), .origin = table.origin(row)};
    const auto has = [&](std::size_t first) { return table.has(row, first) && table.has(row, first + 1); };
    if (has(reach)) {
      station.reach = table.text(row, reach);
      station.chainage = table.number(row, chainage);
    } else if (table.has(row, node)) {
      station.node = table.text(row, node);
    } else if (has(x) || has(longitude)) {
      station.x = table.number(row, has(x) ? x : longitude);
      station.y = table.number(row, has(x) ? y : latitude);
    } else {
      refuse(station.origin, "station '{}' needs 'reach' and 'chainage', or 'node', or 'x' and 'y'",
             excerpt(station.id));
    }
    if (table.has(row, high_water)) station.high_water = table.number(row, high_water);
    for (std::size_t column = first_warning; column < first_warning + warnings; ++column) {
      if (table.has(row, column)) station.warning_levels.push_back(table.number(row, column));
    }
    result.stations.push_back(std::move(station));
  }
  return result;
}

Series read_rating(const std::filesystem::path& path, Log& log) {
  return pairs_of(Table(path,
                        {{.name = "discharge", .aliases = {"flow", "q"}, .dimension = Dimension::discharge},
                         length_column("level", {"water_level", "stage", "elevation", "h", "z"})},
                        log));
}

Series read_path(const std::filesystem::path& path, Log& log) {
  return pairs_of(Table(path,
                        {{.name = "x", .aliases = {"easting", "longitude", "lon"}},
                         {.name = "y", .aliases = {"northing", "latitude", "lat"}}},
                        log));
}

}  // namespace thalweg
