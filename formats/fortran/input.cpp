#include "formats/fortran/input.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

// True for a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

bool all_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

std::optional<int> read_exponent(std::string_view text) {
  if (text.empty()) return 0;
  if (contains("EDQ", upper(text.front()))) text.remove_prefix(1);
  const bool negative = take_sign(text);
  if (!all_digits(text)) return std::nullopt;
  int exponent = 0;
  for (const char c : text) exponent = std::min(10 * exponent + (c - '0'), 1'000'000);
  return negative ? -exponent : exponent;
}

// `text` has no blanks.
std::optional<double> read_solid(std::string_view text, int implied_decimals) {
  const bool negative = take_sign(text);
  std::size_t length = 0;
  int points = 0;
  for (; length < text.size() && (is_digit(text[length]) || text[length] == '.'); ++length) {
    if (text[length] == '.') ++points;
  }
  const std::optional<int> exponent = read_exponent(text.substr(length));
  if (!exponent || points > 1 || length == static_cast<std::size_t>(points)) return std::nullopt;

  // Scaling in the text keeps the conversion correctly rounded.
  const int power = *exponent - (points == 0 ? implied_decimals : 0);
  std::string normal(text.substr(0, length));
  if (power != 0) normal += 'e' + std::to_string(power);
  double value = 0;
  const std::errc error = std::from_chars(normal.data(), normal.data() + normal.size(), value).ec;
  if (error != std::errc() && power >= 0) return std::nullopt;  // overflow; an underflow is zero
  return negative && value != 0 ? -value : value;
}

}  // namespace

std::optional<double> read_field(std::string_view text, const FieldFormat& format) {
  const std::size_t lead = text.find_first_not_of(' ');
  if (lead == std::string_view::npos) return 0.0;
  std::string solid(text.substr(lead));
  solid.resize(std::max(format.width, text.size()) - lead, ' ');
  // A blank before an exponent's sign, as in "1.E +3", is no digit.
  for (std::size_t i = 1; i + 1 < solid.size(); ++i) {
    const std::size_t next = is_letter(solid[i - 1]) ? solid.find_first_not_of(' ', i) : i;
    if (next != std::string::npos && contains("+-", solid[next])) solid.erase(i, next - i);
  }
  std::replace(solid.begin(), solid.end(), ' ', '0');
  std::string_view digits = solid;
  take_sign(digits);
  if (format.whole() && !all_digits(digits)) return std::nullopt;
  return read_solid(solid, format.decimals);
}

std::optional<double> read_number(std::string_view text, int implied_decimals) {
  if (!contains(text, ' ')) return read_solid(text, implied_decimals);
  std::string solid(text);
  std::erase(solid, ' ');
  return read_solid(solid, implied_decimals);
}

}  // namespace rotordeck::formats
