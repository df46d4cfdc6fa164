#pragma once

#include <span>
#include <string>
#include <string_view>

namespace thalweg {

/// "; did you mean 'x'?" for the known name nearest to a mistyped one, or "" when none is near.
std::string suggestion(std::string_view mistyped, std::span<const std::string> known);

}  // namespace thalweg
