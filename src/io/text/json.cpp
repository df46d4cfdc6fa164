#include "io/text/json.hpp"

#include <algorithm>

#include "io/text/json_library.hpp"

namespace thalweg {

Json parse_json(const TextFile& text) try {
  // The parser's own callback for this costs time in the square of an array's length.
  int depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.text.size(); ++i) {
    const char c = text.text[i];
    if (c == '\\') ++i;
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    if (c == ']' || c == '}') --depth;
    if ((c == '[' || c == '{') && ++depth > deepest_json)
      refuse(text.origin, "the JSON is nested more than {} deep", deepest_json);
  }
  return Json::parse(text.text);
} catch (const Json::parse_error& error) {
  const std::string_view before = std::string_view(text.text).substr(0, error.byte - 1);
  refuse({text.origin.file, 1 + std::count(before.begin(), before.end(), '\n')},
         "the JSON is broken or cut short at byte {}", error.byte);
} catch (const Json::out_of_range&) {
  refuse(text.origin, "the JSON holds a number that is too large");
}

}  // namespace thalweg
