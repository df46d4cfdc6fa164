#include "core/units.hpp"

#include <array>
#include <numbers>
#include <string>
#include <utility>

#include "core/text.hpp"

namespace thalweg {
namespace {

constexpr double foot = 0.3048;
constexpr double cubic_foot = foot * foot * foot;
constexpr std::size_t longest_unit = 60;

struct Spellings {
  Unit unit;
  std::string_view names;  ///< as `simplified` leaves them
};

constexpr auto known_units = std::to_array<Spellings>({
    {{Dimension::none, 1}, "1 -"},
    {{Dimension::length, 1}, "m"},
    {{Dimension::length, 0.01}, "cm centim"},
    {{Dimension::length, 0.001}, "mm millim"},
    {{Dimension::length, 1000}, "km kilom"},
    {{Dimension::length, foot}, "ft"},
    {{Dimension::length, 1200.0 / 3937}, "usft ftus ussurveyft"},
    {{Dimension::length, 0.0254}, "in inch inches"},
    {{Dimension::length, 3 * foot}, "yd yard yards"},
    {{Dimension::length, 5280 * foot}, "mi mile miles"},
    {{Dimension::area, 1}, "m2 sqm squarem"},
    {{Dimension::area, foot* foot}, "ft2 sqft squareft"},
    {{Dimension::discharge, 1}, "m3/s m3s-1 m3s m3ps cms cumec cumecs cubicm/s"},
    {{Dimension::discharge, 1.0 / 60}, "m3/min m3min-1"},
    {{Dimension::discharge, 1.0 / 3600}, "m3/h m3/hr m3h-1 m3h cubicm/hour"},
    {{Dimension::discharge, 1 / seconds_a_day}, "m3/d m3/day m3d-1 m3d cubicm/day"},
    {{Dimension::discharge, 0.001}, "l/s ls-1 lps litres/s liters/s"},
    {{Dimension::discharge, 1000 / seconds_a_day}, "ml/d ml/day mld megalitres/day"},
    {{Dimension::discharge, cubic_foot}, "cfs ft3/s ft3s-1 ft3s cusec cusecs cubicft/s cuft/s"},
    {{Dimension::discharge, 1000 * cubic_foot}, "kcfs"},
    {{Dimension::velocity, 1}, "m/s ms-1 mps"},
    {{Dimension::velocity, 0.01}, "cm/s cms-1"},
    {{Dimension::velocity, foot}, "ft/s fts-1 fps"},
    {{Dimension::velocity, 1 / 3.6}, "km/h kmh-1 km/hr km/hour kmh kph"},
    {{Dimension::velocity, 1852.0 / 3600}, "kn kt kts knot knots"},
    {{Dimension::velocity, 5280 * foot / 3600}, "mph mi/h miles/hour"},
    {{Dimension::velocity, 1e-3},
     "mm/s mms-1 kgm-2s-1 kg/m2/s kg/m2s"},  // a kilogram of rain on 1 m2 is 1 mm
    {{Dimension::velocity, 1e-3 / 60}, "mm/min mmmin-1"},
    {{Dimension::velocity, 1e-3 / 3600}, "mm/h mm/hr mm/hour mmh-1 mmhr-1 mmh mmhr kgm-2h-1"},
    {{Dimension::velocity, 1e-3 / seconds_a_day}, "mm/d mm/day mmd-1 mmday-1 mmday"},
    {{Dimension::velocity, 0.0254 / 3600}, "in/h in/hr in/hour inch/hour inches/hour"},
    {{Dimension::time, 1}, "s"},
    {{Dimension::time, 0.001}, "ms millis"},
    {{Dimension::time, 60}, "min mins minute minutes"},
    {{Dimension::time, 3600}, "h hr hrs hour hours heure heures stunde stunden hora horas"},
    {{Dimension::time, seconds_a_day}, "d day days jour jours tag tage"},
    {{Dimension::pressure, 1}, "pa pascal pascals n/m2 nm-2"},
    {{Dimension::pressure, 100}, "hpa hectopascal hectopascals mb mbar millibar millibars"},
    {{Dimension::pressure, 1000}, "kpa"},
    {{Dimension::pressure, 3386.389}, "inhg"},
    {{Dimension::pressure, 133.3224}, "mmhg"},
    {{Dimension::angle, 1}, "° °n °t deg degn degt degtrue degree degrees degreetrue degreestrue"},
    {{Dimension::angle, 180 / std::numbers::pi}, "rad radian radians"},
});

/// Lower case, with one spelling for each word and sign, and no spaces.
std::string simplified(std::string_view name) {
  constexpr auto respelled = std::to_array<std::pair<std::string_view, std::string_view>>({{"³", "3"},
                                                                                           {"²", "2"},
                                                                                           {"⁻¹", "-1"},
                                                                                           {"·", ""},
                                                                                           {"\u00a0", " "},
                                                                                           {"_", " "},
                                                                                           {" per ", "/"},
                                                                                           {"è", "e"},
                                                                                           {"meter", "metre"},
                                                                                           {"metres", "m"},
                                                                                           {"metre", "m"},
                                                                                           {"feet", "ft"},
                                                                                           {"foot", "ft"},
                                                                                           {"seconds", "s"},
                                                                                           {"second", "s"},
                                                                                           {"secs", "s"},
                                                                                           {"sec", "s"}});
  std::string text = lower_case(trim(name));
  for (const auto& [from, to] : respelled) replace_all(text, from, to);
  std::erase_if(text, [](char c) { return std::string_view(" .,^*+").find(c) != std::string_view::npos; });
  return text;
}

}  // namespace

bool is_datum(std::string_view name) {
  const std::string text = simplified(name);
  return text.starts_with("above") ||
         is_one_of(text,
                   "ad ahd amsl aod asl cd datum ign69 lat mhhw mllw msl nap navd navd88 ngf ngfign69 ngvd "
                   "ngvd29 nhn nn od odn slm snm taw üa üm ünhn ünn");
}

std::optional<Unit> find_unit(std::string_view name) {
  if (name.size() > longest_unit) return std::nullopt;
  const std::string text = simplified(name);
  for (const auto& [unit, names] : known_units) {
    if (is_one_of(text, names)) return unit;
  }
  for (const std::string_view length : {"m", "cm", "ft"}) {
    if (text.starts_with(length) && is_datum(text.substr(length.size()))) return find_unit(length);
  }
  return std::nullopt;
}

std::string_view name_of(Dimension dimension) {
  constexpr auto names = std::to_array<std::string_view>(
      {"pure number", "length", "area", "discharge", "velocity", "time", "pressure", "angle"});
  return names.at(static_cast<std::size_t>(dimension));
}

std::string_view usual_units(Dimension dimension) {
  constexpr auto names = std::to_array<std::string_view>(
      {"1", "m, cm, mm, km, ft, in, mi", "m2, ft2", "m3/s, l/s, m3/h, m3/d, ML/d, cfs, kcfs",
       "m/s, cm/s, km/h, ft/s, mph, knots, mm/h, mm/d, in/h", "s, min, h, d",
       "Pa, hPa, mbar, kPa, inHg, mmHg", "deg, rad"});
  return names.at(static_cast<std::size_t>(dimension));
}

}  // namespace thalweg
