#include "io/case_file/values.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "case/build.hpp"
#include "case/slots.hpp"
#include "core/text.hpp"
#include "io/case_file/node_reader.hpp"
#include "io/case_file/tables.hpp"
#include "io/network/reach_table_file.hpp"

namespace thalweg {
namespace {

class ValueReader : NodeReader {
 public:
  using NodeReader::NodeReader;

  Value read(const toml::node& node) const {
    if (const toml::table* fields = node.as_table(); fields != nullptr && is_forcing(subject_.option())) {
      if (fields->contains("members")) return listed_members(node);
      if (same_but_for_case((*fields)["member"].value_or(""), "all")) return all_members(*fields);
    }
    switch (type()) {
      case OptionType::numbers:
        return node.is_array() ? numbers(node) : std::vector{number(node)};
      case OptionType::keys:
        return node.is_array() ? each(node, [&](const toml::node& entry) { return text(entry); })
                               : std::vector{text(node)};
      case OptionType::observations:
        return node.is_array() ? pairs(node) : readings(node);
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
        if (const Option* twin = basin_twin(subject_.option()); twin != nullptr && over_the_basin(node))
          return basin_value_from(node, {subject_.description, {twin}, subject_.origin}, search_, log_);
        return node.is_array() ? pairs(node) : series_from_file(node);
      case OptionType::rating:
        return node.is_array() ? pairs(node) : read_rating(file(node), log_);
      case OptionType::path:
        return node.is_array() ? pairs(node) : read_path(file(node), log_);
      case OptionType::curve:
        if (node.is_number()) return number(node);
        return node.is_array() ? pairs(node) : read_curve(file(node), subject_.option().columns, log_);
      case OptionType::rules:
        return each(node, [&](const toml::node& entry) { return rule(entry); });
      case OptionType::sections:
        return each(node, [&](const toml::node& entry) { return section(entry); });
      case OptionType::tide:
        return each(node, [&](const toml::node& entry) { return constituent(entry); });
      case OptionType::solitary_waves:
        return each(node, [&](const toml::node& entry) { return solitary_wave(entry); });
      case OptionType::constituents:
        return node.is_array() ? each(node, [&](const toml::node& entry) { return text(entry); })
                               : names(node);
      case OptionType::scatter:
      case OptionType::points:
      case OptionType::mesh:
      case OptionType::outline:
      case OptionType::wind:
      case OptionType::pressure:
      case OptionType::rain:
      case OptionType::raster:
        return basin_value_from(node, subject_, search_, log_);
      case OptionType::reach_table:
        return std::make_shared<const ReachTable>(node.is_table() ? reach_table(node)
                                                                  : read_reach_table(file(node), log_));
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
  Value listed_members(const toml::node& node) const {
    return by_member(subject_, each(table(node, "members", "").at("members"), [&](const toml::node& entry) {
                       if (entry.is_table() && (entry.as_table()->contains("members") ||
                                                (*entry.as_table())["member"].is_string()))
                         refuse_at(entry, "has a member with members of its own");
                       return entry.is_array() && array(entry).empty() ? Value{} : read(entry);
                     }));
  }

  /// A member that cannot be read is left with no values, so that it fails alone.
  Value all_members(const toml::table& fields) const {
    toml::table one = fields;
    one.erase("member");
    const std::vector<std::int64_t> labels = members_in(series_file(one).path);
    if (labels.empty()) return read(one);
    if (static_cast<double>(labels.size()) > most_members)
      refuse_at(fields, fmt::format("has {} members, and the limit is {}", labels.size(), most_members));
    std::vector<Value> values(labels.size());
    std::vector<Error> faults;
    Log repeated;
    for (std::size_t m = 0; m < labels.size(); ++m) {
      one.insert_or_assign("member", labels[m]);
      try {
        values[m] = ValueReader(subject_, search_, m == 0 ? log_ : repeated).read(one);
      } catch (const Error& error) {
        faults.push_back(error);
      }
    }
    if (faults.size() == labels.size()) throw Error(faults.front());
    for (const Error& fault : faults) log_.warn("a member cannot be read: {}", fault.what());
    return by_member(subject_, std::move(values));
  }

  ReachTable reach_table(const toml::node& node) const {
    const toml::table& fields =
        table(node, "id to length slope width manning", "side_slope bed times inflow");
    ReachTable result{.origin = origin(node)};
    for (const ReachColumn& column : reach_columns) {
      if (fields.contains(column.name)) result.*column.values = numbers(fields.at(column.name));
    }
    if (fields.contains("times")) {
      for (const toml::node& time : array(fields.at("times"))) add_x(result.clock, time);
    }
    result.clock.y.resize(std::max<std::size_t>(result.clock.x.size(), 1));
    std::iota(result.clock.y.begin(), result.clock.y.end(), 0.0);
    if (fields.contains("inflow"))
      std::ranges::copy(numbers(fields.at("inflow")), std::back_inserter(result.inflow));
    return result;
  }

  Series readings(const toml::node& node) const {
    return read_readings(series_file(node), subject_.option().quantity.value_or(Quantity::water_level), log_);
  }

  /// Whether the model's initial water is a table or triples over its basin, rather than a profile.
  bool over_the_basin(const toml::node& node) const {
    if (!subject_.description.basin.given()) return false;
    if (const toml::table* fields = node.as_table())
      return fields->contains("default") || fields->contains("corner");
    return node.is_string() || (node.is_array() && !array(node).empty() && array(array(node)[0]).size() == 3);
  }

  /// Names in one text, with commas or spaces between them.
  std::vector<std::string> names(const toml::node& node) const {
    std::string list = text(node);
    std::ranges::replace(list, ',', ' ');
    std::vector<std::string> words = words_of(list);
    std::erase(words, "");
    return words;
  }

  Series pairs(const toml::node& node) const {
    if (array(node).empty()) refuse_type(node);
    Series series{.origin = origin(node)};
    for (const toml::node& entry : array(node)) {
      const toml::array& pair = array(entry);
      if (pair.size() != 2)
        refuse_at(entry, fmt::format("is made of pairs, but this entry has {} values", pair.size()));
      add_x(series, pair[0]);
      series.y.push_back(number(pair[1]));
    }
    return series;
  }

  Series series_from_file(const toml::node& node) const {
    const std::optional<Quantity> quantity = subject_.option().quantity;
    return type() == OptionType::series && quantity ? read_series(series_file(node), *quantity, log_)
                                                    : read_profile(series_file(node), quantity, log_);
  }

  SurveyPoint point(const toml::node& node) const {
    const toml::array& parts = array(node);
    if (parts.size() < 2 || parts.size() > 4) refuse_type(node);
    return {number(parts[0]), number(parts[1]), parts.size() == 2 || is_channel(text(parts[2]), origin(node)),
            parts.size() == 4 ? number(parts[3]) : 1};
  }

  std::optional<double> optional_number(const toml::table& fields, std::string_view key) const {
    return fields.contains(key) ? std::optional(number(fields.at(key))) : std::nullopt;
  }

  Rule rule(const toml::node& node) const {
    const toml::table& fields = table(node, "watch setting", "above below");
    return {text(fields.at("watch")), optional_number(fields, "above"), optional_number(fields, "below"),
            number(fields.at("setting"))};
  }

  SectionFeature feature(const toml::node& node) const {
    const toml::table& fields = table(node, "kind from level", "to");
    const auto kind = feature_named(text(fields.at("kind")));
    if (!kind)
      refuse_at(node, "has a feature whose kind is not 'ineffective', 'stagnant', 'levee' or 'obstruction'");
    const double from = number(fields.at("from"));
    return {*kind, from, number_or(fields, "to", from), number(fields.at("level"))};
  }

  Section section(const toml::node& node) const {
    constexpr double far = std::numeric_limits<double>::infinity();
    const toml::table& fields =
        table(node, "chainage points", "left_bank right_bank left_length right_length features");
    Section result{number(fields.at("chainage")),
                   each(fields.at("points"), [&](const toml::node& entry) { return point(entry); }),
                   origin(node)};
    result.left_length = optional_number(fields, "left_length");
    result.right_length = optional_number(fields, "right_length");
    if (fields.contains("features"))
      result.features = each(fields.at("features"), [&](const toml::node& entry) { return feature(entry); });
    mark_overbanks(result, number_or(fields, "left_bank", -far), number_or(fields, "right_bank", far),
                   subject_.description.reaches[subject_.key.item].id);
    return result;
  }

  Constituent constituent(const toml::node& node) const {
    const toml::table& fields = table(node, "amplitude", "period name phase");
    if (fields.contains("period") == fields.contains("name"))
      refuse_at(node, "needs 'period' or 'name', and not both");
    return {number_or(fields, "period", 0), number(fields.at("amplitude")), number_or(fields, "phase", 0),
            fields.contains("name") ? text(fields.at("name")) : ""};
  }

  SolitaryWave solitary_wave(const toml::node& node) const {
    const toml::table& fields = table(node, "amplitude chainage", "direction");
    return {number(fields.at("amplitude")), number(fields.at("chainage")), number_or(fields, "direction", 1)};
  }
};

}  // namespace

Value value_from(const toml::node& node, const Subject& subject, Search search, Log& log) {
  return ValueReader(subject, search, log).read(node);
}

}  // namespace thalweg
