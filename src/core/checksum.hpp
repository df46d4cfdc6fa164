#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

namespace thalweg {

/// The 64-bit FNV-1a hash of words, numbers and texts, the same on every machine. State files store it, so
/// it cannot change.
class Checksum {
 public:
  void add_word(std::uint64_t word) {
    for (int shift = 0; shift < 64; shift += 8) add_byte(static_cast<std::uint8_t>(word >> shift));
  }
  void add(double value) { add_word(std::bit_cast<std::uint64_t>(value)); }
  void add(std::span<const double> values) {
    add_word(values.size());
    for (const double value : values) add(value);
  }
  void add(std::string_view text) {
    add_word(text.size());
    for (const char letter : text) add_byte(static_cast<std::uint8_t>(letter));
  }

  std::uint64_t value() const { return hash_; }

 private:
  void add_byte(std::uint8_t byte) { hash_ = (hash_ ^ byte) * 0x100000001b3; }

  std::uint64_t hash_ = 0xcbf29ce484222325;
};

}  // namespace thalweg
