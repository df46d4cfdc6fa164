#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/text/text_file.hpp"

namespace thalweg {

using Json = nlohmann::json;
using OrderedJson = nlohmann::ordered_json;  ///< for people to read; a lookup scans its keys

inline constexpr int deepest_json = 32;

/// Refuses JSON that is broken, naming the line, or nested too deep.
Json parse_json(const TextFile& text);

}  // namespace thalweg
