#include "io/case_file/toml_text.hpp"

#include <algorithm>

namespace thalweg {
namespace {

constexpr int deepest_nesting = 16;

/// The place of the last character of the string that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char quote = text[start];
  const std::string_view triple = quote == '"' ? R"(""")" : "'''";
  const bool multiline = text.substr(start).starts_with(triple);
  for (std::size_t i = start + (multiline ? 3 : 1); i < text.size(); ++i) {
    if (text[i] == '\\' && quote == '"') {
      ++i;
    } else if (multiline && text.substr(i).starts_with(triple)) {
      return std::min(text.find_first_not_of(quote, i), text.size()) - 1;
    } else if (!multiline && (text[i] == quote || text[i] == '\n')) {
      return i;
    }
  }
  return text.size();
}

/// Both brackets and the dots of a key nest tables.
void check_nesting(std::string_view text, const Origin& file) {
  int brackets = 0;
  int dots = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"' || letter == '\'') i = end_of_string(text, i);
    if (letter == '#') i = std::min(text.find('\n', i), text.size()) - 1;
    if (letter == '[' || letter == '{') ++brackets;
    if (letter == ']' || letter == '}') brackets = std::max(brackets - 1, 0);
    if (letter == '.') ++dots;
    if (letter == ',' || letter == '=' || letter == '\n') dots = 0;
    if (brackets > deepest_nesting || dots >= deepest_nesting) {
      refuse({file.file, 1 + std::ranges::count(text.substr(0, i), '\n')},
             "brackets or dotted keys are nested more than {} deep", deepest_nesting);
    }
  }
}

/// toml++ ends the process if memory runs out at the wrong moment, so a generous estimate is tried first.
void require_memory_for(std::string_view text) {
  constexpr std::size_t bytes_of_item = 320;  // a table and its key
  constexpr std::size_t bytes_of_value = 96;
  const auto count = [&](char mark) { return static_cast<std::size_t>(std::ranges::count(text, mark)); };
  ::operator delete(::operator new(65536 + 4 * text.size() + bytes_of_value * (count(',') + count('[')) +
                                   bytes_of_item * (count('=') + count('{') + count('\n'))));
}

std::string_view advice(std::string_view problem) {
  const auto mentions = [&](std::string_view part) { return problem.find(part) != std::string_view::npos; };
  if (mentions("escape sequence") || mentions("unicode scalar")) {
    return "; write a path with forward slashes, or in 'single quotes'";
  }
  if (mentions("could not determine value type") || mentions("parsing boolean")) {
    return "; text needs straight quotes, and switches are true or false";
  }
  return mentions("saw ','") ? "; numbers take a decimal point" : "";
}

}  // namespace

toml::table parse_toml(std::string_view text, const Origin& file) {
  check_nesting(text, file);
  require_memory_for(text);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    refuse(origin_in(file, error.source()), "not valid TOML: {}{}", error.description(),
           advice(error.description()));
  }
}

}  // namespace thalweg
