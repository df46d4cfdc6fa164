#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "io/table/heading.hpp"

namespace thalweg {

/// What stands above the rows of a table.
struct Header {
  std::vector<Heading> headings;  ///< with their units from a unit row; "1", "2"... when not `named`
  bool named = false;
  std::int64_t line = 0;
  std::int64_t first_row_line = 0;
};

/// Finds the header below any titles and comments. `known_keys` are the space-separated keys of headings that
/// the caller expects. There are no headings when nothing looks like a table.
Header find_header(std::string_view text, char separator, std::string_view known_keys);

/// The header of a file that has one known heading over one column of numbers, which may have decimal commas.
std::optional<Header> find_lone_header(std::string_view text, std::string_view known_keys);

}  // namespace thalweg
