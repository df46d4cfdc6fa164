#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.hpp"

// Numbers, lists and texts in one array of doubles, which is what every binding and MPI can carry.

namespace thalweg {

struct Packer {
  std::vector<double> values;

  void number(double value) { values.push_back(value); }
  void count(std::size_t value) { number(static_cast<double>(value)); }
  void list(std::span<const double> numbers) {
    count(numbers.size());
    values.insert(values.end(), numbers.begin(), numbers.end());
  }
  void text(std::string_view letters) {
    count(letters.size());
    for (const char letter : letters) number(static_cast<unsigned char>(letter));
  }
};

/// Refuses values that end too soon, or are not what was packed.
class Unpacker {
 public:
  explicit Unpacker(std::span<const double> values) : rest_(values) {}

  bool done() const { return rest_.empty(); }
  std::span<const double> take(std::size_t size) {
    if (size > rest_.size()) refuse_damage();
    return std::exchange(rest_, rest_.subspan(size)).first(size);
  }
  double number() { return take(1)[0]; }
  std::size_t count(double most = 0x1p53) {
    const double value = number();
    if (!(value >= 0 && value <= most) || value != static_cast<double>(static_cast<std::size_t>(value)))
      refuse_damage();
    return static_cast<std::size_t>(value);
  }
  std::span<const double> list() { return take(count()); }
  std::string text() {
    std::string letters;
    for (Unpacker codes(list()); !codes.done();) letters += static_cast<char>(codes.count(255));
    return letters;
  }

 private:
  [[noreturn]] static void refuse_damage() { fail(Status::input, "the state is damaged or cut short"); }

  std::span<const double> rest_;
};

}  // namespace thalweg
