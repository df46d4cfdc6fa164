#include "io/results/ensemble_file.hpp"

#include <numeric>

namespace thalweg {

EnsembleFile::EnsembleFile(const std::filesystem::path& path, const ResultHeader& header,
                           const Case& description, const NetworkMap& map,
                           std::span<const Quantity> quantities, std::size_t members)
    : StationSeriesFile(path, header, description.stations, map) {
  const std::vector<double>& shares = description.ensemble.quantiles;
  const int member = file_.add_dimension("realization", members);
  const int numbers = file_.add_variable("realization", NetcdfFile::Type::integer, {member});
  file_.set_attribute(numbers, "standard_name", "realization");
  file_.set_attribute(numbers, "long_name", "member of the ensemble");
  file_.set_attribute(numbers, "units", "1");
  const int quantile = file_.add_dimension("quantile", shares.size());
  const int quantiles = file_.add_variable("quantile", NetcdfFile::Type::real, {quantile});
  file_.set_attribute(quantiles, "long_name", "share of the members below a value");
  file_.set_attribute(quantiles, "units", "1");
  for (const Quantity quantity : quantities) add_series(quantity, member, quantile);

  outcome_.push_back(add_numbers("failure_time", "time at which the member failed", "s", {member}));
  if (most_warning_levels(description.stations) > 0) {
    record_in(
        at_stations(add_numbers("exceedance_probability", "share of the members above the warning level", "1",
                                {time_dimension(), station_dimension_, warning_dimension_})));
    outcome_.push_back(
        at_stations(add_numbers("passing_time", "time at which the member first passed the warning level",
                                "s", {station_dimension_, warning_dimension_, member})));
    outcome_.push_back(
        at_stations(add_numbers("passing_probability", "share of the members that passed the warning level",
                                "1", {station_dimension_, warning_dimension_})));
    outcome_.push_back(at_stations(add_numbers("earliest_passing_time",
                                               "time at which any member first passed the warning level", "s",
                                               {station_dimension_, warning_dimension_})));
  }
  std::vector<std::string> ids;
  ids.reserve(description.parameters.size());
  for (const Parameter& parameter : description.parameters) ids.push_back(parameter.id);
  int id = 0;
  if (!ids.empty()) {
    const int parameter = file_.add_dimension("parameter", ids.size());
    id = add_texts("parameter_id", parameter, ids);
    file_.set_attribute(id, "long_name", "parameter");
    record_in(
        add_numbers("parameter_value", "value of the parameter", "1", {time_dimension(), parameter, member}));
  }

  write_stations();
  std::vector<int> counting(members);
  std::iota(counting.begin(), counting.end(), 0);
  file_.write(numbers, counting);
  file_.write(quantiles, shares);
  if (!ids.empty()) file_.write_texts(id, ids);
  begin_records();
}

void EnsembleFile::add_series(Quantity quantity, int members, int quantiles) {
  const QuantityInfo& info = describe(quantity);
  const std::string name(info.name);
  const int each =
      record_in(at_stations(add_quantity(name, quantity, {time_dimension(), station_dimension_, members})));
  file_.set_attribute(each, "_FillValue", no_value);
  record_in(at_stations(add_numbers(name + "_mean", fmt::format("mean of the members: {}", info.long_name),
                                    info.unit, {time_dimension(), station_dimension_})));
  record_in(
      at_stations(add_numbers(name + "_quantile", fmt::format("quantile of the members: {}", info.long_name),
                              info.unit, {time_dimension(), station_dimension_, quantiles})));
}

void EnsembleFile::write_outcome(const FieldValues& outcome) { rewrite_fixed(outcome_, outcome); }

}  // namespace thalweg
