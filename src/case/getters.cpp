#include <algorithm>
#include <type_traits>

#include "case/access.hpp"
#include "case/slots.hpp"
#include "core/date_time.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

/// A TOML array of `count` elements.
template <typename Element>
std::string list(std::size_t count, Element element) {
  std::string text = "[";
  for (std::size_t i = 0; i < count; ++i) text += (i > 0 ? ", " : "") + element(i);
  return text + "]";
}

std::string text_of(double number, OptionType type) {
  if (type == OptionType::flag) return number != 0 ? "true" : "false";
  return type == OptionType::instant ? format_date_time(number) : fmt::format("{}", number);
}

template <typename Number>
std::string text_of(const std::optional<Number>& number, OptionType type) {
  return number ? text_of(*number, type) : "";
}

/// Text is given bare, unless it would be taken for a quoted string.
std::string text_of(const std::string& text, OptionType /*type*/) {
  if (!text.starts_with('"') && !text.starts_with('\'')) return text;
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = byte >= ' ' && byte != 0x7f && letter != '"' && letter != '\\';
    quoted += plain ? std::string(1, letter) : fmt::format("\\u{:04x}", byte);
  }
  return quoted + '"';
}

std::string text_of(const Series& series, OptionType type) {
  if (series.is_constant()) return text_of(series.y.front(), type);
  return list(series.x.size(), [&](std::size_t i) {
    const std::string x =
        series.epoch ? format_date_time(*series.epoch + series.x[i]) : text_of(series.x[i], type);
    return fmt::format("[{}, {}]", x, series.y[i]);
  });
}

std::string text_of(const std::vector<MapPoint>& path, OptionType /*type*/) {
  return list(path.size(), [&](std::size_t i) { return fmt::format("[{}, {}]", path[i].x, path[i].y); });
}

std::string text_of(const std::vector<Section>& sections, OptionType /*type*/) {
  return list(sections.size(), [&](std::size_t i) {
    const std::vector<SurveyPoint>& points = sections[i].points;
    const auto point = [&](std::size_t j) {
      return fmt::format("[{}, {}{}]", points[j].offset, points[j].elevation,
                         points[j].channel ? "" : ", \"overbank\"");
    };
    return fmt::format("{{ chainage = {}, points = {} }}", sections[i].chainage, list(points.size(), point));
  });
}

std::string text_of(const std::vector<Constituent>& tide, OptionType /*type*/) {
  return list(tide.size(), [&](std::size_t i) {
    return fmt::format("{{ period = {}, amplitude = {}, phase = {} }}", tide[i].period, tide[i].amplitude,
                       tide[i].phase);
  });
}

std::string text_of(const std::vector<SolitaryWave>& waves, OptionType /*type*/) {
  return list(waves.size(), [&](std::size_t i) {
    return fmt::format("{{ amplitude = {}, chainage = {}, direction = {} }}", waves[i].amplitude,
                       waves[i].chainage, waves[i].direction);
  });
}

}  // namespace

double get_number(const Case& description, Key key, double now) {
  if (!is_set(description, key)) {
    const std::string_view fallback = key.option->fallback;
    if (const auto number = parse_number(fallback)) return *number;
    fail(Status::argument, "{} is not set", full_name(description, key));
  }
  const auto number_in = [&]<typename Member>(const Member* member) -> std::optional<double> {
    if constexpr (std::is_same_v<Member, Series>) {
      if (key.option->type == OptionType::series) {
        return member->at(now + (description.time.start - member->epoch.value_or(description.time.start)));
      }
      const auto [least, most] = std::ranges::minmax(member->y);
      return least == most ? std::optional(least) : std::nullopt;
    } else if constexpr (std::is_constructible_v<std::optional<double>, Member>) {
      return std::optional<double>(*member);
    } else {
      return std::nullopt;
    }
  };
  const std::optional<double> number = std::visit(number_in, slot_of(description, key));
  if (!number) fail(Status::argument, "{} is not one number; read it as text", full_name(description, key));
  return *number;
}

std::string get_text(const Case& description, Key key) {
  if (!is_set(description, key)) return "";
  return std::visit([&](const auto* member) { return text_of(*member, key.option->type); },
                    slot_of(description, key));
}

}  // namespace thalweg
