#include "io/table/header.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <span>

#include "core/text.hpp"
#include "io/table/cell.hpp"
#include "io/table/records.hpp"

namespace thalweg {
namespace {

/// The first records. Of each run of comments only the last line is kept, which may be a header.
std::vector<Record> first_records(std::string_view text, char separator) {
  std::vector<Record> records;
  RecordReader reader(text, separator);
  for (Record record; records.size() < records_examined && reader.next(record);) {
    if (record.comment && !records.empty() && records.back().comment) records.pop_back();
    records.push_back(record);
  }
  return records;
}

std::ptrdiff_t count_values(const Record& record) {
  return std::count_if(record.cells.begin(), record.cells.end(), is_value);
}

std::ptrdiff_t count_known(const Record& record, std::string_view keys) {
  return std::count_if(record.cells.begin(), record.cells.end(),
                       [&](std::string_view cell) { return Heading(cell).is(keys); });
}

std::string_view unbracketed(std::string_view cell) {
  const bool bracketed =
      (cell.starts_with('(') && cell.ends_with(')')) || (cell.starts_with('[') && cell.ends_with(']'));
  return bracketed ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

/// The row of widths and types under the header of a USGS RDB file: "5s 15s 20d 14n".
bool is_format_row(const Record& record) {
  return std::all_of(record.cells.begin(), record.cells.end(), [](std::string_view cell) {
    return cell.size() > 1 && all_digits(cell.substr(0, cell.size() - 1)) &&
           is_one_of(cell.substr(cell.size() - 1), "s d n");
  });
}

bool is_unit_row(const Record& record) {
  return count_values(record) == 0 &&
         std::any_of(record.cells.begin(), record.cells.end(),
                     [](std::string_view cell) { return unbracketed(cell) != cell || find_unit(cell); });
}

/// The record with the most known headings, if it has two. A comment must be followed by a row like it.
std::optional<std::size_t> header_by_names(std::span<const Record> records, std::string_view keys) {
  std::optional<std::size_t> best;
  std::ptrdiff_t most = 1;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Record& record = records[i];
    const Record* next = i + 1 < records.size() ? &records[i + 1] : nullptr;
    const bool heads_values = next != nullptr && (count_values(*next) > 0 || is_unit_row(*next));
    if (record.comment && !(heads_values && next->fields == record.fields && count_known(*next, keys) < 2))
      continue;
    const std::ptrdiff_t known = count_known(record, keys);
    // Of equals the later wins until the values begin, as a title may use the same words.
    if (known > most || (best && known == most)) {
      best = i;
      most = known;
    }
    if (best == i && heads_values && count_values(record) == 0 && next->fields >= record.fields) break;
  }
  return best;
}

/// The first record that looks like data, unlike "Latitude, 45.2", and is not alone in that.
std::optional<std::size_t> first_row(std::span<const Record> records, std::string_view keys) {
  const auto like_data = [&](const Record& record) {
    if (record.comment || record.fields < 2) return false;
    return is_value(record.cells.front()) ||
           (count_values(record) >= 2 && !Heading(record.cells.front()).is(keys));
  };
  const auto first = std::find_if(records.begin(), records.end(), like_data);
  for (auto record = first; record != records.end();
       record = std::find_if(record + 1, records.end(), like_data)) {
    // Passing over a row of values alone would lose data.
    const bool all_values = count_values(*record) == std::ssize(record->cells) && record->cells.size() > 1;
    const auto next =
        std::find_if(record + 1, records.end(), [](const Record& other) { return !other.comment; });
    if (all_values || next == records.end() || like_data(*next)) return record - records.begin();
  }
  if (first != records.end()) return first - records.begin();
  return std::nullopt;
}

/// The header above row `row`, with any unit row between them.
std::optional<std::size_t> header_above(std::span<const Record> records, std::size_t row, char separator) {
  std::optional<std::size_t> header;
  for (std::size_t i = row; i-- > 0;) {
    const Record& record = records[i];
    if (record.comment) continue;
    const bool fits = record.cells.size() >= 2 && (separator != ' ' || record.fields <= records[row].fields);
    if (!fits) break;
    if (header && count_values(record) > 0) break;
    header = i;
    const bool units_alone =
        std::none_of(record.cells.begin(), record.cells.end(), [](std::string_view cell) {
          return !Heading(cell).key.empty() && Heading(cell).unit() && !find_unit(cell);
        });
    if (!is_format_row(record) && !(is_unit_row(record) && units_alone)) break;
  }
  return header;
}

}  // namespace

Header find_header(std::string_view text, char separator, std::string_view known_keys) {
  const std::vector<Record> records = first_records(text, separator);
  std::optional<std::size_t> at = header_by_names(records, known_keys);
  const std::optional<std::size_t> row = first_row(records, known_keys);
  if (row &&
      (!at || (*at > *row && count_values(records[*row]) == std::ssize(records[*row].cells) && *row > 0))) {
    at = header_above(records, *row, separator);
  }
  // "O,1.5" above the rows is a mistyped row rather than a header.
  const bool mistyped = at && count_values(records[*at]) > 0 && count_known(records[*at], known_keys) == 0;
  if (row && (!at || mistyped)) {
    const Record& first = records[mistyped ? *at : *row];
    Header header{.line = first.line, .first_row_line = first.line};
    std::size_t width = 0;
    for (std::size_t i = *row; i < std::min(*row + 10, records.size()); ++i) {
      if (!records[i].comment && records[i].fields == first.fields)
        width = std::max(width, records[i].cells.size());
    }
    while (header.headings.size() < width)
      header.headings.emplace_back(std::to_string(header.headings.size() + 1));
    return header;
  }
  if (!at) {
    const auto wide = std::find_if(records.begin(), records.end(), [](const Record& record) {
      return !record.comment && record.cells.size() > 1;
    });
    if (wide == records.end()) return {};
    at = wide - records.begin();
  }

  Header header{
      .named = true, .line = records[*at].line, .first_row_line = std::numeric_limits<std::int64_t>::max()};
  for (const std::string_view cell : records[*at].cells) header.headings.emplace_back(cell);
  bool units_read = false;
  for (const Record& record : std::span(records).subspan(*at + 1)) {
    if (record.comment || is_format_row(record)) continue;
    if (units_read || !is_unit_row(record)) {
      header.first_row_line = record.line;
      break;
    }
    units_read = true;
    for (std::size_t i = 0; i < std::min(record.cells.size(), header.headings.size()); ++i) {
      const std::string_view unit = unbracketed(record.cells[i]);
      if (!unit.empty() && unit != "-") header.headings[i].notes.emplace_back(unit);
    }
  }
  if (records.size() == records_examined)
    header.first_row_line = std::min(header.first_row_line, records.back().line + 1);
  return header;
}

std::optional<Header> find_lone_header(std::string_view text, std::string_view known_keys) {
  std::vector<Record> records = first_records(text, ';');
  std::erase_if(records, [](const Record& record) { return record.comment; });
  const auto row =
      std::ranges::find_if(records, [](const Record& record) { return is_number(record.cells[0]); });
  if (row == records.begin() || row == records.end()) return std::nullopt;
  const Record& head = row[-1];
  if (head.cells.size() > 1 || head.cells[0].find_first_of(",|\t") != std::string_view::npos ||
      count_known(head, known_keys) == 0)
    return std::nullopt;
  return Header{{Heading(head.cells[0])}, true, head.line, row->line};
}

}  // namespace thalweg
