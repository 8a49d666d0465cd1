// Small helpers for ASCII text, free of the locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rotordeck::formats {

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
  return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}
constexpr bool is_blank(char c) {
  return c == ' ' || c == '\t';
}
constexpr char upper(char c) {
  return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}
constexpr bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}
constexpr bool contains_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

constexpr std::string_view trim_right(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}
constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return trim_right(text);
}

// `count` columns from the 0-based `start`; what lies beyond a short card is left out.
constexpr std::string_view columns(std::string_view text, std::size_t start,
                                   std::size_t count = std::string_view::npos) {
  return start < text.size() ? text.substr(start, count) : std::string_view{};
}

std::string upper(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::vector<std::string_view> words(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view between);

// With a blank for each control character, so that a user's text cannot steer a printer.
std::string printable(std::string text);

// In quotes and cut short, for a message.
std::string quote(std::string_view text);

// Broken at blanks into lines of about `width`, each after the first indented, the last ended too.
std::string wrap(std::string_view text, std::size_t indent, std::size_t width = 100);

}  // namespace rotordeck::formats
