#include "io/table/sheet.hpp"

#include <algorithm>
#include <utility>

#include "core/date_time.hpp"
#include "core/text.hpp"
#include "io/table/cell.hpp"

namespace thalweg {
namespace {

/// Between spaces, a date and its time are two cells, which may have one heading.
void join_date_and_time(Record& record, std::size_t columns) {
  std::vector<std::string_view>& cells = record.cells;
  for (std::size_t i = 1; i < cells.size() && cells.size() > columns;) {
    const std::string_view both(cells[i - 1].data(), cells[i].data() + cells[i].size());
    if ((parse_clock(cells[i]) || parse_time_zone(cells[i])) && !is_number(cells[i]) && is_date(both)) {
      cells[i - 1] = both;
      cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      ++i;
    }
  }
}

}  // namespace

Sheet::Sheet(TextFile file, std::string_view known_keys, Log& log, bool one_will_do)
    : file_(std::move(file)),
      separator_(find_separator(file_.text)),
      header_(find_header(file_.text, separator_, known_keys)) {
  if (trim(file_.text).empty()) refuse(origin(), "the file is empty");
  if (trim(file_.text).starts_with('<')) refuse(origin(), "this is a web page or XML, not a table");
  if (std::optional<Header> lone = one_will_do ? find_lone_header(file_.text, known_keys) : std::nullopt) {
    header_ = std::move(*lone);
    separator_ = ';';
  }
  if (header_.headings.empty()) {
    refuse(origin(), "found no table of two or more columns in the first {} rows", records_examined);
  }
  RecordReader reader(file_.text, separator_);
  bool warned = false;
  for (Record record; reader.next(record);) {
    if (record.line <= header_.line && record.line < header_.first_row_line) continue;
    if (record.comment) {
      if (warned || record.cells.size() != columns() || !is_value(record.cells.back())) continue;
      log.warn("{}this row starts with '#' and is skipped; put its first cell in quotes if it is data",
               Origin{origin().file, record.line}.prefix());
      warned = true;
    } else if (record.line >= header_.first_row_line && !repeats_header(record)) {
      add_row(record);
    }
  }
  drop_footer(log);
  if (rows_.empty()) refuse(origin(), "the table has a header but no rows");
}

bool Sheet::repeats_header(const Record& record) const {
  return named() &&
         std::equal(record.cells.begin(), record.cells.end(), headings().begin(), headings().end(),
                    [](std::string_view cell, const Heading& heading) { return cell == heading.text; });
}

void Sheet::add_row(Record& record) {
  const auto here = [&] { return Origin{origin().file, record.line}; };
  if (record.open_quote) refuse(here(), "a quote opens here and never closes");
  if (record.fields > RecordReader::most_fields)
    refuse(here(), "the limit is {} columns", RecordReader::most_fields);
  if (separator_ == ' ') {
    join_date_and_time(record, columns());
    // With no mark for a blank cell, the rest of a short row could stand under the wrong headings.
    if (record.cells.size() > 1 && record.cells.size() != columns() &&
        std::any_of(record.cells.begin(), record.cells.end(), is_value)) {
      refuse(here(), "this row has {} cells between spaces, and the table has {} columns",
             record.cells.size(), columns());
    }
  }
  const std::size_t kept = std::min(record.cells.size(), columns());
  if (std::any_of(record.cells.begin() + static_cast<std::ptrdiff_t>(kept), record.cells.end(), is_number)) {
    refuse(here(), "this row has {} cells, and the table has {} columns{}", record.cells.size(), columns(),
           separator_ == ',' ? "; numbers with a decimal comma need quotes, or semicolons between them" : "");
  }
  rows_.push_back({static_cast<std::uint32_t>(cells_.size()), static_cast<std::uint32_t>(kept),
                   static_cast<std::uint32_t>(record.line)});
  for (const std::string_view cell : std::span(record.cells).first(kept)) {
    cells_.push_back({static_cast<std::uint32_t>(cell.data() - file_.text.data()),
                      static_cast<std::uint32_t>(cell.size())});
  }
}

void Sheet::drop_footer(Log& log) {
  const auto is_note = [this](std::size_t row) {
    const std::string_view first = cell(row, 0);
    if (is_one_of(key_of(first), "total totals sum mean average")) return true;
    if (first.empty() || is_digit(first.front()) || (rows_[row].cells > 1 && separator_ != ' ')) return false;
    return !is_value(first) && !is_value(cell(row, columns() - 1));
  };
  const std::size_t all = rows();
  std::size_t kept = all;
  while (kept > 1 && is_note(kept - 1)) --kept;
  if (kept == all) return;
  log.warn("{}the table is taken to end before '{}'", origin(kept).prefix(), excerpt(cell(kept, 0)));
  rows_.resize(kept);
}

std::vector<std::string> Sheet::heading_texts() const {
  std::vector<std::string> texts;
  for (const Heading& heading : headings()) texts.push_back(heading.text);
  return texts;
}

std::string_view Sheet::unit_in_title() const {
  constexpr std::string_view marks = "#:=;,|\" \t";
  std::string_view rest = file_.text;
  for (std::int64_t line = 1; line < header_.line; ++line) {
    std::string_view text = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(text.size() + 1);
    const auto skip_marks = [&] { text.remove_prefix(std::min(text.find_first_not_of(marks), text.size())); };
    skip_marks();
    const std::string_view word = text.substr(0, text.find_first_of(marks));
    if (!is_one_of(word, "unit units unité einheit eenheid unidad")) continue;
    text.remove_prefix(word.size());
    skip_marks();
    text = text.substr(0, text.find_last_not_of(marks) + 1);
    if (find_unit(text)) return text;
  }
  return {};
}

std::vector<std::size_t> Sheet::find(std::string_view keys) const {
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < columns(); ++column) {
    if (headings()[column].is(keys)) found.push_back(column);
  }
  return found;
}

std::string_view Sheet::cell(std::size_t row, std::size_t column) const {
  if (column >= rows_[row].cells) return {};
  const Cell found = cells_[rows_[row].first_cell + column];
  return {file_.text.data() + found.start, found.size};
}

std::string Sheet::text(std::size_t row, std::size_t column) const {
  std::string text(cell(row, column));
  replace_all(text, "\"\"", "\"");
  return text;
}

void Sheet::keep_rows(const std::function<bool(std::size_t)>& wanted) {
  std::vector<Row> kept;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (wanted(row)) kept.push_back(rows_[row]);
  }
  rows_ = std::move(kept);
}

}  // namespace thalweg
