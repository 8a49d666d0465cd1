#include "formats/fortran/number_output.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "formats/errors.hpp"

namespace rotordeck::formats {
namespace {

std::size_t size_of(int count) {
  return static_cast<std::size_t>(std::max(count, 0));
}

std::string justified(std::string text, int width) {
  if (text.size() > size_of(width)) return text.assign(size_of(width), '*');
  std::string field(size_of(width), ' ');
  std::ranges::copy_backward(text, field.end());
  return field;
}

std::string decimal_text(double magnitude, std::chars_format form, int precision) {
  std::array<char, 512> buffer;
  const auto [end, error] = std::to_chars(buffer.begin(), buffer.end(), magnitude, form, precision);
  if (error != std::errc()) throw std::logic_error("too many digits in a FORMAT");
  return {buffer.data(), end};
}

// The magnitude is 0.DIGITS times ten to the `exponent`.
struct Rounded {
  std::string digits;
  int exponent = 0;
};

Rounded round_to(double magnitude, int significant) {
  std::string text = decimal_text(magnitude, std::chars_format::scientific, std::max(significant, 1) - 1);
  const std::size_t mark = text.find('e');
  const int exponent = magnitude == 0 ? 0 : std::stoi(text.substr(mark + 1)) + 1;
  text.resize(mark);
  if (text.size() > 1) text.erase(1, 1);
  return {std::move(text), exponent};
}

// Adds the sign, and the optional zero before the point where there is room for it.
std::string finished(std::string body, double value, bool rounds_to_zero, int width, LeadingZero zero) {
  const bool negative = value < 0 && !rounds_to_zero;  // Fortran 77 forbids a negative zero
  if (body.front() == '.') {
    const bool room = body.size() + (negative ? 1 : 0) < size_of(width);
    const bool wanted = zero == LeadingZero::printed || value == 0;
    if ((room && wanted) || body.size() == 1) body.insert(0, 1, '0');
  }
  if (negative) body.insert(0, 1, '-');
  return justified(std::move(body), width);
}

// The digits and the point, with no zero before it. Most of a listing's time is spent here, so usual numbers
// are rounded as integers. Scaling errs by less than 2e-7 of the last digit, which matters only near a tie.
std::string fixed_digits(double magnitude, int decimals) {
  constexpr std::array<double, 10> powers = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  constexpr double near_tie = 1e-6;
  const double scaled = size_of(decimals) < powers.size() ? magnitude * powers[size_of(decimals)] : INFINITY;
  if (scaled < powers.back()) {
    auto digits = static_cast<unsigned>(scaled);
    if (const double past_half = scaled - digits - 0.5; std::abs(past_half) > near_tie) {
      if (past_half > 0) ++digits;
      std::array<char, powers.size() + 2> buffer;
      auto first = buffer.end();
      for (int i = 0; i < decimals; ++i, digits /= 10) *--first = static_cast<char>('0' + digits % 10);
      *--first = '.';
      for (; digits > 0; digits /= 10) *--first = static_cast<char>('0' + digits % 10);
      return {first, buffer.end()};
    }
  }
  std::string text = decimal_text(magnitude, std::chars_format::fixed, decimals);
  if (decimals == 0) text += '.';
  return text.front() == '0' ? text.substr(1) : text;
}

std::string edit_fixed(double value, int width, int decimals, LeadingZero zero) {
  std::string body = fixed_digits(std::abs(value), decimals);
  const bool rounds_to_zero = std::ranges::all_of(body, [](char c) { return c == '0' || c == '.'; });
  return finished(std::move(body), value, rounds_to_zero, width, zero);
}

// `whole` digits stand before the point; if it is negative, that many zeros follow the point.
std::string edit_exponent(double value, const Descriptor& descriptor, int significant, int whole,
                          LeadingZero zero) {
  Rounded rounded = round_to(std::abs(value), significant);
  std::string body = std::move(rounded.digits);
  body.insert(0, size_of(-whole), '0');
  body.insert(std::min(size_of(whole), body.size()), 1, '.');
  const int exponent = value == 0 ? 0 : rounded.exponent - whole;
  if (std::abs(exponent) < 100) body += descriptor.letter == 'D' ? 'D' : 'E';  // a third digit displaces it
  body += exponent < 0 ? '-' : '+';
  if (std::abs(exponent) < 10) body += '0';
  body += std::to_string(std::abs(exponent));
  return finished(std::move(body), value, value == 0, descriptor.width, zero);
}

}  // namespace

std::string edit_integer(long long value, const Descriptor& descriptor) {
  std::string text = value == 0 && descriptor.digits == 0 ? "" : std::to_string(value);
  const std::size_t sign = value < 0 ? 1 : 0;
  text.insert(sign, size_of(descriptor.digits - static_cast<int>(text.size() - sign)), '0');
  return justified(std::move(text), descriptor.width);
}

std::string edit_real(double value, const Descriptor& descriptor, int scale, LeadingZero zero) {
  finite_result(value);
  const int decimals = descriptor.digits;
  if (descriptor.edit == Edit::fixed) {
    return edit_fixed(scale == 0 ? value : value * std::pow(10.0, scale), descriptor.width, decimals, zero);
  }
  if (descriptor.edit == Edit::scientific) return edit_exponent(value, descriptor, decimals + 1, 1, zero);
  if (descriptor.edit == Edit::general) {
    const int whole = value == 0 ? 1 : round_to(std::abs(value), decimals).exponent;
    if (whole >= 0 && whole <= decimals) {
      const std::string text = edit_fixed(value, descriptor.width - 4, decimals - whole, zero);
      return text + (text.ends_with('*') ? "****" : "    ");
    }
  }
  return edit_exponent(value, descriptor, scale > 0 ? decimals + 1 : decimals + scale, scale, zero);
}

}  // namespace rotordeck::formats
