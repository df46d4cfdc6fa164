#pragma once

#include <toml++/toml.h>

#include <string_view>

#include "core/error.hpp"

// Internal to this folder, as it brings in toml++.

namespace thalweg {

/// Parses TOML. Text that is nested too deeply is refused first, as the parser would recurse into it.
toml::table parse_toml(std::string_view text, const Origin& file);

/// Where a node or a key was written. A copy of a node has no line of its own.
inline Origin origin_in(const Origin& file, const toml::source_region& source) {
  return {file.file, source.begin.line > 0 ? source.begin.line : file.line};
}

}  // namespace thalweg
