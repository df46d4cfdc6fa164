#include "report/parts.hpp"

#include <cmath>

#include "core/text.hpp"
#include "io/text/json_library.hpp"

namespace thalweg::report {

void ResultFile::require(bool sound) const {
  if (!sound) refuse(origin(), "this file is damaged, or is not one of Thalweg's results");
}

const CfFile::Variable& ResultFile::required(std::string_view name, std::size_t rank) const {
  const Variable* found = find(name);
  if (found == nullptr || found->dimensions.size() != rank)
    refuse(origin(), "this is not one of Thalweg's results: it lacks '{}'", name);
  return *found;
}

std::vector<double> ResultFile::slice(std::string_view name, std::size_t rank, std::size_t dimension,
                                      std::size_t index) const {
  const Variable& variable = required(name, rank);
  std::vector<std::size_t> start(rank);
  std::vector<std::size_t> count;
  for (const NetcdfFile::Dimension& each : variable.dimensions) count.push_back(each.size);
  start[dimension] = index;
  count[dimension] = 1;
  return unpacked(variable, netcdf().read(variable.id, start, count));
}

Json short_numbers(std::span<const double> values) {
  Json list = Json::array();
  for (const double value : values)
    list.push_back(std::isfinite(value) ? Json(parse_number(fmt::format("{:.7g}", value)).value_or(value))
                                        : Json());
  return list;
}

std::vector<std::size_t> spread_over(std::size_t count, std::size_t most) {
  std::vector<std::size_t> indices(std::min(count, most));
  for (std::size_t k = 1; k < indices.size(); ++k) indices[k] = k * (count - 1) / (indices.size() - 1);
  return indices;
}

std::vector<double> pick(std::span<const double> values, std::span<const std::size_t> indices) {
  std::vector<double> picked;
  picked.reserve(indices.size());
  for (const std::size_t index : indices)
    picked.push_back(index < values.size() ? values[index] : std::nan(""));
  return picked;
}

}  // namespace thalweg::report
