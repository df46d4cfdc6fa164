#include "io/case_file/node_reader.hpp"

#include <algorithm>
#include <chrono>

#include "core/date_time.hpp"
#include "core/suggest.hpp"
#include "core/text.hpp"
#include "io/text/local_file.hpp"

namespace thalweg {
namespace {

namespace fs = std::filesystem;

double instant_of(const toml::date_time& when) {
  using namespace std::chrono;
  const sys_days date{year{when.date.year} / when.date.month / when.date.day};
  const int clock_minutes = 60 * when.time.hour + when.time.minute - (when.offset ? when.offset->minutes : 0);
  return duration<double>(date.time_since_epoch() + minutes{clock_minutes}).count() + when.time.second +
         when.time.nanosecond / 1e9;
}

std::optional<double> instant_in(const toml::node& node) {
  if (const auto* when = node.as_date_time()) return instant_of(when->get());
  if (const auto* date = node.as_date()) return instant_of(toml::date_time(date->get()));
  if (const auto* text = node.as_string()) return parse_date_time(text->get());
  return std::nullopt;
}

}  // namespace

void NodeReader::refuse_type(const toml::node& node) const {
  Subject{subject_.description, subject_.key, origin(node)}.refuse_type();
}
void NodeReader::refuse_at(const toml::node& node, std::string_view cause) const {
  Subject{subject_.description, subject_.key, origin(node)}.refuse("{}", cause);
}

double NodeReader::number(const toml::node& node) const {
  if (const auto* whole = node.as_integer()) return static_cast<double>(whole->get());
  if (const auto* real = node.as_floating_point()) return real->get();
  if (node.is_string())
    refuse_at(node, fmt::format("needs a number here, not the text '{}'", excerpt(text(node))));
  refuse_type(node);
}

std::vector<double> NodeReader::numbers(const toml::node& node) const {
  return each(node, [&](const toml::node& entry) { return number(entry); });
}

std::string NodeReader::text(const toml::node& node) const {
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (!node.is_string()) refuse_type(node);
  return node.as_string()->get();
}

double NodeReader::instant(const toml::node& node) const {
  const auto found = instant_in(node);
  if (!found) refuse_type(node);
  return *found;
}

const toml::array& NodeReader::array(const toml::node& node) const {
  if (!node.is_array()) refuse_type(node);
  return *node.as_array();
}

const toml::table& NodeReader::table(const toml::node& node, std::string_view required,
                                     std::string_view optional) const {
  if (!node.is_table()) refuse_type(node);
  const std::vector<std::string> known = words_of(fmt::format("{} {}", required, optional));
  for (const auto& [key, value] : *node.as_table()) {
    if (std::ranges::find(known, key.str()) != known.end()) continue;
    refuse_at(value,
              fmt::format("has the unknown key '{}'{}", excerpt(key.str()), suggestion(key.str(), known)));
  }
  for (const std::string& key : words_of(required)) {
    if (!node.as_table()->contains(key)) refuse_at(node, fmt::format("needs '{}'", key));
  }
  return *node.as_table();
}

double NodeReader::number_or(const toml::table& fields, std::string_view key, double fallback) const {
  return fields.contains(key) ? number(fields.at(key)) : fallback;
}

fs::path NodeReader::file(const toml::node& node) const {
  if (!node.is_string() || text(node).empty()) refuse_type(node);
  std::string name = text(node);
  if (name.find('\0') != std::string::npos) refuse_at(node, "holds a NUL character");
  std::error_code unknown;
  std::vector<fs::path> places{fs::absolute(subject_.description.folder / fs::path(name), unknown)};
  if (search_ == Search::also_working_directory) places.push_back(fs::absolute(name, unknown));
  std::ranges::replace(name, '\\', '/');  // as written on Windows
  places.push_back(fs::absolute(subject_.description.folder / fs::path(name), unknown));
  const auto found =
      std::ranges::find_if(places, [&](const fs::path& place) { return fs::exists(place, unknown); });
  fs::path path = found != places.end() ? *found : places.front();
  try {
    // A state to restart from need not exist until the model is initialised.
    type() == OptionType::file ? refuse_url(path) : require_file(path);
  } catch (const Error& error) {
    fail(error.status(), "{}{}: {}", origin(node).prefix(), full_name(subject_.description, subject_.key),
         error.what());
  }
  return path;
}

SeriesFile NodeReader::series_file(const toml::node& node) const {
  if (!node.is_table()) return {.path = file(node), .origin = origin(node)};
  const toml::table& fields =
      table(node, "file",
            in_time(type()) ? "column unit decimal missing station member time_unit time_zone date_order"
                            : "column unit decimal missing");
  const auto word = [&](std::string_view key) { return fields.contains(key) ? text(fields.at(key)) : ""; };
  SeriesFile source{.path = file(fields.at("file")),
                    .column = word("column"),
                    .station = word("station"),
                    .unit = word("unit"),
                    .time_unit = word("time_unit"),
                    .time_zone = word("time_zone"),
                    .date_order = word("date_order"),
                    .decimal = word("decimal"),
                    .origin = origin(node)};
  if (const toml::node* member = fields.get("member")) {
    if (!member->is_integer()) refuse_at(*member, "needs a whole number or \"all\" for 'member'");
    source.member = member->as_integer()->get();
  }
  if (const toml::node* missing = fields.get("missing")) source.missing = number(*missing);
  return source;
}

void NodeReader::add_x(Series& series, const toml::node& node) const {
  const auto dated = in_time(type()) ? instant_in(node) : std::nullopt;
  if (series.x.empty()) series.epoch = dated;
  const double x = dated ? *dated - series.epoch.value_or(0) : number(node);
  if (dated.has_value() != series.epoch.has_value()) refuse_at(node, "mixes date-times and seconds");
  series.x.push_back(x);
}

}  // namespace thalweg
