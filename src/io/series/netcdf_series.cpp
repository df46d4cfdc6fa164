#include "io/series/netcdf_series.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/text.hpp"
#include "io/netcdf/netcdf_file.hpp"
#include "io/series/choice.hpp"
#include "io/series/time_axis.hpp"
#include "io/table/cell.hpp"
#include "io/text/local_file.hpp"

namespace thalweg {
namespace {

using Variable = NetcdfFile::Variable;

bool runs_along(const Variable& variable, int dimension) {
  return std::any_of(variable.dimensions.begin(), variable.dimensions.end(),
                     [&](const NetcdfFile::Dimension& own) { return own.id == dimension; });
}

class SeriesReader {
 public:
  explicit SeriesReader(const SeriesFile& options)
      : options_(options),
        origin_(origin_of(options.path)),
        file_(NetcdfFile::open(options.path)),
        variables_(file_.variables()) {
    for (const Variable& variable : variables_) {
      if (variable.dimensions.size() == 1 && is_time(variable)) times_.push_back(&variable);
    }
    if (times_.empty())
      refuse(origin_, "no variable of one dimension has units such as 'hours since 2000-01-01'");
  }

  Samples read(Quantity quantity, Log& log) {
    std::vector<Candidate> candidates;
    std::vector<const Variable*> series;
    for (const Variable& variable : variables_) {
      if (!variable.numeric() || is_time(variable) || time_of(variable) == nullptr || is_helper(variable))
        continue;
      candidates.push_back(describe(variable));
      series.push_back(&variable);
    }
    const std::size_t chosen = choose_candidate(candidates, options_, quantity, origin_, log);
    const Variable& variable = *series[chosen];
    const Variable& time = *time_of(variable);
    const int time_dimension = time.dimensions.front().id;

    std::vector<std::size_t> start;
    std::vector<std::size_t> count;
    for (const NetcdfFile::Dimension& dimension : variable.dimensions) {
      start.push_back(dimension.id == time_dimension ? 0 : choose_index(variable, dimension));
      count.push_back(dimension.id == time_dimension ? dimension.size : 1);
    }
    const std::vector<double> values = unpacked(variable, file_.read(variable.id, start, count));
    const std::vector<double> times = unpacked(time, file_.read(time));
    const std::vector<bool> wanted = rows_of_station(time.dimensions.front());
    if (!station_chosen_) choose_station_on(std::nullopt, 1);
    if (options_.member && !member_chosen_)
      log.warn("{}'{}' has no members, so 'member' has no effect", origin_.prefix(), variable.name);

    const TimeAxis axis = axis_of(time);
    Samples samples{.to_si = value_factor(candidates[chosen].heading, options_, quantity, true, origin_, log),
                    .dated = axis.epoch.has_value(),
                    .name = variable.name,
                    .origin = origin_};
    for (std::size_t i = 0; i < std::min({times.size(), values.size(), wanted.size()}); ++i) {
      if (!wanted[i] || !(std::abs(times[i]) < 1e30)) continue;
      samples.x.push_back(axis.seconds(times[i]));
      samples.y.push_back(values[i]);
    }
    return samples;
  }

 private:
  std::string attribute(const Variable& variable, const char* name) const {
    return file_.text_attribute(variable.id, name);
  }

  bool is_time(const Variable& variable) const {
    return variable.numeric() &&
           (variable.name == "time" ||
            lower_case(attribute(variable, "units")).find(" since ") != std::string::npos);
  }

  /// Bounds, flags and the indices of ragged arrays.
  bool is_helper(const Variable& variable) const {
    return !attribute(variable, "instance_dimension").empty() ||
           !attribute(variable, "flag_meanings").empty() ||
           std::any_of(times_.begin(), times_.end(),
                       [&](const Variable* time) { return attribute(*time, "bounds") == variable.name; });
  }

  /// A forecast has a time of issue too, so the one called time comes first.
  const Variable* time_of(const Variable& variable) const {
    const Variable* found = nullptr;
    for (const Variable* time : times_) {
      if (!runs_along(variable, time->dimensions.front().id)) continue;
      if (found == nullptr || time->name == "time" || attribute(*time, "standard_name") == "time")
        found = time;
    }
    return found;
  }

  Candidate describe(const Variable& variable) const {
    const std::string standard = attribute(variable, "standard_name");
    Candidate candidate{Heading(variable.name), key_of(standard.substr(0, standard.find(' '))) + " " +
                                                    key_of(attribute(variable, "long_name"))};
    if (const std::string unit = attribute(variable, "units"); !unit.empty())
      candidate.heading.notes = {unit};
    return candidate;
  }

  TimeAxis axis_of(const Variable& time) const {
    if (const auto given = given_time_axis(options_)) return *given;
    const std::string units = attribute(time, "units");
    const std::optional<TimeAxis> axis = parse_time_axis(units, given_zone(options_).value_or(0));
    if (!axis)
      refuse(origin_, "the units '{}' of '{}' are not understood; set time_unit", excerpt(units), time.name);
    const std::string calendar = attribute(time, "calendar");
    if (same_but_for_case(calendar, "proleptic_gregorian")) return *axis;
    if (!calendar.empty() && !is_one_of(calendar, "standard gregorian")) {
      refuse(origin_, "'{}' has the calendar '{}', and only real dates can be read", time.name,
             excerpt(calendar));
    }
    constexpr double gregorian_reform = -12219292800;
    if (axis->epoch.value_or(0) < gregorian_reform)
      refuse(origin_, "'{}' counts from a Julian date; set time_unit", time.name);
    return *axis;
  }

  /// Applies the CF attributes for missing and packed values.
  std::vector<double> unpacked(const Variable& variable, std::vector<double> values) const {
    const auto number = [&](const char* name, std::size_t index, double otherwise) {
      const std::vector<double> given = file_.number_attribute(variable.id, name);
      return index < given.size() ? given[index] : otherwise;
    };
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const double least = number("valid_range", 0, number("valid_min", 0, -infinity));
    const double most = number("valid_range", 1, number("valid_max", 0, infinity));
    const double scale = number("scale_factor", 0, 1);
    const double offset = number("add_offset", 0, 0);
    std::vector<double> markers = file_.number_attribute(variable.id, "missing_value");
    if (const auto fill = file_.fill_value(variable)) markers.push_back(*fill);
    const bool single = variable.type == NetcdfFile::Type::single;
    for (double& value : values) {
      const bool marked = std::any_of(markers.begin(), markers.end(), [&](double marker) {
        return std::abs(value - marker) <= (single && std::isfinite(marker) ? 1e-7 * std::abs(marker) : 0);
      });
      value = marked || value < least || value > most ? std::nan("") : value * scale + offset;
    }
    return values;
  }

  std::size_t choose_index(const Variable& variable, const NetcdfFile::Dimension& dimension) {
    const auto coordinate = std::find_if(variables_.begin(), variables_.end(), [&](const Variable& other) {
      return other.numeric() && other.dimensions.size() == 1 && runs_along(other, dimension.id) &&
             (other.name == dimension.name || attribute(other, "standard_name") == "realization");
    });
    const bool has_coordinate = coordinate != variables_.end();
    if (is_one_of(dimension.name, "realization realisation member ensemble ensemble_member ens") ||
        (has_coordinate && attribute(*coordinate, "standard_name") == "realization")) {
      return choose_member(
          has_coordinate ? unpacked(*coordinate, file_.read(*coordinate)) : std::vector<double>(),
          dimension.size);
    }
    const bool of_stations =
        !labels_on(dimension.id).empty() || is_one_of(dimension.name, "station stations");
    if (of_stations && !station_chosen_) return choose_station_on(dimension.id, dimension.size);
    if (dimension.size == 1) return 0;
    refuse(origin_, "'{}' is not a series: it also varies along '{}'", variable.name, dimension.name);
  }

  std::size_t choose_member(std::vector<double> members, std::size_t count) {
    member_chosen_ = true;
    if (members.empty() ||
        std::any_of(members.begin(), members.end(), [](double member) { return std::isnan(member); })) {
      members.resize(count);
      std::iota(members.begin(), members.end(), 0.0);
    }
    if (members.empty()) refuse(origin_, "the ensemble has no members");
    if (!options_.member && count == 1) return 0;
    const auto found = options_.member
                           ? std::find(members.begin(), members.end(), static_cast<double>(*options_.member))
                           : members.end();
    if (found != members.end()) return static_cast<std::size_t>(found - members.begin());
    refuse(origin_, "the file holds the members {} to {}; choose one with member = ...", members.front(),
           members.back());
  }

  /// The variables that name the places along a dimension, or the file's only place. The ids come first.
  std::vector<const Variable*> labels_on(std::optional<int> dimension) const {
    std::vector<const Variable*> labels;
    for (const Variable& variable : variables_) {
      const std::size_t rank =
          variable.dimensions.size() - (variable.type == NetcdfFile::Type::character ? 1 : 0);
      if (dimension ? rank != 1 || variable.dimensions.front().id != *dimension : rank != 0) continue;
      const bool id = attribute(variable, "cf_role") == "timeseries_id" ||
                      is_one_of(variable.name, "station_id station feature_id");
      if (id || !variable.numeric()) labels.insert(id ? labels.begin() : labels.end(), &variable);
    }
    return labels;
  }

  std::vector<std::string> texts_of(const Variable& label) const {
    if (!label.numeric()) return file_.read_texts(label);
    std::vector<std::string> texts;
    for (const double number : file_.read(label)) texts.push_back(fmt::format("{}", number));
    return texts;
  }

  /// Stations with no ids are numbered from 0.
  std::size_t choose_station_on(std::optional<int> dimension, std::size_t count) {
    station_chosen_ = true;
    const std::vector<const Variable*> labels = labels_on(dimension);
    std::vector<std::string> ids = labels.empty() ? std::vector<std::string>() : texts_of(*labels.front());
    while (dimension && ids.size() < count) ids.push_back(std::to_string(ids.size()));
    const auto names = std::find_if(labels.begin(), labels.end(), [](const Variable* label) {
      return label->name.find("name") != std::string::npos;
    });
    return choose_station(ids, names != labels.end() ? texts_of(**names) : ids, options_, origin_);
  }

  /// In ragged arrays the stations share one dimension, with an index for each row or a count for each
  /// station.
  std::vector<bool> rows_of_station(const NetcdfFile::Dimension& rows) {
    std::vector<bool> wanted(rows.size, true);
    for (const Variable& variable : variables_) {
      if (!variable.numeric() || variable.dimensions.size() != 1) continue;
      const NetcdfFile::Dimension& own = variable.dimensions.front();
      if (attribute(variable, "sample_dimension") == rows.name) {
        const std::size_t station = choose_station_on(own.id, own.size);
        const std::vector<double> counts = file_.read(variable);
        if (counts.empty()) refuse(origin_, "the file holds no stations");
        const double first =
            std::accumulate(counts.begin(), counts.begin() + static_cast<std::ptrdiff_t>(station), 0.0);
        for (std::size_t i = 0; i < rows.size; ++i) {
          wanted[i] = static_cast<double>(i) >= first && static_cast<double>(i) < first + counts[station];
        }
      } else if (const std::string name = attribute(variable, "instance_dimension");
                 !name.empty() && own.id == rows.id) {
        const NetcdfFile::Dimension stations = dimension_named(name);
        const auto station = static_cast<double>(choose_station_on(stations.id, stations.size));
        const std::vector<double> indices = file_.read(variable);
        for (std::size_t i = 0; i < rows.size; ++i) wanted[i] = indices[i] == station;
      }
    }
    return wanted;
  }

  NetcdfFile::Dimension dimension_named(const std::string& name) const {
    for (const Variable& variable : variables_) {
      for (const NetcdfFile::Dimension& dimension : variable.dimensions) {
        if (dimension.name == name) return dimension;
      }
    }
    refuse(origin_, "no variable has the dimension '{}' of the stations", excerpt(name));
  }

  const SeriesFile& options_;
  Origin origin_;
  NetcdfFile file_;
  std::vector<Variable> variables_;
  std::vector<const Variable*> times_;
  bool station_chosen_ = false;
  bool member_chosen_ = false;
};

}  // namespace

Samples read_netcdf_series(const SeriesFile& file, Quantity quantity, Log& log) {
  return SeriesReader(file).read(quantity, log);
}

}  // namespace thalweg
