#pragma once

#include <pugixml.hpp>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "core/log.hpp"

namespace thalweg {

/// A parsed XML file, in whatever encoding it declares. No DTD is fetched and no entity of its own is
/// expanded.
class XmlFile {
 public:
  XmlFile(std::string bytes, const Origin& origin, Log& log);

  pugi::xml_node root() const { return document_.document_element(); }
  Origin origin_of(pugi::xml_node node) const { return origin_at(node.offset_debug()); }

 private:
  Origin origin_at(std::ptrdiff_t offset) const;

  Origin origin_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
};

}  // namespace thalweg
