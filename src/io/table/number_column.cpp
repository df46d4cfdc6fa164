#include "io/table/number_column.hpp"

#include <cmath>
#include <limits>

#include "core/text.hpp"
#include "io/table/cell.hpp"

namespace thalweg {
namespace {

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

/// What a column shows of its decimal mark.
struct Evidence {
  std::optional<char> mark;                  ///< from the first cell that can be read in one way only
  std::optional<std::size_t> ambiguous_row;  ///< an earlier cell such as "1,234"
  bool has_hundreds = false;                 ///< a cell such as "950", which "1.200" might follow

  Evidence(const Sheet& sheet, std::size_t column) {
    for (std::size_t row = 0; row < sheet.rows() && !mark; ++row) {
      const std::string_view cell = sheet.cell(row, column);
      if (cell.find_first_of(".,") == std::string_view::npos) {
        has_hundreds = has_hundreds || (cell.size() == 3 && all_digits(cell));
        continue;
      }
      const bool point = read_number(cell, '.').has_value();
      const bool comma = read_number(cell, ',').has_value();
      if (point != comma) mark = point ? '.' : ',';
      if (point && comma && !ambiguous_row) ambiguous_row = row;
    }
  }
};

char find_decimal_mark(const Sheet& sheet, std::size_t column, bool has_option, Log& log) {
  const Evidence own(sheet, column);
  if (own.mark || !own.ambiguous_row) return own.mark.value_or('.');
  const std::string_view cell = sheet.cell(*own.ambiguous_row, column);
  const char written = cell.find(',') == std::string_view::npos ? '.' : ',';
  if (written == '.' && (sheet.separator() == ',' || sheet.separator() == ' ')) return '.';
  for (std::size_t other = 0; other < sheet.columns(); ++other) {
    if (const auto mark = Evidence(sheet, other).mark) return *mark;
  }

  const Origin origin = sheet.origin(*own.ambiguous_row);
  const std::string_view remedy =
      has_option ? R"(set decimal = "." or decimal = ",")"
                 : "save the file with no thousands separators, or with other than three decimals";
  const bool semicolons = sheet.separator() == ';';
  if (own.has_hundreds || (written == ',' && !semicolons)) {
    refuse(origin, "the '{}' in '{}' could be a decimal mark or a thousands separator; {}", written, cell,
           remedy);
  }
  if (semicolons) {
    log.warn("{}the '{}' in '{}' is read as a decimal mark; if it separates thousands, {}", origin.prefix(),
             written, cell, remedy);
  }
  return written;
}

}  // namespace

std::vector<double> read_numbers(const Sheet& sheet, std::size_t column, double factor,
                                 std::optional<std::string_view> decimal, Log& log) {
  const bool given = decimal && !decimal->empty();
  if (given && decimal != "." && decimal != ",") {
    refuse(sheet.origin(), R"(decimal must be "." or ",", not "{}")", excerpt(*decimal));
  }
  const char mark = given ? decimal->front() : find_decimal_mark(sheet, column, decimal.has_value(), log);
  const std::string name = excerpt(sheet.headings()[column].text);
  std::optional<std::size_t> doubtful_row;  // "1.234" among numbers such as "1,5"
  bool surely_grouped = given;
  bool has_decimals = false;
  std::vector<double> numbers(sheet.rows(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    const std::string_view cell = sheet.cell(row, column);
    if (const auto number = read_number(cell, mark)) {
      numbers[row] = *number * factor;
      if (!std::isfinite(numbers[row]))
        refuse(sheet.origin(row), "'{}' in column '{}' is too large", excerpt(cell), name);
      has_decimals = has_decimals || cell.find(mark) != std::string_view::npos;
      if (cell.find(other_mark(mark)) == std::string_view::npos) continue;
      surely_grouped = surely_grouped || !read_number(cell, other_mark(mark));
      if (!doubtful_row) doubtful_row = row;
    } else if (is_number(cell)) {
      refuse(sheet.origin(row), "'{}' in column '{}' does not fit the decimal mark '{}' of this file",
             excerpt(cell), name, mark);
    } else if (!is_missing(cell)) {
      refuse(sheet.origin(row), "'{}' in column '{}' is not a number", excerpt(cell), name);
    }
  }
  if (doubtful_row && !surely_grouped) {
    log.warn("{}the '{}' in '{}' is read as a thousands separator, as {} the decimal mark '{}'",
             sheet.origin(*doubtful_row).prefix(), other_mark(mark), sheet.cell(*doubtful_row, column),
             has_decimals ? "this column has" : "other columns have", mark);
  }
  return numbers;
}

void require_numbers(const Sheet& sheet, std::size_t column, std::span<const double> numbers) {
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    if (!std::isnan(numbers[row])) continue;
    const std::string_view cell = sheet.cell(row, column);
    refuse(sheet.origin(row), "column '{}' needs a number here, and has {}",
           excerpt(sheet.headings()[column].text),
           cell.empty() ? "a blank" : fmt::format("'{}'", excerpt(cell)));
  }
}

}  // namespace thalweg
