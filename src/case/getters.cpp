#include <algorithm>
#include <type_traits>

#include "case/access.hpp"
#include "case/slots.hpp"
#include "core/date_time.hpp"
#include "core/text.hpp"
#include "geometry/basin/coverage.hpp"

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
  return text.starts_with('"') || text.starts_with('\'') ? in_quotes(text) : text;
}

std::string x_of(const Series& series, std::size_t i) {
  return series.epoch ? format_date_time(*series.epoch + series.x[i]) : fmt::format("{}", series.x[i]);
}

template <typename Member>
std::string text_of_members(const Member& whole, OptionType type);

std::string text_of(const Series& series, OptionType type) {
  if (series.members) return text_of_members(series, type);
  if (series.is_constant()) return text_of(series.y.front(), type);
  return list(series.x.size(),
              [&](std::size_t i) { return fmt::format("[{}, {}]", x_of(series, i), series.y[i]); });
}

std::string text_of(const std::vector<MapPoint>& path, OptionType /*type*/) {
  return list(path.size(), [&](std::size_t i) { return fmt::format("[{}, {}]", path[i].x, path[i].y); });
}

/// ", key = number", or nothing.
std::string entry_of(std::string_view key, std::optional<double> number) {
  return number ? fmt::format(", {} = {}", key, *number) : "";
}

std::string extras_of(const Section& section) {
  const auto feature = [&](std::size_t i) {
    const auto [kind, from, to, level] = section.features[i];
    return fmt::format(R"({{ kind = "{}", from = {}, to = {}, level = {} }})", name_of(kind), from, to,
                       level);
  };
  return entry_of("left_length", section.left_length) + entry_of("right_length", section.right_length) +
         (section.features.empty() ? "" : ", features = " + list(section.features.size(), feature));
}

std::string text_of(const std::vector<Rule>& rules, OptionType /*type*/) {
  return list(rules.size(), [&](std::size_t i) {
    return fmt::format("{{ watch = {}{}{}, setting = {} }}", in_quotes(rules[i].watch),
                       entry_of("above", rules[i].above), entry_of("below", rules[i].below),
                       rules[i].setting);
  });
}

std::string text_of(const std::vector<Section>& sections, OptionType /*type*/) {
  return list(sections.size(), [&](std::size_t i) {
    const std::vector<SurveyPoint>& points = sections[i].points;
    const auto point = [&](std::size_t j) {
      const SurveyPoint& at = points[j];
      const std::string part = at.channel ? R"(, "channel")" : R"(, "overbank")";
      return fmt::format("[{}, {}{}]", at.offset, at.elevation,
                         at.manning_factor != 1 ? fmt::format("{}, {}", part, at.manning_factor)
                         : at.channel           ? ""
                                                : part);
    };
    return fmt::format("{{ chainage = {}, points = {}{} }}", sections[i].chainage, list(points.size(), point),
                       extras_of(sections[i]));
  });
}

std::string text_of(const std::vector<Constituent>& tide, OptionType /*type*/) {
  return list(tide.size(), [&](std::size_t i) {
    const Constituent& wave = tide[i];
    return fmt::format(
        "{{ {}, amplitude = {}, phase = {} }}",
        wave.name.empty() ? fmt::format("period = {}", wave.period) : "name = " + in_quotes(wave.name),
        wave.amplitude, wave.phase);
  });
}

std::string text_of(const std::vector<SolitaryWave>& waves, OptionType /*type*/) {
  return list(waves.size(), [&](std::size_t i) {
    return fmt::format("{{ amplitude = {}, chainage = {}, direction = {} }}", waves[i].amplitude,
                       waves[i].chainage, waves[i].direction);
  });
}

std::string text_of(const std::vector<std::string>& names, OptionType /*type*/) {
  return list(names.size(), [&](std::size_t i) { return in_quotes(names[i]); });
}

template <typename Numbers>
std::string list_of(const Numbers& numbers) {
  return list(numbers.size(), [&](std::size_t i) { return fmt::format("{}", numbers[i]); });
}

std::string text_of(const std::vector<double>& numbers, OptionType /*type*/) { return list_of(numbers); }

std::string points_of(const std::vector<MapPoint>& places, const std::vector<double>& values) {
  return list(places.size(), [&](std::size_t i) {
    return values.empty() ? fmt::format("[{}, {}]", places[i].x, places[i].y)
                          : fmt::format("[{}, {}, {}]", places[i].x, places[i].y, values[i]);
  });
}

/// What fills a file of its own is given by that file's name.
bool fills_a_file(const Origin& origin) { return origin.file && origin.line == 0; }

std::string entries_of(const Raster& raster) {
  const RasterGrid& grid = raster.grid;
  return fmt::format("corner = [{}, {}], cell_size = [{}, {}], columns = {}, values = {}", grid.corner.x,
                     grid.corner.y, grid.dx, grid.dy, grid.columns, list_of(raster.values));
}

std::string text_of(const Scatter& scatter, OptionType type) {
  const Scatter::Data& data = *scatter.data;
  if (scatter.is_constant()) return text_of(data.values.front(), type);
  const std::string elsewhere =
      entry_of("default", data.places.empty() ? value_elsewhere(data) : std::nullopt);
  if (fills_a_file(data.origin) && !elsewhere.empty())
    return fmt::format("{{ file = {}{} }}", in_quotes(*data.origin.file), elsewhere);
  if (!fills_a_file(data.origin) && data.raster)
    return fmt::format("{{ {}{} }}", entries_of(*data.raster), elsewhere);
  return fills_a_file(data.origin) ? *data.origin.file : points_of(data.places, data.values);
}

std::string text_of(const std::shared_ptr<const BasinMesh>& mesh, OptionType /*type*/) {
  if (fills_a_file(mesh->origin)) return *mesh->origin.file;
  return fmt::format("{{ nodes = {}, faces = {} }}", points_of(mesh->nodes, mesh->bed),
                     list(mesh->faces(), [&](std::size_t f) { return list_of(mesh->face(f)); }));
}

std::string text_of(const std::shared_ptr<const Outline>& outline, OptionType /*type*/) {
  if (fills_a_file(outline->origin)) return *outline->origin.file;
  return list(outline->rings.size(), [&](std::size_t r) {
    return list(outline->rings[r].size(), [&](std::size_t i) {
      const Outline::Vertex& vertex = outline->rings[r][i];
      return fmt::format("[{}, {}{}]", vertex.place.x, vertex.place.y,
                         vertex.boundary.empty() ? "" : ", " + in_quotes(vertex.boundary));
    });
  });
}

std::string text_of(const std::shared_ptr<const Raster>& raster, OptionType /*type*/) {
  return fills_a_file(raster->origin) ? *raster->origin.file : fmt::format("{{ {} }}", entries_of(*raster));
}

std::string text_of(const std::shared_ptr<const ReachTable>& table, OptionType /*type*/) {
  if (fills_a_file(table->origin)) return *table->origin.file;
  std::string text;
  for (const ReachColumn& column : reach_columns)
    text += fmt::format("{} = {}, ", column.name, list_of(*table.*column.values));
  return fmt::format("{{ {}times = {}, inflow = {} }}", text,
                     list(table->clock.x.size(), [&](std::size_t i) { return x_of(table->clock, i); }),
                     list_of(table->inflow));
}

std::string text_of(const Weather& weather, OptionType type) {
  if (weather.members) return text_of_members(weather, type);
  const Weather::Grid& grid = *weather.grid;
  if (weather.uniform() && weather.clock.is_constant())
    return grid.components == 1 ? text_of(grid.values.front(), type) : list_of(grid.values);
  return fmt::format("{{ times = {}, x = {}, y = {}, values = {} }}",
                     list(weather.clock.x.size(), [&](std::size_t i) { return x_of(weather.clock, i); }),
                     list_of(grid.x), list_of(grid.y), list_of(grid.values));
}

template <typename Member>
std::string text_of_members(const Member& whole, OptionType type) {
  const std::vector<Member>& members = *whole.members;
  return fmt::format("{{ members = {} }}", list(members.size(), [&](std::size_t m) {
                       return members[m].given() ? text_of(members[m], type) : "[]";
                     }));
}

}  // namespace

std::string in_quotes(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = byte >= ' ' && byte != 0x7f && letter != '"' && letter != '\\';
    quoted += plain ? std::string(1, letter) : fmt::format("\\u{:04x}", byte);
  }
  return quoted + '"';
}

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
    } else if constexpr (std::is_same_v<Member, Scatter>) {
      return member->is_constant() ? std::optional(member->data->values.front()) : std::nullopt;
    } else if constexpr (std::is_same_v<Member, Weather>) {
      return member->grid->values.size() == 1 ? std::optional(member->grid->values.front()) : std::nullopt;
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
