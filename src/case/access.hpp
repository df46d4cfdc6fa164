#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "case/options.hpp"
#include "case/value.hpp"
#include "core/log.hpp"

// Options by key. A call that fails changes nothing.

namespace thalweg {

/// One option of one item. It stays good for the case it was resolved in, and for copies of it.
struct Key {
  const Option* option = nullptr;
  std::size_t item = 0;  ///< the index among the items of its scope

  Scope scope() const { return option->place.scope; }
  bool live() const { return option->live; }
  bool operator==(const Key&) const = default;
};

/// Resolves a key such as "time.duration" or "reach.upper.shape.width", in constant time. Names may hold
/// dots. An unknown key or item is Status::argument.
Key resolve(const Case& description, std::string_view key);

/// Refuses a key that is no option of its scope, saying what it may have meant.
[[noreturn]] void refuse_key(Scope scope, std::string_view key, Status status, const Origin& origin);

/// The dotted key that resolves to `key`.
std::string full_name(const Case& description, Key key);

/// The key that holds a value: its own, or the basin's twin of it for values at points.
Key key_that_holds(Key key, const Value& value);

/// Sets an option of a case that is not yet initialised, and clears the options that it excludes.
void set_option(Case& description, Key key, Value value, const Origin& origin = {});

/// Refuses `key` if an option that it excludes is set.
void check_alone(const Case& description, Key key, const Origin& origin);

/// What a live change replaced, so that a caller whose own next step fails can take it back.
struct Undo {
  struct Entry {
    Key key;
    Value value;
  };
  std::array<Entry, 2> entries;

  void apply(Case& description) noexcept;
};

/// Sets an option of a prepared case whose run has reached `now`, and checks all that the change touches.
/// An option that is not live is Status::order. Only time.duration costs time in the number of items.
Undo set_live(Case& description, Key key, Value value, double now, Log& log);

/// A number, a switch or a constant; of a series in time, its value at `now`. Anything else, and an option
/// that is not set and has no fixed default, is Status::argument.
double get_number(const Case& description, Key key, double now);

/// Text as a TOML string.
std::string in_quotes(const std::string& text);

/// The option as text that reads back to the same value; "" when it is not set.
std::string get_text(const Case& description, Key key);

}  // namespace thalweg
