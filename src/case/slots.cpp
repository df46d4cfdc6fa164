#include "case/slots.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "case/build_basin.hpp"
#include "case/check_value.hpp"
#include "case/items.hpp"
#include "core/text.hpp"
#include "geometry/basin/coverage.hpp"

namespace thalweg {
namespace {

template <typename Member>
constexpr bool is_optional = requires(Member member) {
  member.has_value();
};

Slot default_slot(const Option& option) { return slot_of(default_case(), {&option, 0}); }

template <typename Wanted>
Wanted take(const Subject& subject, Value& value) {
  if (!std::holds_alternative<Wanted>(value)) subject.refuse_type();
  return std::get<Wanted>(std::move(value));
}

Series to_series(const Subject& subject, Value& value) {
  Series series = std::holds_alternative<double>(value) ? Series::constant(std::get<double>(value))
                                                        : take<Series>(subject, value);
  if (!series.origin.file) series.origin = subject.origin;
  if (subject.option().type == OptionType::rating && !series.x.empty() &&
      series.x.front() > series.x.back()) {
    std::ranges::reverse(series.x);
    std::ranges::reverse(series.y);
  }
  return series;
}

std::vector<MapPoint> to_path(const Subject& subject, Value& value) {
  const auto pairs = take<Series>(subject, value);
  if (pairs.epoch || pairs.x.size() != pairs.y.size()) subject.refuse_type();
  std::vector<MapPoint> path(pairs.x.size());
  for (std::size_t i = 0; i < path.size(); ++i) path[i] = {pairs.x[i], pairs.y[i]};
  return path;
}

Scatter to_scatter(const Subject& subject, Value& value) {
  if (const auto* number = std::get_if<double>(&value))
    return Scatter::of({.values = {*number}, .origin = subject.origin});
  if (const auto* pairs = std::get_if<Series>(&value)) return scatter_of(pairs->x, pairs->y, {});
  if (const auto* raster = std::get_if<std::shared_ptr<const Raster>>(&value))
    return Scatter::of(data_of(*raster));
  return take<Scatter>(subject, value);
}

Weather to_weather(const Subject& subject, Value& value) {
  if (std::holds_alternative<Weather>(value)) return take<Weather>(subject, value);
  const Series series = to_series(subject, value);
  return weather_of(series.x, {}, {}, series.y, 1);
}

template <typename Member>
Member to_member(const Subject& subject, Value& value) {
  if (std::holds_alternative<std::monostate>(value))
    return *std::get<Member*>(default_slot(subject.option()));
  if constexpr (is_optional<Member>) {
    const auto number = take<double>(subject, value);
    check_value(subject, number);
    return static_cast<typename Member::value_type>(number);
  } else if constexpr (std::is_arithmetic_v<Member>) {
    return static_cast<Member>(to_member<std::optional<double>>(subject, value).value_or(0));
  } else if constexpr (std::is_same_v<Member, Series>) {
    return to_series(subject, value);
  } else if constexpr (std::is_same_v<Member, std::vector<MapPoint>>) {
    return to_path(subject, value);
  } else if constexpr (std::is_same_v<Member, std::vector<double>>) {
    return std::holds_alternative<double>(value) ? Member{std::get<double>(value)}
                                                 : take<Member>(subject, value);
  } else if constexpr (std::is_same_v<Member, Scatter>) {
    return to_scatter(subject, value);
  } else if constexpr (std::is_same_v<Member, Weather>) {
    return to_weather(subject, value);
  } else {
    return take<Member>(subject, value);
  }
}

template <typename Member>
Value to_value(Member member) {
  if constexpr (is_optional<Member>) {
    return member ? to_value(*member) : Value{};
  } else if constexpr (std::is_arithmetic_v<Member>) {
    return static_cast<double>(member);
  } else if constexpr (std::is_constructible_v<Value, Member>) {
    return member;
  } else {
    return {};  // a path, which is never put back
  }
}

std::size_t records_of(const Series& series) { return series.y.size(); }
std::size_t records_of(const Weather& weather) { return records_of(weather.clock); }

/// The fullest stands for all when the case is validated, so that one with a fault fails alone.
template <typename Member>
Member fullest_of(const Subject& subject, std::vector<Value>& values) {
  std::vector<Member> members;
  members.reserve(values.size());
  for (Value& value : values) check_value(subject, members.emplace_back(to_member<Member>(subject, value)));
  const auto found = std::ranges::max_element(members, {}, [](const Member& one) { return records_of(one); });
  if (found == members.end() || !found->given()) subject.refuse("has no member with any values");
  Member first = *found;
  first.members = std::make_shared<const std::vector<Member>>(std::move(members));
  return first;
}

}  // namespace

Value by_member(const Subject& subject, std::vector<Value> values) {
  if (static_cast<double>(values.size()) > most_members)
    subject.refuse("has {} members, and the limit is {}", values.size(), most_members);
  if (subject.option().type == OptionType::series) return fullest_of<Series>(subject, values);
  auto first = fullest_of<Weather>(subject, values);
  for (const Weather& member : *first.members) {
    if (member.given() && (member.grid->x != first.grid->x || member.grid->y != first.grid->y))
      subject.refuse("has members on different grids");
  }
  return first;
}

const Case& default_case() {
  static const Case defaults = [] {
    Case description;
    for (const Scope scope : item_scopes) add_item(description, scope, "new");
    return description;
  }();
  return defaults;
}

Value store(Case& description, Key key, Value value, const Origin& origin) {
  const Subject subject{description, key, origin};
  const auto exchange = [&]<typename Member>(Member* member) {
    Member fresh = to_member<Member>(subject, value);
    check_value(subject, fresh);
    return to_value(std::exchange(*member, std::move(fresh)));
  };
  if (auto* text = std::get_if<std::string>(&value)) {
    if (has_word(key.option->choices, lower_case(*text))) *text = lower_case(*text);
    if (text->empty()) value = Value{};
  }
  return std::visit(exchange, key.option->place.slot(description, key.item));
}

void put_back(Case& description, Key key, Value value) {
  const Origin none;
  const Subject subject{description, key, none};
  std::visit([&]<typename Member>(Member* member) { *member = to_member<Member>(subject, value); },
             key.option->place.slot(description, key.item));
}

Slot slot_of(const Case& description, Key key) {
  return key.option->place.slot(const_cast<Case&>(description), key.item);
}

bool is_set(const Case& description, Key key) {
  const auto holds_value = []<typename Member>(const Member* member) {
    if constexpr (is_optional<Member>) {
      return member->has_value();
    } else if constexpr (std::is_arithmetic_v<Member>) {
      return true;
    } else if constexpr (requires { member->given(); }) {
      return member->given();
    } else if constexpr (requires { member->get(); }) {
      return member->get() != nullptr;
    } else {
      return !member->empty();
    }
  };
  return std::visit(holds_value, slot_of(description, key));
}

std::size_t members_of(const Case& description, Key key) {
  const auto count = [](const auto* member) -> std::size_t {
    if constexpr (requires { member->members; }) {
      if (member->members) return member->members->size();
    }
    return 0;
  };
  return std::visit(count, slot_of(description, key));
}

Series* times_of(const Case& description, Key key) {
  const Slot slot = slot_of(description, key);
  if (Weather* const* weather = std::get_if<Weather*>(&slot)) return &(*weather)->clock;
  return std::get<Series*>(slot);
}

bool is_off(const Case& description, Key key) {
  return key.option->type == OptionType::flag && is_set(description, key) &&
         get_number(description, key, 0) == 0;
}

void check_stored(const Case& description, Key key) {
  const Subject subject{description, key, item_origin(description, key.scope(), key.item)};
  std::visit([&](const auto* member) { check_value(subject, *member); }, slot_of(description, key));
}

}  // namespace thalweg
