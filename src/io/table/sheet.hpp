#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/header.hpp"
#include "io/table/records.hpp"
#include "io/text/text_file.hpp"

namespace thalweg {

/// A delimited text file as headings and rows of cells, not yet interpreted.
class Sheet {
 public:
  /// `known_keys` help to find the header; see `find_header`. Refuses a file with no rows, or with one
  /// column unless `one_will_do`.
  Sheet(TextFile file, std::string_view known_keys, Log& log, bool one_will_do = false);

  char separator() const { return separator_; }
  /// Whether the file has a header. If not, the headings are "1", "2"...
  bool named() const { return header_.named; }
  const std::vector<Heading>& headings() const { return header_.headings; }
  std::vector<std::string> heading_texts() const;
  /// The unit on a line such as "Unit: cm" above the header; else empty.
  std::string_view unit_in_title() const;
  /// The columns that have one of the space-separated keys.
  std::vector<std::size_t> find(std::string_view keys) const;

  std::size_t rows() const { return rows_.size(); }
  std::size_t columns() const { return header_.headings.size(); }
  /// Trimmed and unquoted; empty beyond the end of a short row.
  std::string_view cell(std::size_t row, std::size_t column) const;
  /// A cell with its doubled quotes made single.
  std::string text(std::size_t row, std::size_t column) const;
  void keep_rows(const std::function<bool(std::size_t)>& wanted);

  const Origin& origin() const { return file_.origin; }
  Origin header_origin() const { return {file_.origin.file, header_.line}; }
  std::int64_t line(std::size_t row) const { return rows_[row].line; }
  Origin origin(std::size_t row) const { return {file_.origin.file, line(row)}; }

 private:
  // 32 bits are enough for `largest_text_file`, and halve the memory.
  struct Cell {
    std::uint32_t start;
    std::uint32_t size;
  };
  struct Row {
    std::uint32_t first_cell;
    std::uint32_t cells;
    std::uint32_t line;
  };

  bool repeats_header(const Record& record) const;
  void add_row(Record& record);
  void drop_footer(Log& log);

  TextFile file_;
  char separator_;
  Header header_;
  std::vector<Row> rows_;
  std::vector<Cell> cells_;
};

}  // namespace thalweg
