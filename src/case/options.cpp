#include "case/options.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {

bool Range::holds(double value) const {
  return std::isfinite(value) && (least_excluded ? value > least : value >= least) && value <= most;
}

std::string Range::in_words() const {
  if (!std::isfinite(least)) return "";
  if (least_excluded) {
    return fmt::format("above {}", least) + (std::isfinite(most) ? fmt::format(" and at most {}", most) : "");
  }
  return std::isfinite(most) ? fmt::format("from {} to {}", least, most) : fmt::format("{} or more", least);
}

const Option* find_option(Scope scope, std::string_view key) {
  for (const Option& option : all_options()) {
    if (option.place.scope == scope && option.key == key) return &option;
  }
  return nullptr;
}

bool in_time(OptionType type) {
  return type == OptionType::series || type == OptionType::wind || type == OptionType::pressure ||
         type == OptionType::rain || type == OptionType::observations;
}

bool is_forcing(const Option& option) {
  return in_time(option.type) && option.type != OptionType::observations &&
         option.place.scope != Scope::parameter;
}

const Option* basin_twin(const Option& option) {
  const bool initial = option.place.scope == Scope::model && option.type == OptionType::profile;
  return initial ? find_option(Scope::model, fmt::format("basin.{}", option.key)) : nullptr;
}

std::vector<std::string> known_keys(Scope scope) {
  std::vector<std::string> keys;
  for (const Option& option : all_options()) {
    if (option.place.scope != scope) continue;
    const std::string table(option.key.substr(0, option.key.find('.')));
    if (table != option.key && std::ranges::find(keys, table) == keys.end()) keys.push_back(table);
    keys.emplace_back(option.key);
  }
  return keys;
}

std::vector<std::string> words_of(std::string_view list) {
  std::vector<std::string> words;
  while (!list.empty()) {
    words.emplace_back(list.substr(0, list.find(' ')));
    list.remove_prefix(std::min(words.back().size() + 1, list.size()));
  }
  return words;
}

bool has_word(std::string_view list, std::string_view word) {
  const std::vector<std::string> words = words_of(list);
  return std::ranges::find(words, word) != words.end();
}

}  // namespace thalweg
