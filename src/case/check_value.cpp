#include "case/check_value.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "case/items.hpp"
#include "core/date_time.hpp"
#include "core/suggest.hpp"
#include "core/text.hpp"
#include "hydraulics/constituents.hpp"

namespace thalweg {
namespace {

std::string_view forms_of(OptionType type) {
  switch (type) {
    case OptionType::number:
      return "a number";
    case OptionType::integer:
      return "a whole number";
    case OptionType::flag:
      return "true or false";
    case OptionType::text:
    case OptionType::name:
      return "text";
    case OptionType::instant:
      return "a date-time such as 2024-03-01T12:00:00Z";
    case OptionType::reach_table:
      return "a NetCDF file, or { id = [...], to = [...], length = [...], ... }";
    case OptionType::numbers:
      return "a number or a list of numbers";
    case OptionType::keys:
      return R"(a key such as "reach.upper.manning", or a list of keys)";
    case OptionType::series:
    case OptionType::observations:
      return "a number, [time, value] pairs or a file";
    case OptionType::profile:
    case OptionType::zones:
      return "a number, [chainage, value] pairs or a file";
    case OptionType::rating:
      return "at least two [discharge, level] pairs, or a file";
    case OptionType::path:
      return "at least two [x, y] pairs, or a file";
    case OptionType::sections:
      return "a list of { chainage = ..., points = [[offset, elevation], ...] }";
    case OptionType::solitary_waves:
      return "a list of { amplitude = ..., chainage = ..., direction = ... }";
    case OptionType::tide:
      return "a list of { period = ..., amplitude = ..., phase = ... }, or of the same with a name for the "
             "period";
    case OptionType::constituents:
      return R"(a list of names such as ["M2", "S2"])";
    case OptionType::curve:
      return "a number, pairs of numbers or a file";
    case OptionType::rules:
      return "a list of { watch = ..., above = ..., below = ..., setting = ... }";
    case OptionType::scatter:
      return "a number, [x, y, value] triples or a file";
    case OptionType::points:
      return "[x, y] pairs or a file";
    case OptionType::mesh:
      return "a file, or { nodes = [[x, y, bed], ...], faces = [[0, 1, 2], ...] }";
    case OptionType::outline:
      return "a file, or a list of rings of [x, y] pairs";
    case OptionType::wind:
      return "[east, north], [time, east, north] triples, a grid or a file";
    case OptionType::raster:
      return "a file, or { corner = [x, y], cell_size = [dx, dy], columns = ..., values = [...] }";
    case OptionType::rain:
    case OptionType::pressure:
      return "a number, [time, value] pairs, a grid or a file";
    default:
      return "the name of a file";
  }
}

/// Point `i` of a series, as its author would know it.
std::string place_of(const Subject& subject, const Series& series, std::size_t i) {
  if (subject.option().type == OptionType::curve) return fmt::format("{}", series.x[i]);
  if (!in_time(subject.option().type)) return fmt::format("chainage {}", series.x[i]);
  return series.epoch ? format_date_time(*series.epoch + series.x[i]) : fmt::format("time {}", series.x[i]);
}

void check_rating(const Subject& subject, const Series& rating) {
  if (rating.x.size() < 2) subject.refuse_type();
  for (std::size_t i = 1; i < rating.x.size(); ++i) {
    if (rating.x[i] > rating.x[i - 1] && rating.y[i] > rating.y[i - 1]) continue;
    subject.refuse("must rise in both discharge and level, but goes from {} m3/s at {} m to {} m3/s at {} m",
                   rating.x[i - 1], rating.y[i - 1], rating.x[i], rating.y[i]);
  }
}

void check_order(const Subject& subject, const Series& series) {
  for (std::size_t i = 1; i < series.x.size(); ++i) {
    if (series.x[i] < series.x[i - 1]) {
      subject.refuse("is out of order: {} comes after {}", place_of(subject, series, i),
                     place_of(subject, series, i - 1));
    }
    if (series.x[i] == series.x[i - 1] && subject.option().type == OptionType::zones) {
      subject.refuse("has two zones that begin at chainage {}", series.x[i]);
    }
  }
}

void check_choice(const Subject& subject, const std::string& text) {
  const Option& option = subject.option();
  if (has_word(option.choices, text)) return;
  const std::vector<std::string> choices = words_of(option.choices);
  subject.refuse("cannot be '{}': the choices are {}{}", excerpt(text), quoted_list(choices),
                 suggestion(text, choices));
}

void check_constituent(const Subject& subject, const std::string& name) {
  if (find_constituent(name)) return;
  subject.refuse("names the unknown constituent '{}'{}", excerpt(name),
                 suggestion(name, constituent_names()));
}

}  // namespace

void Subject::refuse_type() const { refuse("must be {}", forms_of(option().type)); }

void check_value(const Subject& subject, double number) {
  const Option& option = subject.option();
  if (!std::isfinite(number)) subject.refuse("must be a finite number, not {}", number);
  if (option.type == OptionType::flag && number != 0 && number != 1) subject.refuse_type();
  if (option.type == OptionType::integer && number != std::floor(number)) subject.refuse_type();
  if (option.range.holds(number)) return;
  if (option.type == OptionType::instant) subject.refuse("must lie in the years 1 to 9999");
  if (option.range.least == 0 && number < 0) subject.refuse("must not be negative, but is {}", number);
  subject.refuse("must be {}, not {}", option.range.in_words(), number);
}

void check_value(const Subject& subject, const std::string& text) {
  const Option& option = subject.option();
  if (text.empty()) return;
  if (text.find('\0') != std::string::npos) subject.refuse("holds a NUL character");
  if (option.type == OptionType::name)
    check_name(text, option.key == "reach" ? "reach" : "node", subject.origin);
  if (option.type == OptionType::text && !is_utf8(text)) subject.refuse("is not valid UTF-8");
  if (!option.choices.empty()) check_choice(subject, text);
}

void check_value(const Subject& subject, const Series& series) {
  if (!series.given() && series.x.empty()) return;
  const Subject source{subject.description, subject.key, series.origin.file ? series.origin : subject.origin};
  const Option& option = subject.option();
  if (series.y.size() != std::max<std::size_t>(series.x.size(), 1)) source.refuse_type();
  if (series.epoch && !in_time(option.type)) source.refuse("cannot be given by date");
  if (series.is_constant() && option.type == OptionType::observations)
    source.refuse("needs a time for each reading");
  if (series.is_constant()) check_value(source, series.y.front());
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    if (!std::isfinite(series.x[i]) || !std::isfinite(series.y[i])) {
      source.refuse("must hold finite numbers, but its pair {} is [{}, {}]", i + 1, series.x[i], series.y[i]);
    }
    if (!option.range.holds(series.y[i])) {
      source.refuse("must be {}, but is {} at {}", option.range.in_words(), series.y[i],
                    place_of(source, series, i));
    }
  }
  if (option.type == OptionType::rating) {
    check_rating(source, series);
  } else {
    check_order(source, series);
  }
}

void check_value(const Subject& subject, const std::vector<MapPoint>& path) {
  if (path.empty()) return;
  if (path.size() < 2) subject.refuse_type();
  for (const auto [x, y] : path) {
    if (!std::isfinite(x) || !std::isfinite(y))
      subject.refuse("must hold finite numbers, not [{}, {}]", x, y);
  }
  const auto at_start = [&](MapPoint point) { return point.x == path[0].x && point.y == path[0].y; };
  if (std::ranges::all_of(path, at_start)) subject.refuse("has no length: all its points are the same");
}

void check_value(const Subject& subject, const std::vector<Section>& sections) {
  const Section* previous = nullptr;
  for (const Section& section : sections) {
    check_section(section, previous, subject.description.reaches[subject.key.item].id);
    previous = &section;
  }
}

void check_value(const Subject& subject, const std::vector<Constituent>& tide) {
  for (const auto& [period, amplitude, phase, name] : tide) {
    if (!std::isfinite(period) || !std::isfinite(amplitude) || !std::isfinite(phase)) {
      subject.refuse("must hold finite numbers, not period {}, amplitude {}, phase {}", period, amplitude,
                     phase);
    }
    if (!name.empty()) check_constituent(subject, name);
    if (name.empty() && period <= 0) subject.refuse("needs a period above 0, not {}", period);
  }
}

void check_value(const Subject& subject, const std::vector<std::string>& constituents) {
  if (subject.option().type == OptionType::keys) return;  // the items that they name may be added later
  std::set<std::optional<std::size_t>> named;
  for (const std::string& name : constituents) {
    check_constituent(subject, name);
    if (!named.insert(find_constituent(name)).second) subject.refuse("names '{}' twice", name);
  }
}

void check_value(const Subject& subject, const std::vector<double>& numbers) {
  if (static_cast<double>(numbers.size()) > most_members)
    subject.refuse("has {} values, and the limit is {}", numbers.size(), most_members);
  for (const double number : numbers) check_value(subject, number);
}

void check_value(const Subject& subject, const std::vector<SolitaryWave>& waves) {
  for (const auto [amplitude, chainage, direction] : waves) {
    if (!std::isfinite(amplitude) || amplitude <= 0)
      subject.refuse("needs an amplitude above 0, not {}", amplitude);
    if (!std::isfinite(chainage)) subject.refuse("needs a finite chainage, not {}", chainage);
    if (std::abs(direction) != 1) subject.refuse("needs a direction of 1 or -1, not {}", direction);
  }
}

void check_value(const Subject& subject, const std::vector<Rule>& rules) {
  for (const Rule& rule : rules) {
    check_name(rule.watch, "station or node", subject.origin);
    if (!rule.above && !rule.below) subject.refuse("needs 'above' or 'below' in each rule");
    if (!std::isfinite(rule.above.value_or(0)) || !std::isfinite(rule.below.value_or(0)))
      subject.refuse("must hold finite levels");
    if (rule.above && rule.below && rule.above >= rule.below)
      subject.refuse("has a rule that never holds: above {} and below {}", *rule.above, *rule.below);
    if (!subject.option().range.holds(rule.setting))
      subject.refuse("needs a setting {}, not {}", subject.option().range.in_words(), rule.setting);
  }
}

void check_section(const Section& section, const Section* previous, std::string_view reach) {
  const auto fault = [&](std::string_view cause) {
    refuse(section.origin, "reach '{}': the section at chainage {} {}", reach, section.chainage, cause);
  };
  if (!std::isfinite(section.chainage)) fault("needs a finite chainage");
  if (previous != nullptr && section.chainage == previous->chainage) fault("is given twice");
  if (previous != nullptr && section.chainage < previous->chainage) {
    fault(fmt::format("is out of order: it comes after the one at {}, and chainages must rise",
                      previous->chainage));
  }

  for (const SurveyPoint& point : section.points) {
    if (!std::isfinite(point.offset) || !std::isfinite(point.elevation)) {
      fault(fmt::format("must hold finite numbers, not offset {}, elevation {}", point.offset,
                        point.elevation));
    }
  }
  const auto positive = [](double number) { return std::isfinite(number) && number > 0; };
  if (!std::ranges::all_of(section.points, positive, &SurveyPoint::manning_factor))
    fault("needs each manning_factor above 0");
  if (!positive(section.left_length.value_or(1)) || !positive(section.right_length.value_or(1)))
    fault("needs its left_length and right_length above 0");
  for (const SectionFeature& feature : section.features) {
    const bool wall = feature.kind == SectionFeature::Kind::levee;
    if (std::isfinite(feature.from + feature.to + feature.level) && (wall || feature.from < feature.to))
      continue;
    fault(fmt::format("needs its {} from offset {} to end further on, and at a finite level",
                      name_of(feature.kind), feature.from));
  }
  if (section.points.empty()) fault("has no width: it has no points");
  const double width = section.points.back().offset - section.points.front().offset;
  const double allowed_overhang = std::clamp(largest_overhang_share * width, 0.0, largest_overhang);

  double channel_width = 0;
  int channels = 0;
  SurveyPoint last{.offset = section.points.front().offset, .channel = false};
  for (const SurveyPoint& point : section.points) {
    if (point.offset < last.offset - allowed_overhang) {
      fault(fmt::format("has offsets that fall, from {} to {}", last.offset, point.offset));
    }
    const double offset = std::max(point.offset, last.offset);
    if (point.channel && last.channel) {
      channel_width += offset - last.offset;
    } else if (point.channel && ++channels > 1) {
      fault(
          fmt::format("has a split channel: it begins again at offset {}, after an overbank point", offset));
    }
    last = {.offset = offset, .channel = point.channel};
  }
  if (width == 0) fault("has no width: it needs points at two or more offsets");
  if (channel_width == 0) fault("has no channel: two points in a row, at different offsets, must lie in it");
}

}  // namespace thalweg
