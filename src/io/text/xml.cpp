#include "io/text/xml.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "io/text/text_file.hpp"

namespace thalweg {
namespace {

/// From `<?xml ... encoding="..."?>`, which reads as ASCII in every encoding that needs it.
std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  const std::string declaration = std::string(bytes.substr(0, bytes.find('>'))) + "><a/>";
  pugi::xml_document document;
  document.load_buffer(declaration.data(), declaration.size(), pugi::parse_declaration, pugi::encoding_utf8);
  return document.first_child().attribute("encoding").value();
}

constexpr int deepest_xml = 32;

struct TooDeep : pugi::xml_tree_walker {
  pugi::xml_node found;

  bool for_each(pugi::xml_node& node) override {
    if (node.type() == pugi::node_element && depth() >= deepest_xml) found = node;
    return found.empty();
  }
};

}  // namespace

XmlFile::XmlFile(std::string bytes, const Origin& origin, Log& log) : origin_(origin) {
  const std::string encoding = declared_encoding(bytes);
  const std::string text = decode_text(std::move(bytes), origin, log, encoding).text;
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    if (text[at] == '\n') line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
  }
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (TooDeep search; !document_.traverse(search))
    refuse(origin_of(search.found), "elements are nested more than {} deep", deepest_xml);
  if (result) return;
  const bool at_end = std::cmp_greater_equal(result.offset + 2, trim(text).size());
  refuse(origin_at(result.offset), "{}: {}", at_end ? "the XML is cut short" : "the XML is not well formed",
         lower_case(result.description()));
}

Origin XmlFile::origin_at(std::ptrdiff_t offset) const {
  return {origin_.file, 1 + (std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin())};
}

}  // namespace thalweg
