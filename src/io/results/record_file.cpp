#include "io/results/record_file.hpp"

#include <algorithm>
#include <utility>

#include "core/date_time.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "io/results/crs.hpp"
#include "io/text/draft_file.hpp"

namespace thalweg {

RecordFile::RecordFile(const std::filesystem::path& path, const ResultHeader& header,
                       std::string_view conventions)
    : file_(NetcdfFile::create(
          path, header.compress ? NetcdfFile::Format::compressed : NetcdfFile::Format::offset64)),
      path_(header.compress ? "" : path),
      crs_(header.crs) {
  file_.set_attribute(NetcdfFile::global, "Conventions", conventions);
  file_.set_attribute(NetcdfFile::global, "title", header.title.empty() ? "Thalweg results" : header.title);
  file_.set_attribute(NetcdfFile::global, "source", "Thalweg");
  file_.set_attribute(NetcdfFile::global, "history",
                      "Written by Thalweg");  // no date: equal runs, equal bytes
  file_.set_attribute(NetcdfFile::global, "thalweg_result_format", 1);

  std::string start = format_date_time(header.start);  // QGIS wants a space for the T, and no zone
  replace_all(start, "T", " ");
  replace_all(start, "Z", "");
  time_dimension_ = file_.add_dimension("time", NetcdfFile::unlimited);
  time_ = file_.add_variable("time", NetcdfFile::Type::real, {time_dimension_});
  file_.set_attribute(time_, "standard_name", "time");
  file_.set_attribute(time_, "long_name", "time (UTC)");
  file_.set_attribute(time_, "units", "seconds since " + start);
  file_.set_attribute(time_, "units_metadata", "leap_seconds: none");
  file_.set_attribute(time_, "calendar", "proleptic_gregorian");
  file_.set_attribute(time_, "axis", "T");
}

void RecordFile::write(std::size_t record, double time, const FieldValues& values) {
  write_unsynced(record, time, values);
  sync();
}

void RecordFile::close() {
  if (!classic_) return file_.close();
  classic_->sync(records_);
  classic_->close();
}

void RecordFile::write_unsynced(std::size_t record, double time, const FieldValues& values) {
  if (record > records_) fail(Status::internal, "record {} does not fit its result file", record);
  const auto put = [&](int variable, std::span<const double> array) {
    classic_ ? classic_->write(variable, record, array) : file_.write_record(variable, record, array);
  };
  put(time_, {&time, 1});
  for (std::size_t i = 0; i < recorded_.size(); ++i) put(recorded_[i], values(i));
  if (classic_) classic_->flush();  // a record that fails is never counted
  records_ = std::max(records_, record + 1);
}

void RecordFile::rewrite_fixed(std::span<const int> variables, const FieldValues& values) {
  for (std::size_t i = 0; i < variables.size(); ++i)
    classic_ ? classic_->write(variables[i], 0, values(i)) : file_.write(variables[i], values(i));
}

void RecordFile::sync() { classic_ ? classic_->sync(records_) : file_.sync(); }

int RecordFile::add_quantity(const std::string& name, Quantity quantity,
                             std::initializer_list<int> dimensions) {
  const QuantityInfo& info = describe(quantity);
  const int variable = file_.add_variable(name, NetcdfFile::Type::real, dimensions);
  if (!info.standard_name.empty()) file_.set_attribute(variable, "standard_name", info.standard_name);
  file_.set_attribute(variable, "long_name", info.long_name);
  file_.set_attribute(variable, "units", info.unit);
  if (quantity == Quantity::bed_level) file_.set_attribute(variable, "positive", "up");
  return variable;
}

int RecordFile::add_recorded(Quantity quantity, int place_dimension, const std::string& prefix) {
  return record_in(add_quantity(prefix + std::string(describe(quantity).name), quantity,
                                {time_dimension_, place_dimension}));
}

int RecordFile::record_in(int variable) { return recorded_.emplace_back(variable); }

int RecordFile::add_numbers(const std::string& name, std::string_view long_name, std::string_view unit,
                            std::initializer_list<int> dimensions) {
  const int variable = file_.add_variable(name, NetcdfFile::Type::real, dimensions);
  file_.set_attribute(variable, "long_name", long_name);
  file_.set_attribute(variable, "units", unit);
  file_.set_attribute(variable, "_FillValue", no_value);
  return variable;
}

void RecordFile::begin_records() {
  if (path_.empty()) return;
  file_.close();
  classic_.emplace(path_, Draft::target_of(path_));
}

int RecordFile::add_texts(const std::string& name, int dimension, std::span<const std::string> rows) {
  std::size_t width = 1;
  for (const std::string& row : rows) width = std::max(width, row.size());
  const int variable = file_.add_variable(name, NetcdfFile::Type::character,
                                          {dimension, file_.add_dimension(name + "_length", width)});
  file_.set_attribute(variable, "_Encoding", "utf-8");
  return variable;
}

int RecordFile::add_chainage(const std::string& name, int dimension) {
  const int variable = file_.add_variable(name, NetcdfFile::Type::real, {dimension});
  file_.set_attribute(variable, "long_name", "chainage along the reach");
  file_.set_attribute(variable, "units", "m");
  return variable;
}

std::array<int, 2> RecordFile::add_coordinates(const std::string& prefix, int dimension,
                                               const std::vector<bool>& schematic) {
  const auto made_up = static_cast<std::size_t>(std::count(schematic.begin(), schematic.end(), true));
  const bool mapped = made_up < schematic.size();
  file_.set_attribute(NetcdfFile::global, "layout",
                      !mapped       ? "schematic"
                      : made_up > 0 ? "partly schematic"
                                    : "map");
  if (mapped && !crs_.empty() && !std::exchange(has_crs_, true)) add_crs(file_, crs_);

  const bool degrees = mapped && is_geographic(crs_);
  const auto add = [&](const std::string& axis, const std::string& angle, const char* angle_unit) {
    const int variable = file_.add_variable(prefix + "_" + axis, NetcdfFile::Type::real, {dimension});
    file_.set_attribute(variable, "standard_name", degrees ? angle : "projection_" + axis + "_coordinate");
    file_.set_attribute(variable, "long_name", axis + (mapped ? " on the map" : " in a schematic layout"));
    file_.set_attribute(variable, "units", degrees ? angle_unit : "m");
    return variable;
  };
  return {add("x", "longitude", "degrees_east"), add("y", "latitude", "degrees_north")};
}

}  // namespace thalweg
