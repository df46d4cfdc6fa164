#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

// Helpers for UTF-8 text. None depends on the locale.

namespace thalweg {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Changes the ASCII letters alone.
std::string lower_case(std::string_view text);
bool same_but_for_case(std::string_view a, std::string_view b);
/// Whether `word` is among the space-separated `words`, in any letter case.
bool is_one_of(std::string_view word, std::string_view words);
/// False for empty text.
bool all_digits(std::string_view text);
void replace_all(std::string& text, std::string_view from, std::string_view to);

/// The length in bytes of the white space character that starts `text`, no-break spaces included; or 0.
std::size_t leading_space(std::string_view text);
std::string_view trim(std::string_view text);

/// The finite number that is the whole of `text`, spaces aside, written with a decimal point.
std::optional<double> parse_number(std::string_view text);

bool is_utf8(std::string_view bytes);

/// Users' text for a message: cut short if it is long, and with no control characters.
std::string excerpt(std::string_view text);
/// "'a', 'b', 'c'" for a message; a long list is cut short.
std::string quoted_list(std::span<const std::string> names);

}  // namespace thalweg
