#include "formats/fortran/exact.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include "formats/fortran/input.hpp"

namespace rotordeck::formats {
namespace {

// The value is sign, DIGITS, times ten to the `power`.
struct Decimal {
  std::string sign;
  std::string digits;
  int power = 0;

  explicit Decimal(double value) : sign(value < 0 ? "-" : "") {
    std::array<char, 32> buffer;
    digits.assign(
        buffer.data(),
        std::to_chars(buffer.begin(), buffer.end(), std::abs(value), std::chars_format::scientific).ptr);
    const std::size_t mark = digits.find('e');
    power = std::stoi(digits.substr(mark + 1));
    digits.resize(mark);
    std::erase(digits, '.');
    power -= length() - 1;
  }

  int length() const { return static_cast<int>(digits.size()); }

  // With `whole` digits before the point, padded with zeros as needed.
  std::string mantissa(int whole) const {
    if (whole <= 0) return "." + std::string(static_cast<std::size_t>(-whole), '0') + digits;
    std::string text = digits;
    text.resize(static_cast<std::size_t>(std::max(whole, length())), '0');
    return text.insert(static_cast<std::size_t>(whole), ".");
  }

  std::string fixed(bool leading_zero) const {
    const int whole = length() + power;
    return sign + (whole <= 0 && leading_zero ? "0" : "") + mantissa(whole);
  }

  std::string scientific(int whole, bool letter) const {
    return sign + mantissa(whole) + exponent(length() + power - whole, letter);
  }

  static std::string exponent(int number, bool letter) {
    return letter ? fmt::format("E{}", number) : fmt::format("{:+}", number);
  }
};

}  // namespace

std::string exact_text(double value) {
  const Decimal decimal(value);
  const std::string fixed = decimal.fixed(true);
  const std::string scientific = decimal.scientific(1, true);
  return fixed.size() <= scientific.size() + 4 ? fixed : scientific;
}

std::optional<std::string> exact_field(double value, const FieldFormat& field) {
  const auto serves = [&](const std::string& text) {
    return text.size() <= field.width &&
           read_field(std::string(field.width - text.size(), ' ') + text, field) == value;
  };
  const Decimal decimal(value);
  std::vector<std::string> forms;
  if (field.whole()) forms.push_back(fmt::format("{:.0f}", value));
  if (field.letter == 'F') forms.push_back(fmt::format("{:#.{}f}", value, field.decimals));
  forms.insert(forms.end(), {exact_text(value), decimal.fixed(true), decimal.fixed(false)});
  // A form that leaves a blank before the number is easier on the eye.
  for (const std::string& text : forms) {
    if (text.size() < field.width && serves(text)) return text;
  }
  for (const bool letter : {true, false}) {
    forms.push_back(decimal.scientific(1, letter));
    for (int whole = 0; whole <= decimal.length(); ++whole)
      forms.push_back(decimal.scientific(whole, letter));
  }
  // Last, no point at all: the format implies one.
  const int implied = decimal.power + field.decimals;
  if (implied >= 0)
    forms.push_back(decimal.sign + decimal.digits + std::string(static_cast<std::size_t>(implied), '0'));
  forms.push_back(decimal.sign + decimal.digits + Decimal::exponent(implied, false));
  for (const std::string& text : forms) {
    if (serves(text)) return text;
  }
  return std::nullopt;
}

}  // namespace rotordeck::formats
