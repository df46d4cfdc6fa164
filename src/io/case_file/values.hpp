#pragma once

#include "case/check_value.hpp"
#include "io/case_file/toml_text.hpp"

namespace thalweg {

/// Where the files that a value names are looked for.
enum class Search { beside_case, also_working_directory };

/// Turns TOML into the value of an option, reading any file that it names.
Value value_from(const toml::node& node, const Subject& subject, Search search, Log& log);

}  // namespace thalweg
