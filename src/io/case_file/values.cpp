#include "io/case_file/values.hpp"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <limits>

#include "case/build.hpp"
#include "core/date_time.hpp"
#include "core/suggest.hpp"
#include "core/text.hpp"
#include "io/case_file/tables.hpp"
#include "io/series/series_file.hpp"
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

class ValueReader {
 public:
  ValueReader(const Subject& subject, Search search, Log& log)
      : subject_(subject), search_(search), log_(log) {}

  Value read(const toml::node& node) const {
    switch (type()) {
      case OptionType::number:
      case OptionType::integer:
        return number(node);
      case OptionType::flag:
        return node.is_boolean() ? (node.value_or(false) ? 1.0 : 0.0) : number(node);
      case OptionType::text:
      case OptionType::name:
        return text(node);
      case OptionType::file:
        return text(node).empty() ? "" : file(node).string();
      case OptionType::instant:
        return instant(node);
      case OptionType::series:
      case OptionType::profile:
      case OptionType::zones:
        if (node.is_number()) return number(node);
        return node.is_array() ? pairs(node) : series_from_file(node);
      case OptionType::rating:
        return node.is_array() ? pairs(node) : read_rating(file(node), log_);
      case OptionType::path:
        return node.is_array() ? pairs(node) : read_path(file(node), log_);
      case OptionType::sections:
        return each(node, &ValueReader::section);
      case OptionType::tide:
        return each(node, &ValueReader::constituent);
      case OptionType::solitary_waves:
        return each(node, &ValueReader::solitary_wave);
      case OptionType::section_table:
        return read_section_table(file(node), log_);
      case OptionType::roughness_table:
        return read_roughness_table(file(node), log_);
      case OptionType::station_table:
        return read_station_table(file(node), log_);
    }
    refuse_type(node);
  }

 private:
  OptionType type() const { return subject_.option().type; }
  Origin origin(const toml::node& node) const { return origin_in(subject_.origin, node.source()); }

  [[noreturn]] void refuse_type(const toml::node& node) const {
    Subject{subject_.description, subject_.key, origin(node)}.refuse_type();
  }
  [[noreturn]] void refuse_at(const toml::node& node, std::string_view cause) const {
    Subject{subject_.description, subject_.key, origin(node)}.refuse("{}", cause);
  }

  double number(const toml::node& node) const {
    if (const auto* whole = node.as_integer()) return static_cast<double>(whole->get());
    if (const auto* real = node.as_floating_point()) return real->get();
    if (node.is_string())
      refuse_at(node, fmt::format("needs a number here, not the text '{}'", excerpt(text(node))));
    refuse_type(node);
  }

  /// Names such as 12 and codes such as 60 are often written without quotes.
  std::string text(const toml::node& node) const {
    if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
    if (!node.is_string()) refuse_type(node);
    return node.as_string()->get();
  }

  double instant(const toml::node& node) const {
    const auto found = instant_in(node);
    if (!found) refuse_type(node);
    return *found;
  }

  const toml::array& array(const toml::node& node) const {
    if (!node.is_array()) refuse_type(node);
    return *node.as_array();
  }

  /// A table with all of the `required` keys, and none but those and the `optional` ones.
  const toml::table& table(const toml::node& node, std::string_view required,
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

  double number_or(const toml::table& fields, std::string_view key, double fallback) const {
    return fields.contains(key) ? number(fields.at(key)) : fallback;
  }

  template <typename Element>
  std::vector<Element> each(const toml::node& node,
                            Element (ValueReader::*element)(const toml::node&) const) const {
    std::vector<Element> elements;
    for (const toml::node& entry : array(node)) elements.push_back((this->*element)(entry));
    return elements;
  }

  fs::path file(const toml::node& node) const {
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

  Series pairs(const toml::node& node) const {
    if (array(node).empty()) refuse_type(node);
    Series series{.origin = origin(node)};
    for (const toml::node& entry : array(node)) {
      const toml::array& pair = array(entry);
      if (pair.size() != 2)
        refuse_at(entry, fmt::format("is made of pairs, but this entry has {} values", pair.size()));
      const auto dated = type() == OptionType::series ? instant_in(pair[0]) : std::nullopt;
      if (!series.given()) series.epoch = dated;
      const double x = dated ? *dated - series.epoch.value_or(0) : number(pair[0]);
      if (dated.has_value() != series.epoch.has_value()) refuse_at(entry, "mixes date-times and seconds");
      series.x.push_back(x);
      series.y.push_back(number(pair[1]));
    }
    return series;
  }

  SeriesFile series_file(const toml::node& node) const {
    if (!node.is_table()) return {.path = file(node), .origin = origin(node)};
    const toml::table& fields =
        table(node, "file",
              type() == OptionType::series
                  ? "column unit decimal missing station member time_unit time_zone date_order"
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
      if (!member->is_integer()) refuse_at(*member, "needs a whole number for 'member'");
      source.member = member->as_integer()->get();
    }
    if (const toml::node* missing = fields.get("missing")) source.missing = number(*missing);
    return source;
  }

  Series series_from_file(const toml::node& node) const {
    const std::optional<Quantity> quantity = subject_.option().quantity;
    return type() == OptionType::series && quantity ? read_series(series_file(node), *quantity, log_)
                                                    : read_profile(series_file(node), quantity, log_);
  }

  SurveyPoint point(const toml::node& node) const {
    const toml::array& parts = array(node);
    if (parts.size() != 2 && parts.size() != 3) refuse_type(node);
    return {number(parts[0]), number(parts[1]),
            parts.size() == 2 || is_channel(text(parts[2]), origin(node))};
  }

  Section section(const toml::node& node) const {
    constexpr double far = std::numeric_limits<double>::infinity();
    const toml::table& fields = table(node, "chainage points", "left_bank right_bank");
    Section result{number(fields.at("chainage")), each(fields.at("points"), &ValueReader::point),
                   origin(node)};
    mark_overbanks(result, number_or(fields, "left_bank", -far), number_or(fields, "right_bank", far),
                   subject_.description.reaches[subject_.key.item].id);
    return result;
  }

  Constituent constituent(const toml::node& node) const {
    const toml::table& fields = table(node, "period amplitude", "phase");
    return {number(fields.at("period")), number(fields.at("amplitude")), number_or(fields, "phase", 0)};
  }

  SolitaryWave solitary_wave(const toml::node& node) const {
    const toml::table& fields = table(node, "amplitude chainage", "direction");
    return {number(fields.at("amplitude")), number(fields.at("chainage")), number_or(fields, "direction", 1)};
  }

  const Subject& subject_;
  Search search_;
  Log& log_;
};

}  // namespace

Value value_from(const toml::node& node, const Subject& subject, Search search, Log& log) {
  return ValueReader(subject, search, log).read(node);
}

}  // namespace thalweg
