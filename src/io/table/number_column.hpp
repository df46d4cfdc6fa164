#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "io/table/sheet.hpp"

namespace thalweg {

/// A column's numbers times `factor`, with NaN for missing cells. `decimal` is the user's word for the
/// decimal mark: empty to work it out from the file, and nothing where the user has no way to give one.
/// Refuses a cell that is no number, and a column whose decimal mark cannot be told.
std::vector<double> read_numbers(const Sheet& sheet, std::size_t column, double factor,
                                 std::optional<std::string_view> decimal, Log& log);

/// Refuses the first cell for which `read_numbers` gave NaN.
void require_numbers(const Sheet& sheet, std::size_t column, std::span<const double> numbers);

}  // namespace thalweg
