#include "forecast/draws.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "case/parameters.hpp"
#include "case/slots.hpp"
#include "core/text.hpp"
#include "io/table/table.hpp"
#include "model/stored_hash.hpp"

namespace thalweg {
namespace {

/// Normal numbers that depend on nothing but what they are for, so not on threads, processes or restarts.
class Noise {
 public:
  Noise(const Case& description, const Parameter& parameter, std::size_t member,
        std::optional<double> instant)
      : bits_(seed_of(description, parameter, member, instant)), size_(member == 0 ? 0 : parameter.spread) {}

  /// By Box and Muller, as the standard leaves its own method open.
  double next() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return size_ * radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  static std::uint64_t seed_of(const Case& description, const Parameter& parameter, std::size_t member,
                               std::optional<double> instant) {
    Checksum sum;
    sum.add_word(static_cast<std::uint64_t>(description.ensemble.seed));
    sum.add(parameter.id);
    sum.add_word(member);
    if (instant) sum.add(*instant);
    return sum.value();
  }
  double uniform() { return static_cast<double>(bits_() >> 11) * 0x1p-53; }

  std::mt19937_64 bits_;
  double size_;
};

bool is_factor(const Parameter& parameter) { return parameter.effect == "factor"; }

double centre_of(const Parameter& parameter, std::size_t member, double time) {
  return parameter.members.empty() ? parameter.value.at(time)
                                   : parameter.members[member % parameter.members.size()];
}

double linear_form(const Parameter& parameter, double value) {
  constexpr double least_factor = 1e-12;
  return is_factor(parameter) ? std::log(std::max(value, least_factor)) : value;
}

std::string array_of(const Parameter& parameter) { return "ensemble.draws." + parameter.id; }

}  // namespace

void read_member_table(Case& description, Log& log) {
  if (description.ensemble.table.empty()) return;
  std::vector<Column> columns;
  for (const Parameter& parameter : description.parameters)
    columns.push_back({.name = parameter.id, .required = false});
  columns.push_back({.name = "member", .aliases = {"realization", "run"}, .text = true, .required = false});
  const Table table(description.ensemble.table, columns, log);
  bool any = false;
  for (std::size_t p = 0; p < description.parameters.size(); ++p) {
    if (!table.has(p)) continue;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      if (!table.has(row, p))
        refuse(table.origin(row), "this member has no value of '{}'", excerpt(columns[p].name));
    }
    set_option(description, {find_option(Scope::parameter, "members"), p}, table.numbers(p), table.origin());
    any = true;
  }
  if (!any) refuse(table.origin(), "no column is named after a [[parameter]] of the case");
}

std::size_t count_members(const Case& description, Log& log) {
  std::vector<std::pair<std::string, std::size_t>> sources;
  for_each_key(description, is_forcing, [&](Key key) {
    if (const std::size_t count = members_of(description, key); count > 0)
      sources.emplace_back(full_name(description, key), count);
  });
  for (const Parameter& parameter : description.parameters) {
    if (!parameter.members.empty())
      sources.emplace_back("parameter." + parameter.id, parameter.members.size());
  }
  const bool drawn =
      std::ranges::any_of(description.parameters, [](const Parameter& one) { return one.spread > 0; });
  if (description.ensemble.members > 1 && sources.empty() && !drawn)
    log.warn("the members are all alike: give a parameter a spread, or the forcing members of its own");
  if (description.ensemble.members) return static_cast<std::size_t>(*description.ensemble.members);
  for (const auto& [name, count] : sources) {
    if (count == sources.front().second) continue;
    refuse(description.origin,
           "{} has {} members, and {} has {}; set ensemble.members, and the shorter is used again",
           sources.front().first, sources.front().second, name, count);
  }
  return sources.empty() ? 0 : sources.front().second;
}

Draws::Draws(const Case& description, std::size_t members, double now) {
  for (const Parameter& parameter : description.parameters) {
    std::vector<Anchor>& anchors = anchors_.emplace_back();
    for (std::size_t m = 0; m < members; ++m)
      anchors.push_back(
          {description.time.start + now, Noise(description, parameter, m, std::nullopt).next()});
  }
}

Series Draws::departures(const Case& description, std::size_t parameter, std::size_t member, double from,
                         double to) const {
  constexpr double knots_in_a_memory = 6;
  constexpr double most_knots = 1e7;
  const Parameter& given = description.parameters[parameter];
  auto [instant, departure] = anchors_[parameter][member];
  if (!given.memory) return Series::constant(departure);

  const double gap =
      std::min(*given.memory / knots_in_a_memory, description.assimilation.interval.value_or(*given.memory));
  const double first = instant - description.time.start;
  if ((to - first) / gap > most_knots)
    refuse(given.origin, "parameter '{}' has too short a memory for so long a run", given.id);
  const double kept = std::exp(-gap / *given.memory);
  Noise noise(description, given, member, instant);
  Series path;
  for (std::size_t knot = 0; path.x.size() < 2 || path.x.back() < to; ++knot) {
    if (const double time = first + static_cast<double>(knot) * gap; time + gap > from) {
      path.x.push_back(time);
      path.y.push_back(departure);
    }
    departure = kept * departure + std::sqrt(1 - kept * kept) * noise.next();
  }
  return path;
}

Series Draws::values(const Case& description, std::size_t parameter, std::size_t member, double now,
                     double until) const {
  constexpr double memories_ahead = 4;
  const Parameter& given = description.parameters[parameter];
  const Series path = departures(description, parameter, member, now,
                                 std::max(until, std::min(now + memories_ahead * given.memory.value_or(0),
                                                          description.time.duration.value_or(now))));
  Series series{.x = path.x};
  if (given.members.empty()) series.x.insert(series.x.end(), given.value.x.begin(), given.value.x.end());
  if (given.memory) std::erase_if(series.x, [&](double time) { return time > path.x.back(); });
  std::ranges::sort(series.x);
  for (std::size_t k = 0; k < std::max<std::size_t>(series.x.size(), 1); ++k) {
    const double time = series.x.empty() ? now : series.x[k];
    const bool before_jump = k + 1 < series.x.size() && series.x[k + 1] == time && given.members.empty();
    const double centre = before_jump ? given.value.before(time) : centre_of(given, member, time);
    series.y.push_back(
        within_bounds(given, is_factor(given) ? centre * std::exp(path.at(time)) : centre + path.at(time)));
  }
  return series;
}

double Draws::estimate(const Case& description, std::size_t parameter, std::size_t member, double now) const {
  const Parameter& given = description.parameters[parameter];
  return linear_form(given, centre_of(given, member, now)) +
         departures(description, parameter, member, now, now).at(now);
}

void Draws::correct(const Case& description, std::size_t parameter, std::size_t member, double now,
                    double estimate) {
  const Parameter& given = description.parameters[parameter];
  if (given.least) estimate = std::max(estimate, linear_form(given, *given.least));
  if (given.most) estimate = std::min(estimate, linear_form(given, *given.most));
  anchors_[parameter][member] = {description.time.start + now,
                                 estimate - linear_form(given, centre_of(given, member, now))};
}

void Draws::save(const Case& description, State& state) const {
  for (std::size_t p = 0; p < anchors_.size(); ++p) {
    std::vector<double> numbers{description.parameters[p].spread};
    for (const Anchor& anchor : anchors_[p])
      numbers.insert(numbers.end(), {anchor.instant, anchor.departure});
    state.put(array_of(description.parameters[p]), numbers);
  }
}

void Draws::resume(const Case& description, const State& state, std::span<const std::size_t> sources) {
  for (std::size_t p = 0; p < anchors_.size(); ++p) {
    const Parameter& parameter = description.parameters[p];
    if (!state.arrays().contains(array_of(parameter))) continue;
    const std::span<const double> saved = whole_array(state, array_of(parameter));
    if (saved.size() < 3 + 2 * std::ranges::max(sources) || saved.front() != parameter.spread) continue;
    for (std::size_t m = 0; m < sources.size(); ++m)
      anchors_[p][m] = {saved[1 + 2 * sources[m]], saved[2 + 2 * sources[m]]};
  }
}

}  // namespace thalweg
