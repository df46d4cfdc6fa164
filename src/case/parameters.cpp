#include "case/parameters.hpp"

#include <algorithm>

#include "case/slots.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

bool is_weather(const Option& option) {
  return option.type == OptionType::wind || option.type == OptionType::rain;
}

/// Whether the option has a value once the case is prepared.
bool takes_part(const Case& description, Key key) {
  if (key.scope() != Scope::boundary && key.scope() != Scope::model) return true;
  return is_set(description, key) ||
         (key.option->key == "level" && !description.boundaries[key.item].tide.empty());
}

void add_keys(const Case& description, const std::string& name, std::vector<Key>& keys) {
  const std::size_t star = name.find(".*.");
  const std::optional<Scope> scope =
      star == std::string::npos ? std::nullopt : scope_named(name.substr(0, star));
  if (!scope) {
    keys.push_back(resolve(description, name));
    if (!takes_part(description, keys.back())) fail(Status::input, "{} is not set", excerpt(name));
    return;
  }
  const Option* option = find_option(*scope, name.substr(star + 3));
  if (option == nullptr) refuse_key(*scope, name.substr(star + 3), Status::input, {});
  const std::size_t before = keys.size();
  for (std::size_t item = 0; item < item_count(description, *scope); ++item) {
    if (takes_part(description, {option, item})) keys.push_back({option, item});
  }
  if (keys.size() == before) fail(Status::input, "no item has {}", excerpt(name));
}

void check_target(const Case& description, const Parameter& parameter, Key key) {
  const Option& option = *key.option;
  const auto require = [&](bool holds, std::string_view cause) {
    if (!holds)
      refuse(parameter.origin, "parameter '{}' acts on {}, {}", parameter.id, full_name(description, key),
             cause);
  };
  require(is_roughness(option) || is_weather(option) || (is_forcing(option) && option.live),
          "but only roughness, a basin's friction, wind, rain and the series of items can vary");
  require(!is_weather(option) || parameter.effect.empty() || parameter.effect == "factor",
          "which takes only a factor");
  require(!is_roughness(option) || (!parameter.memory && parameter.value.x.empty()),
          "which cannot change with time");
  require(option.type == OptionType::zones || (!parameter.start && !parameter.end),
          "which has no start or end");
  require(option.type == OptionType::scatter || parameter.area.empty(), "which has no area");
  if (option.type != OptionType::zones) return;
  const Reach& reach = description.reaches[key.item];
  require(std::max(parameter.start.value_or(reach.start()), reach.start()) <
              std::min(parameter.end.value_or(reach.end()), reach.end()),
          fmt::format("but its zone holds none of that reach, which runs from {} to {}", reach.start(),
                      reach.end()));
}

}  // namespace

bool is_roughness(const Option& option) {
  return (option.type == OptionType::zones && option.live) ||
         has_word("basin.manning basin.chezy basin.drag basin.linear_friction", option.key);
}

std::vector<Key> keys_of(const Case& description, const Parameter& parameter) {
  std::vector<Key> keys;
  try {
    for (const std::string& name : parameter.keys) add_keys(description, name, keys);
  } catch (const Error& error) {
    refuse(parameter.origin, "parameter '{}': {}", parameter.id, error.what());
  }
  const auto order = [](Key key) { return std::pair(key.option, key.item); };
  std::ranges::sort(keys, {}, order);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return keys;
}

void check_parameter(const Case& description, const Parameter& parameter) {
  const auto require = [&](bool holds, std::string_view cause) {
    if (!holds) refuse(parameter.origin, "parameter '{}' {}", parameter.id, cause);
  };
  for (const Key key : keys_of(description, parameter)) check_target(description, parameter, key);
  require(parameter.effect != "value" || parameter.value.given(),
          "needs a value, as its effect is \"value\"");
  require(!parameter.least || !parameter.most || parameter.least < parameter.most,
          "needs its least below its most");
  require(parameter.area.empty() || parameter.area.size() > 2, "needs three points or more in its area");
  require(!parameter.memory || parameter.spread > 0, "has a memory, but no spread");
  require(!parameter.value.members, "gives each member's value in 'members', not in 'value'");
  Parameter whole = parameter;
  complete(description, whole);
  for (const std::vector<double>* values : {&whole.value.y, &whole.members}) {
    for (const double value : *values)
      require(within_bounds(whole, value) == value,
              fmt::format("has the value {}, outside its least and most", value));
  }
}

void complete(const Case& description, Parameter& parameter) {
  if (parameter.effect.empty())
    parameter.effect = keys_of(description, parameter).front().option->unit == "m" ? "offset" : "factor";
  if (!parameter.value.given()) parameter.value = Series::constant(parameter.effect == "factor" ? 1 : 0);
}

}  // namespace thalweg
