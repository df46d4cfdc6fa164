#include "model/variation.hpp"

#include <algorithm>

#include "case/parameters.hpp"
#include "case/slots.hpp"

namespace thalweg {
namespace {

/// The parameter's effect at the points of both. Forcing keeps its span, and a constant gets that of the run.
Series vary_in_time(Series given, const Parameter& parameter, double duration) {
  const Series& value = parameter.value;
  if (value.x.empty()) {
    for (double& y : given.y) y = varied(parameter, value.y.front(), y);
    return given;
  }
  if (given.x.empty()) {
    given.x = {std::min(value.x.front(), 0.0), std::max(value.x.back(), duration)};
    given.y.push_back(given.y.front());
  }
  Series result{.epoch = given.epoch, .gaps = given.gaps, .origin = given.origin};
  const auto add = [&](double time, double y) {
    if (!result.x.empty() && result.x.back() == time && result.y.back() == y) return;
    result.x.push_back(time);
    result.y.push_back(y);
  };
  const auto add_both_sides = [&](double time) {
    if (!result.x.empty() && result.x.back() == time) return;
    add(time, varied(parameter, value.before(time), given.before(time)));
    add(time, varied(parameter, value.at(time), given.at(time)));
  };
  auto knot = std::ranges::lower_bound(value.x, given.x.front());
  for (std::size_t i = 0; i < given.x.size(); ++i) {
    const double time = given.x[i];
    for (; knot != value.x.end() && *knot < time; ++knot) add_both_sides(*knot);
    if (time >= value.x.front() && time <= value.x.back()) {
      add_both_sides(time);
    } else {
      add(time, varied(parameter, time < value.x.front() ? value.y.front() : value.y.back(), given.y[i]));
    }
  }
  return result;
}

Series vary_zones(Series zones, const Parameter& parameter, const Reach& reach) {
  const auto begin_zone = [&](std::optional<double> chainage) {
    if (!chainage || *chainage <= reach.start() || *chainage >= reach.end()) return;
    if (zones.x.empty()) zones.x.push_back(reach.start());
    const auto place = std::ranges::lower_bound(zones.x, *chainage);
    if (place != zones.x.end() && *place == *chainage) return;
    zones.y.insert(zones.y.begin() + (place - zones.x.begin()), zones.zone_at(*chainage));
    zones.x.insert(place, *chainage);
  };
  begin_zone(parameter.start);
  begin_zone(parameter.end);
  for (std::size_t z = 0; z < zones.y.size(); ++z) {
    const double from = z == 0 ? reach.start() : std::max(zones.x[z], reach.start());
    if (from >= parameter.start.value_or(from) && from < parameter.end.value_or(reach.end()))
      zones.y[z] = varied(parameter, parameter.value.y.front(), zones.y[z]);
  }
  return zones;
}

}  // namespace

Variation::Variation(const Case& description) {
  for_each_key(description, is_forcing, [&](Key key) { heed(description, key); });
  for (std::size_t p = 0; p < description.parameters.size(); ++p) {
    for (const Key key : keys_of(description, description.parameters[p])) {
      if (key.option->type != OptionType::scatter) target_for(description, key).parameters.push_back(p);
    }
  }
}

void Variation::heed(const Case& description, Key key) {
  if (members_of(description, key) > 0) target_for(description, key);
}

Variation::Target& Variation::target_for(const Case& description, Key key) {
  const auto order = [](const Target& target) { return std::pair(target.key.option, target.key.item); };
  const auto place = std::ranges::lower_bound(targets_, std::pair(key.option, key.item), {}, order);
  if (place != targets_.end() && place->key == key) return *place;
  Target& added = *targets_.insert(place, {key});
  if (std::holds_alternative<Weather*>(slot_of(description, key))) added.other = Weather();
  return added;
}

template <typename Forcing>
Forcing Variation::of_member(const Case& description, Key key, const Forcing& given) const {
  Forcing chosen = member_ && given.members ? (*given.members)[*member_ % given.members->size()] : given;
  if (given.members && !chosen.given())
    refuse(description.origin, "{} has no values for this member", full_name(description, key));
  chosen.members = nullptr;
  return chosen;
}

Series Variation::varied_series(const Case& description, const Target& target) const {
  const Key key = target.key;
  Series series = of_member(description, key, *times_of(description, key));
  if (!series.given()) series = description.reaches[key.item].manning;  // overbanks with no n of their own
  for (const std::size_t p : target.parameters) {
    const Parameter& parameter = description.parameters[p];
    series = key.scope() == Scope::reach
                 ? vary_zones(std::move(series), parameter, description.reaches[key.item])
                 : vary_in_time(std::move(series), parameter, description.time.duration.value_or(0));
  }
  for (double& value : series.y) value = std::clamp(value, key.option->range.least, key.option->range.most);
  return series;
}

Weather Variation::varied_weather(const Case& description, const Target& target) const {
  Weather weather = of_member(description, target.key, *std::get<Weather*>(slot_of(description, target.key)));
  weather.clock.count_from(description.time.start);
  weather.factor = Series::constant(1);
  for (const std::size_t p : target.parameters)
    weather.factor =
        vary_in_time(weather.factor, description.parameters[p], description.time.duration.value_or(0));
  for (double& factor : weather.factor.y) factor = std::max(factor, 0.0);
  return weather;
}

std::vector<std::size_t> Variation::apply(Case& description) {
  std::vector<std::size_t> rougher;
  if (applied_ || empty()) return rougher;
  std::vector<std::variant<Series, Weather>> values;
  values.reserve(targets_.size());
  for (const Target& target : targets_) {
    const auto* last = std::get_if<Series>(&target.other);
    if (last == nullptr) {
      values.emplace_back(varied_weather(description, target));
      continue;
    }
    Series series = varied_series(description, target);
    if (target.key.scope() == Scope::reach && (series.x != last->x || series.y != last->y))
      rougher.push_back(target.key.item);
    values.emplace_back(std::move(series));
  }
  for (std::size_t t = 0; t < targets_.size(); ++t) targets_[t].other = std::move(values[t]);
  swap(description);
  return rougher;
}

void Variation::lift(Case& description) {
  if (applied_) swap(description);
}

void Variation::swap(Case& description) {
  for (Target& target : targets_) {
    const Slot slot = target.key.option->place.slot(description, target.key.item);
    std::visit([&]<typename Forcing>(Forcing& other) { std::swap(other, *std::get<Forcing*>(slot)); },
               target.other);
  }
  applied_ = !applied_;
}

}  // namespace thalweg
