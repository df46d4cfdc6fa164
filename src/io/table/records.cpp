#include "io/table/records.hpp"

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "io/table/cell.hpp"

namespace thalweg {
namespace {

constexpr auto npos = std::string_view::npos;

/// The quote that closes the one at the start of `text`. A doubled quote stands for itself.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != npos && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

/// Between spaces, "(m)" belongs to the heading before it, and "PM" to the time.
bool continues(std::string_view previous, std::string_view cell) {
  if (cell.starts_with('(') || cell.starts_with('[')) return !previous.starts_with(cell.front());
  return previous.find(':') != npos && is_one_of(cell, "am pm");
}

/// How well a separator splits the first records.
struct Fit {
  std::size_t longest_run = 0;  ///< of rows with a value, and equally many fields
  bool commas_are_decimal = true;

  Fit(std::string_view text, char separator) {
    RecordReader reader(text, separator);
    Record record;
    std::size_t run = 0;
    std::size_t fields = 0;
    for (std::size_t seen = 0; seen < records_examined && reader.next(record);) {
      if (record.comment) continue;
      ++seen;
      const bool values = std::any_of(record.cells.begin(), record.cells.end(), is_value);
      run = !values || record.fields < 2 ? 0 : record.fields == fields ? run + 1 : 1;
      fields = record.fields;
      longest_run = std::max(longest_run, run);
      for (const std::string_view cell : record.cells) {
        if (cell.find(',') != npos && (fields < 2 || !is_number(cell))) commas_are_decimal = false;
      }
    }
  }
};

/// Such as #N/A, which is a cell and no comment.
bool starts_with_missing_cell(std::string_view line) {
  return is_missing(line.substr(0, line.find_first_of(",;|\t \r\n")));
}

}  // namespace

bool RecordReader::next(Record& record) {
  while (!rest_.empty()) {
    record.cells.clear();
    record.fields = 0;
    record.line = line_;
    record.open_quote = false;
    skip_padding();
    record.comment = rest_.starts_with('#') && !starts_with_missing_cell(rest_);
    if (record.comment) {  // read apart, so that a quote in it cannot reach the lines below
      const std::size_t end = std::min(rest_.find('\n'), rest_.size());
      RecordReader(rest_.substr(1, end - 1), separator_).read_line(record);
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
      ++line_;
    } else {
      read_line(record);
    }
    while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
    if (!record.cells.empty()) return true;
  }
  return false;
}

void RecordReader::read_line(Record& record) {
  for (bool more = true; more;) {
    skip_padding();
    const std::string_view cell = take_cell(record);
    if (separator_ == ' ' && !record.cells.empty() && continues(record.cells.back(), cell)) {
      record.cells.back() = {record.cells.back().data(), cell.data() + cell.size()};
    } else if (++record.fields <= most_fields) {
      record.cells.push_back(cell);
    }
    skip_padding();
    more = !rest_.empty() && rest_.front() != '\n';
    if (!rest_.empty() && (separator_ != ' ' || !more)) rest_.remove_prefix(1);
  }
  ++line_;
}

void RecordReader::skip_padding() {
  while (rest_.starts_with(' ') || (rest_.starts_with('\t') && separator_ != '\t')) rest_.remove_prefix(1);
}

std::string_view RecordReader::take_cell(Record& record) {
  const auto ends_cell = [this](char c) {
    return c == separator_ || c == '\n' || (separator_ == ' ' && c == '\t');
  };
  if (rest_.starts_with("=\"")) rest_.remove_prefix(1);  // keeps a spreadsheet from dropping leading zeros
  if (rest_.starts_with('"')) {
    const std::size_t close = closing_quote(rest_);
    const std::size_t after = close == npos ? npos : rest_.find_first_not_of(' ', close + 1);
    if (close != npos && (after == npos || ends_cell(rest_[close + 1]) || ends_cell(rest_[after]))) {
      const std::string_view cell = rest_.substr(1, close - 1);
      line_ += std::count(cell.begin(), cell.end(), '\n');
      rest_.remove_prefix(close + 1);
      return trim(cell);
    }
    record.open_quote = record.open_quote || close == npos || rest_.substr(0, close).find('\n') != npos;
  }
  const std::string_view cell(rest_.begin(), std::find_if(rest_.begin(), rest_.end(), ends_cell));
  rest_.remove_prefix(cell.size());
  return trim(cell);
}

char find_separator(std::string_view text) {
  const std::string_view first = text.substr(text.starts_with('"') ? 1 : 0, 5);
  if (first.size() == 5 && same_but_for_case(first.substr(0, 4), "sep=") && first[4] != '\n') return first[4];

  // A comma may be a decimal mark and a space may be part of a date, so the surer separators come first.
  constexpr std::string_view separators = "\t;|, ";
  const std::array fits{Fit(text, '\t'), Fit(text, ';'), Fit(text, '|'), Fit(text, ','), Fit(text, ' ')};
  std::size_t best = 0;
  for (const Fit& fit : fits) best = std::max(best, fit.longest_run);
  const bool spaces_rather_than_commas = fits.back().commas_are_decimal && fits.back().longest_run > 0;
  for (std::size_t i = 0; i < fits.size(); ++i) {
    if (separators[i] == ',' && spaces_rather_than_commas) continue;
    // Three rows are enough for a sure separator, whatever spaces make of a long title.
    if (2 * fits[i].longest_run > best || (fits[i].longest_run >= 3 && best < 20)) return separators[i];
  }
  // No values: let the header be read, for the sake of the message.
  const std::size_t any = text.find_first_of(separators.substr(0, 4));
  return any == npos ? ' ' : text[any];
}

}  // namespace thalweg
