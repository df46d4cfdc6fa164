#include "io/case_file/case_writer.hpp"

#include <algorithm>
#include <utility>

#include "case/item_tables.hpp"
#include "case/items.hpp"
#include "case/slots.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

constexpr std::size_t most_inline_pairs = 12;
constexpr std::size_t longest_line = 110;

std::string short_number(double number) { return fmt::format("{:.12g}", number + 0.0); }

/// Shortens each number of a TOML value, and gives each element of a long list a line.
std::string tidied(std::string_view value) {
  std::string text;
  const bool long_list = value.size() > longest_line && (value.starts_with("[[") || value.starts_with("[{"));
  int depth = 0;
  for (std::size_t at = 0, next = 0; at < value.size(); at = next) {
    const char first = value[at];
    next = first == '"'      ? value.find('"', at + 1) + 1
           : is_digit(first) ? std::min(value.find_first_of(",]} ", at), value.size())
                             : at + 1;
    const std::string_view token = value.substr(at, next - at);
    const auto number = is_digit(first) ? parse_number(token) : std::nullopt;
    if (first == ']' || first == '}') --depth;
    if (long_list && depth == 0 && first == ']') text += ",\n";
    text += number ? short_number(*number) : std::string(token);
    if (first == '[' || first == '{') ++depth;
    if (long_list && depth == 1 && (at == 0 || first == ',')) text += at == 0 ? "\n  " : "\n ";
  }
  return text;
}

/// A spreadsheet would take other names for formulas, or a reader would trim or split them.
bool fit_for_a_table(std::string_view name) {
  const auto plain = [](char c) {
    return is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) > 0x7f;
  };
  return plain(name.front()) && trim(name) == name && name.find_first_of("\",;|#") == std::string_view::npos;
}

class CaseWriter {
 public:
  explicit CaseWriter(const Case& description) : description_(description) {}

  std::map<std::string, std::string> write() {
    for (const Reach& reach : description_.reaches) {
      if (reach.surveyed() && fit_for_a_table(reach.id)) add_sections(reach);
    }
    write_model();
    for (const Scope scope : {Scope::boundary, Scope::reach, Scope::storage, Scope::structure, Scope::lateral,
                              Scope::station, Scope::levee, Scope::link, Scope::parameter}) {
      for (std::size_t item = 0; item < item_count(description_, scope); ++item) write_item(scope, item);
    }
    files_["case.toml"] = std::move(page_);
    return std::move(files_);
  }

 private:
  void write_model() {
    std::vector<std::pair<std::string_view, std::string>> tables{{"", "format = 1\n"}};
    for (const Option& option : all_options()) {
      if (option.place.scope != Scope::model) continue;
      const bool sections = option.type == OptionType::section_table && files_.contains("sections.csv");
      const std::string value = sections ? "\"sections.csv\"" : value_of({&option});
      if (value.empty()) continue;
      const std::size_t dot = option.key.find('.');
      const std::string_view name = dot == std::string_view::npos ? "" : option.key.substr(0, dot);
      auto table = std::ranges::find(tables, name, &decltype(tables)::value_type::first);
      if (table == tables.end()) table = tables.emplace(table, name, fmt::format("\n[{}]\n", name));
      table->second += fmt::format("{} = {}\n", option.key.substr(dot + 1), value);
    }
    for (const auto& table : tables) page_ += table.second;
  }

  void write_item(Scope scope, std::size_t item) {
    page_ += fmt::format("\n[[{}]]\n{} = {}\n", scope_name(scope), scope == Scope::boundary ? "at" : "id",
                         in_quotes(item_name(description_, scope, item)));
    for (const Option& option : all_options()) {
      if (option.place.scope != scope) continue;
      const std::string value = value_of({&option, item});
      if (!value.empty()) page_ += fmt::format("{} = {}\n", option.key, value);
    }
  }

  /// Empty for an option that need not be written.
  std::string value_of(Key key) {
    const OptionType type = key.option->type;
    if (!is_set(description_, key) || is_table(type)) return "";
    if (type == OptionType::sections && fit_for_a_table(description_.reaches[key.item].id)) return "";
    const Slot slot = slot_of(description_, key);
    if (Series* const* series = std::get_if<Series*>(&slot);
        series != nullptr && (*series)->x.size() > most_inline_pairs && type == OptionType::series) {
      return in_quotes(add_series(key, **series));
    }
    if (auto* const* path = std::get_if<std::vector<MapPoint>*>(&slot);
        path != nullptr && (*path)->size() > most_inline_pairs)
      return in_quotes(add_path(key, **path));
    const std::string text = get_text(description_, key);
    if (text == get_text(default_case(), {key.option})) return "";
    std::string* const* words = std::get_if<std::string*>(&slot);
    return words != nullptr ? in_quotes(**words) : tidied(text);
  }

  /// A new table's name, from its key, which holds on any file system.
  std::string file_for(Key key) {
    std::string stem = lower_case(full_name(description_, key)).substr(0, 100);
    std::ranges::replace_if(
        stem, [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
    const std::size_t count = ++stems_[stem];
    return count == 1 ? stem + ".csv" : fmt::format("{}-{}.csv", stem, count);
  }

  std::string add_series(Key key, Series series) {
    series.count_from(description_.time.start);
    std::string name = file_for(key);
    std::string& table = files_[name] = fmt::format("time (s),{}\n", key.option->key);
    for (std::size_t i = 0; i < series.x.size(); ++i)
      table += fmt::format("{},{}\n", short_number(series.x[i]), short_number(series.y[i]));
    return name;
  }

  std::string add_path(Key key, const std::vector<MapPoint>& path) {
    std::string name = file_for(key);
    std::string& table = files_[name] = "x,y\n";
    for (const MapPoint point : path)
      table += fmt::format("{},{}\n", short_number(point.x), short_number(point.y));
    return name;
  }

  void add_sections(const Reach& reach) {
    std::string& table = files_["sections.csv"];
    if (table.empty())
      table = "reach,chainage,offset,elevation,part,manning_factor,to_offset,left_length,right_length\n";
    const auto if_given = [](std::optional<double> number) { return number ? short_number(*number) : ""; };
    for (const Section& section : reach.sections) {
      const std::string place = fmt::format("{},{}", reach.id, short_number(section.chainage));
      std::string lengths =
          fmt::format("{},{}", if_given(section.left_length), if_given(section.right_length));
      for (const SurveyPoint& point : section.points) {
        table += fmt::format("{},{},{},{},{},,{}\n", place, short_number(point.offset),
                             short_number(point.elevation), point.channel ? "channel" : "overbank",
                             point.manning_factor == 1 ? "" : short_number(point.manning_factor),
                             std::exchange(lengths, ","));
      }
      for (const SectionFeature& feature : section.features) {
        table += fmt::format("{},{},{},{},,{},,\n", place, short_number(feature.from),
                             short_number(feature.level), name_of(feature.kind),
                             feature.kind == SectionFeature::Kind::levee ? "" : short_number(feature.to));
      }
    }
  }

  const Case& description_;
  std::string page_;
  std::map<std::string, std::string> files_;
  std::map<std::string, std::size_t> stems_;
};

}  // namespace

std::map<std::string, std::string> case_files(const Case& description) {
  return CaseWriter(description).write();
}

}  // namespace thalweg
