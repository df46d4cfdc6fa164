#include "io/network/reach_table_file.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/text.hpp"
#include "io/series/netcdf_series.hpp"

namespace thalweg {
namespace {

constexpr int reach_table_format = 1;

const CfFile::Variable* variable_called(const CfFile& file, std::string_view name) {
  const auto found = std::ranges::find_if(file.variables(), [&](const CfFile::Variable& variable) {
    return variable.numeric() && same_but_for_case(variable.name, name);
  });
  return found != file.variables().end() ? &*found : nullptr;
}

void read_reach_column(const CfFile& file, const ReachColumn& column, int dimension, ReachTable& table) {
  const CfFile::Variable* variable = variable_called(file, column.name);
  if (variable == nullptr && !column.required) return;
  if (variable == nullptr || variable->dimensions.size() != 1 || variable->dimensions.front().id != dimension)
    refuse(file.origin(), "a table of reaches needs the variable '{}', with one number for each 'id'",
           column.name);
  std::vector<double>& values = table.*column.values = file.values(*variable);
  if (column.name == "to")
    std::ranges::replace_if(
        values, [](double id) { return std::isnan(id); }, -1);
  const std::string unit = file.attribute(*variable, "units");
  if (!is_one_of(column.name, "length width bed") || unit.empty()) return;
  const std::optional<double> metres = file.length_unit(*variable);
  if (!metres)
    refuse(file.origin(), "'{}' is in '{}', which is no unit of length", column.name, excerpt(unit));
  for (double& value : values) value *= *metres;
}

Series clock_of(const CfFile& file, int dimension) {
  const auto time = std::ranges::find_if(file.variables(), [&](const CfFile::Variable& variable) {
    return variable.dimensions.size() == 1 && variable.dimensions.front().id == dimension &&
           is_netcdf_time(file, variable);
  });
  if (time == file.variables().end()) refuse(file.origin(), "'inflow' needs a variable that gives its times");
  const TimeAxis axis = netcdf_time_axis(file, *time, {});
  Series clock{.x = file.values(*time)};
  if (clock.x.empty()) refuse(file.origin(), "'inflow' has no records");
  if (axis.epoch) clock.epoch = axis.seconds(clock.x.front());
  for (double& x : clock.x) x = axis.seconds(x) - clock.epoch.value_or(0);
  clock.y.resize(clock.x.size());
  std::iota(clock.y.begin(), clock.y.end(), 0.0);
  return clock;
}

/// A record at a time, as doubles would take twice the room.
void read_inflow(const CfFile& file, int dimension, ReachTable& table, Log& log) {
  const CfFile::Variable* variable = variable_called(file, "inflow");
  if (variable == nullptr) return;
  const std::vector<NetcdfFile::Dimension>& shape = variable->dimensions;
  if (shape.empty() || shape.size() > 2 || shape.back().id != dimension)
    refuse(file.origin(), "'inflow' must run over the reaches, or over time and then the reaches");
  if (shape.size() == 2 && shape.front().size > most_table_inflows / std::max<std::size_t>(table.size(), 100))
    refuse(file.origin(), "'inflow' has {} records, and the limit is {} values", shape.front().size,
           most_table_inflows);
  if (shape.size() == 2) table.clock = clock_of(file, shape.front().id);
  const double to_si = value_factor(netcdf_candidate(file, *variable).heading, {},
                                    measurand_of(Quantity::discharge), true, file.origin(), log);
  for (std::size_t record = 0; record < table.clock.y.size(); ++record) {
    const std::array<std::size_t, 2> start{record, 0};
    const std::array<std::size_t, 2> count{1, table.size()};
    const std::vector<double> values =
        file.unpacked(*variable, file.netcdf().read(variable->id, std::span(start).last(shape.size()),
                                                    std::span(count).last(shape.size())));
    if (const auto gap = std::ranges::find_if(values, [](double value) { return std::isnan(value); });
        gap != values.end())
      refuse(file.origin(), "reach {} has no inflow in record {}", table.id.begin()[gap - values.begin()],
             record + 1);
    table.inflow.reserve(table.size() * table.clock.y.size());
    for (const double value : values) table.inflow.push_back(static_cast<float>(to_si * value));
  }
}

}  // namespace

ReachTable read_reach_table(const std::filesystem::path& path, Log& log) {
  const CfFile file(path);
  for (const double version : file.netcdf().number_attribute(NetcdfFile::global, "thalweg_table_format")) {
    if (version > reach_table_format)
      refuse(file.origin(), "this table has format {}, from a newer Thalweg; this one reads format {}",
             version, reach_table_format);
  }
  const CfFile::Variable* id = variable_called(file, "id");
  if (id == nullptr || id->dimensions.size() != 1)
    refuse(file.origin(), "a table of reaches needs the variable 'id', of one dimension");
  const NetcdfFile::Dimension& reaches = id->dimensions.front();
  if (reaches.size > most_table_reaches)
    refuse(file.origin(), "the table has {} reaches, and the limit is {}", reaches.size, most_table_reaches);
  ReachTable table{.clock = Series::constant(0), .origin = file.origin()};
  for (const ReachColumn& column : reach_columns) read_reach_column(file, column, reaches.id, table);
  read_inflow(file, reaches.id, table, log);
  return table;
}

}  // namespace thalweg
