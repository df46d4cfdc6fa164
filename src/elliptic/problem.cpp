#include "elliptic/problem.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/suggest.hpp"
#include "core/text.hpp"
#include "numerics/splines/spline_space.hpp"

namespace thalweg::elliptic {
namespace {

template <std::size_t count>
using Words = std::array<std::string_view, count>;

constexpr Words<4> side_names{"west", "east", "south", "north"};
constexpr int most_levels = 16;
constexpr std::size_t most_stretches = 1024;

int whole_number(std::string_view key, std::string_view text, int least, int most) {
  const double number = parse_number(text).value_or(least - 1);
  if (number < least || number > most || number != std::floor(number)) {
    fail(Status::input, "'{}' must be a whole number from {} to {}, not '{}'", key, least, most,
         excerpt(text));
  }
  return static_cast<int>(number);
}

}  // namespace

std::size_t choose(std::string_view what, std::string_view word, std::span<const std::string_view> known) {
  const auto found = std::ranges::find(known, word);
  if (found != known.end()) return found - known.begin();
  const std::vector<std::string> names(known.begin(), known.end());
  fail(Status::argument, "the {} '{}' is not one of {}{}", what, excerpt(word), quoted_list(names),
       suggestion(word, names));
}

std::string_view Stretch::side() const { return side_names.at(2 * normal + (far ? 1 : 0)); }

Problem::Problem(double width, double height) : size_{width, height} {
  if (!std::isnormal(width) || width < 0) fail(Status::input, "the width must be above 0, not {}", width);
  if (height != 0 && (!std::isnormal(height) || height < 0)) {
    fail(Status::input, "the height must be above 0, or 0 for an interval, not {}", height);
  }
}

void Problem::set_option(std::string_view key, std::string_view value) {
  choose("option", key, Words<5>{"order", "level", "method", "linear_solver", "tolerance"});
  if (key == "order") {
    options_.order = whole_number(key, value, least_spline_order, most_spline_order);
  } else if (key == "level") {
    options_.level = whole_number(key, value, 1, most_levels);
  } else if (key == "method") {
    options_.method = static_cast<Method>(choose(key, value, Words<2>{"galerkin", "petrov-galerkin"}));
  } else if (key == "linear_solver") {
    options_.linear_solver =
        static_cast<LinearSolver>(choose(key, value, Words<2>{"conjugate-gradients", "block-ldl"}));
  } else {
    const double tolerance = parse_number(value).value_or(0);
    if (tolerance < 1e-15 || tolerance > 0.1) {
      fail(Status::input, "'tolerance' must be a number from 1e-15 to 0.1, not '{}'", excerpt(value));
    }
    options_.tolerance = tolerance;
  }
}

void Problem::check_grid(std::string_view name, std::int64_t columns, std::int64_t rows) const {
  const std::int64_t most_columns = dimensions() == 2 ? 2049 : 262145;
  const std::int64_t most_rows = dimensions() == 2 ? most_columns : 1;
  if (columns < 1 || rows < 1 || columns > most_columns || rows > most_rows) {
    fail(Status::argument, "'{}' has {} by {} samples, but must have from 1 by 1 to {} by {}", excerpt(name),
         columns, rows, most_columns, most_rows);
  }
}

void Problem::set_coefficient(std::string_view name, std::span<const double> values, std::size_t columns) {
  const std::size_t which = choose("coefficient", name, Words<3>{"a", "c", "f"});
  const std::size_t rows = values.size() / columns;
  const auto bad = std::ranges::find_if(values, [&](double value) {
    return !std::isfinite(value) || (name == "a" && value <= 0) || (name == "c" && value < 0);
  });
  if (bad != values.end()) {
    const auto place = [&](int axis, std::size_t index, std::size_t count) {
      return index == 0 ? 0 : size(axis) * static_cast<double>(index) / static_cast<double>(count - 1);
    };
    const std::size_t index = bad - values.begin();
    fail(Status::input, "'{}' must be finite{}, but is {} at x = {:g}{}", name,
         Words<3>{" and above 0", " and not negative", ""}[which], *bad, place(0, index % columns, columns),
         dimensions() == 2 ? fmt::format(", y = {:g}", place(1, index / columns, rows)) : "");
  }
  coefficients_[which] = {{values.begin(), values.end()}, columns, rows};
}

void Problem::set_boundary(std::string_view side, std::string_view kind, double from, double to,
                           std::span<const double> values) {
  const std::size_t which = choose("side", side, std::span(side_names).first(dimensions() == 2 ? 4 : 2));
  const auto condition = static_cast<Stretch::Kind>(choose("condition", kind, Words<2>{"value", "flux"}));
  const int normal = which < 2 ? 0 : 1;
  const double length = size(1 - normal);
  const double margin = slack * length;
  if (dimensions() == 1 && (from != 0 || to != 0 || values.size() != 1)) {
    fail(Status::input, "the {} end of an interval takes one value, from 0 to 0", side);
  }
  if (dimensions() == 2 && !(from >= -margin && from + margin < to && to <= length + margin)) {
    fail(Status::input, "a stretch of the {} side must run forwards between 0 and {}, not from {} to {}",
         side, length, from, to);
  }
  check_grid(side, std::ssize(values), 1);
  for (const double value : values) {
    if (!std::isfinite(value)) fail(Status::input, "a {} on the {} side is {}", kind, side, value);
  }
  Stretch stretch{normal, which % 2 == 1, condition, from, to, {values.begin(), values.end()}};
  for (Stretch& other : stretches_) {
    if (other.side() != side) continue;
    if (other.from == from && other.to == to) {
      other = std::move(stretch);
      return;
    }
    if (std::min(to, other.to) - std::max(from, other.from) > margin) {
      fail(Status::input, "on the {} side, the stretch from {} to {} overlaps that from {} to {}", side, from,
           to, other.from, other.to);
    }
  }
  if (stretches_.size() == most_stretches) fail(Status::input, "the limit is {} stretches", most_stretches);
  stretches_.push_back(std::move(stretch));
}

}  // namespace thalweg::elliptic
