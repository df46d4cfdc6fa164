#include "io/table/heading.hpp"

#include <algorithm>

#include "core/date_time.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

constexpr std::size_t longest_parsed = 300;

/// Moves whatever stands in brackets to the notes.
std::string take_brackets(std::string_view text, std::vector<std::string>& notes) {
  std::string name;
  for (std::size_t open = 0; (open = text.find_first_of("([{")) != std::string_view::npos;) {
    const std::size_t close = text.find(text[open] == '(' ? ')' : text[open] == '[' ? ']' : '}', open);
    if (close == std::string_view::npos) break;
    const std::string_view note = trim(text.substr(open + 1, close - open - 1));
    if (!note.empty()) notes.emplace_back(note);
    name += text.substr(0, open);
    text.remove_prefix(close + 1);
  }
  return std::string(trim(name.append(text)));
}

/// Moves the longest ending that is a unit or a time zone to the notes.
void take_suffix(std::string& name, std::vector<std::string>& notes) {
  for (std::size_t at = 1; (at = name.find_first_of(" _,/-.:", at)) != std::string::npos; ++at) {
    const std::string_view suffix = trim(std::string_view(name).substr(at + 1));
    if (suffix.empty() || !is_letter(suffix.front()) || same_but_for_case(suffix, "in")) continue;
    const std::optional<Unit> unit = find_unit(suffix);
    if (!unit && !parse_time_zone(suffix)) continue;
    // "time_min" is in minutes, but "level_min" is a minimum.
    const std::string stem = key_of(name.substr(0, at));
    const bool of_time = stem.find("time") != std::string::npos ||
                         is_one_of(stem, "t tin elapsed zeit temps tiempo tijd duration");
    if (unit && unit->dimension == Dimension::time && !of_time && name[at] != '/') continue;
    notes.emplace_back(suffix);
    name = lower_case(name.substr(0, at));
    if (name.ends_with(" in") || name.ends_with("_in") || name.ends_with(" en")) name.resize(name.size() - 3);
    return;
  }
}

}  // namespace

std::string key_of(std::string_view name) {
  std::string key;
  while (!(name = trim(name)).empty()) {
    const char c = name.front();
    if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80) key += lower_case(c);
    name.remove_prefix(1);
  }
  replace_all(key, "É", "é");
  return key;
}

Heading::Heading(std::string_view written) : text(written), whole_key(key_of(written)), key(whole_key) {
  if (written.size() > longest_parsed) return;
  std::string name = take_brackets(written, notes);
  take_suffix(name, notes);
  key = key_of(name);
}

bool Heading::is(std::string_view keys) const {
  return !whole_key.empty() && (is_one_of(key, keys) || is_one_of(whole_key, keys));
}

std::optional<Unit> Heading::unit() const {
  for (const std::string& note : notes) {
    if (const auto found = find_unit(note)) return found;
  }
  return std::nullopt;
}

std::optional<double> si_factor(const Heading& heading, Dimension dimension, std::string_view given,
                                std::string_view option, const Origin& origin, Log& log) {
  const std::optional<Unit> stated = heading.unit();
  if (!given.empty()) {
    const std::optional<Unit> unit = find_unit(given);
    if (!unit || unit->dimension != dimension) {
      refuse(origin, "{} = \"{}\" is not a known unit of {}; use one of {}", option, excerpt(given),
             name_of(dimension), usual_units(dimension));
    }
    if (stated && stated != unit) {
      log.warn("{}{} = \"{}\" overrides the unit that the file gives '{}'", origin.prefix(), option, given,
               excerpt(heading.text));
    }
    return unit->to_si;
  }
  if (dimension == Dimension::none) return 1;
  if (stated && stated->dimension == dimension) return stated->to_si;
  if (stated) {
    refuse(origin, "'{}' has a unit of {}, where one of {} is needed", excerpt(heading.text),
           name_of(stated->dimension), name_of(dimension));
  }
  const auto unknown = std::find_if_not(heading.notes.begin(), heading.notes.end(), is_datum);
  if (unknown == heading.notes.end()) return std::nullopt;
  refuse(origin, "'{}' has the unknown unit '{}'; {} one of {}", excerpt(heading.text), excerpt(*unknown),
         option.empty() ? "write" : fmt::format("set {} to", option), usual_units(dimension));
}

}  // namespace thalweg
