#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace thalweg {

/// One line of delimited text, or several where a quoted cell holds line ends.
struct Record {
  /// Views of the text, trimmed and unquoted, without the blank ones at the end.
  std::vector<std::string_view> cells;
  std::size_t fields = 0;  ///< with the blank ones at the end
  std::int64_t line = 0;
  bool comment = false;     ///< the line starts with '#'; the cells are those after it
  bool open_quote = false;  ///< a cell starts with a quote that never closes
};

/// Splits text into records, and skips blank ones. The separator ' ' stands for any run of spaces and tabs.
class RecordReader {
 public:
  static constexpr std::size_t most_fields = 16384;

  RecordReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// False at the end. Keeps at most `most_fields` cells.
  bool next(Record& record);

 private:
  void read_line(Record& record);
  void skip_padding();
  std::string_view take_cell(Record& record);

  std::string_view rest_;
  char separator_;
  std::int64_t line_ = 1;
};

/// The header must be among this many of the first records that are not comments.
inline constexpr std::size_t records_examined = 200;

/// The separator that a first line such as "sep=;" names, or else the one that makes rows of values.
char find_separator(std::string_view text);

}  // namespace thalweg
