#include "io/series/usgs.hpp"

#include <algorithm>
#include <array>

#include "core/date_time.hpp"
#include "core/text.hpp"
#include "io/table/records.hpp"

namespace thalweg {
namespace {

struct UsgsParameter {
  std::string_view codes;
  std::string_view key;
  std::string_view unit;
};

constexpr auto parameters = std::to_array<UsgsParameter>({
    {"00060 00061 72137", "discharge", "ft3/s"},
    {"30208 30209", "discharge", "m3/s"},
    {"00065 00062 62614 62615 62619 62620 63158 63160", "level", "ft"},
    {"00072 30207", "level", "m"},
    {"00055 72255", "velocity", "ft/s"},
});

}  // namespace

void describe_usgs_parameter(std::string_view code, Candidate& candidate) {
  candidate.other_keys += fmt::format(" {}", code);
  for (const UsgsParameter& parameter : parameters) {
    if (!is_one_of(code, parameter.codes)) continue;
    candidate.other_keys += fmt::format(" {}", parameter.key);
    candidate.heading.notes.emplace_back(parameter.unit);
    return;
  }
  candidate.heading.notes.push_back(fmt::format("parameter {}", code));  // refused unless a unit is given
}

std::string_view usgs_parameter_of(std::string_view heading) {
  const std::size_t first = heading.find('_');
  if (first == std::string_view::npos || !(all_digits(heading.substr(0, first)) || heading.starts_with("X_")))
    return {};
  const std::string_view code = heading.substr(first + 1, heading.find('_', first + 1) - first - 1);
  return code.size() == 5 && all_digits(code) ? code : "";
}

std::optional<double> usgs_time_zone(std::string_view name) {
  return parse_time_zone(name == "CST" ? "-06:00" : name == "AST" ? "-04:00" : name);
}

void keep_usgs_site(TextFile& text, const SeriesFile& file) {
  constexpr std::string_view header = "agency_cd\tsite_no\t";
  const std::string_view all = text.text;
  std::vector<std::string_view> tables;
  std::vector<std::string> sites;
  for (std::size_t start = all.find(header), end = 0; start != std::string_view::npos; start = end) {
    end = all.find(header, start + 1);
    const std::string_view table = all.substr(start, end - start);
    RecordReader reader(table, '\t');
    Record record;
    for (int row = 0; row < 3 && reader.next(record) && !record.comment; ++row) {  // header, formats, data
      if (row < 2 || record.cells.size() < 2) continue;
      tables.push_back(table);
      sites.emplace_back(record.cells[1]);
    }
  }
  if (tables.size() < 2) return;
  const std::string_view kept = tables[choose_station(sites, {}, file, text.origin)];
  const auto lines_before = static_cast<std::size_t>(std::count(all.data(), kept.data(), '\n'));
  text.text = std::string(lines_before, '\n').append(kept);
}

}  // namespace thalweg
