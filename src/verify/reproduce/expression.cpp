#include "verify/reproduce/expression.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "formats/errors.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::verify {
namespace {

// Recursive descent, from the weakest operators to the strongest.
class ExpressionReader {
 public:
  ExpressionReader(std::string_view text, const ValueOfName& value_of)
      : whole_(text), rest_(formats::trim(text)), value_of_(value_of) {}

  bool at_end() const { return rest_.empty(); }
  bool at_name() const { return !at_end() && formats::is_letter(rest_.front()); }

  double sum() {
    for (double value = product();;) {
      if (take('+')) {
        value += product();
      } else if (take('-')) {
        value -= product();
      } else {
        return value;
      }
    }
  }

  std::string name() {
    for (std::string text;;) {
      if (take('[')) {
        text += fmt::format("[{:.0f}]", closed_by(']', sum()));
      } else if (at_name() || (!at_end() && formats::contains("0123456789_.", rest_.front()))) {
        text += rest_.front();
        rest_.remove_prefix(1);
      } else {
        return text;
      }
    }
  }

  [[noreturn]] void refuse() const {
    throw NoResult(fmt::format("cannot read the expression '{}' at '{}'", whole_, rest_));
  }

 private:
  bool take(char symbol) {
    if (!formats::trim(rest_).starts_with(symbol)) return false;
    rest_ = formats::trim(formats::trim(rest_).substr(1));
    return true;
  }

  double closed_by(char bracket, double value) {
    if (!take(bracket)) refuse();
    return value;
  }

  double product() {
    for (double value = power();;) {
      if (take('*')) {
        value *= power();
      } else if (take('/')) {
        value /= power();
      } else {
        return value;
      }
    }
  }

  double power() {
    if (take('-')) return -power();
    const double base = term();
    return take('^') ? std::pow(base, power()) : base;
  }

  double term() {
    if (take('(')) return closed_by(')', sum());
    if (at_name()) {
      const std::string word = name();
      return take('(') ? closed_by(')', call(word)) : value_of_(word);
    }
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc()) refuse();
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return number;
  }

  double call(const std::string& function) {
    double value = sum();
    if (function == "sqrt") return std::sqrt(value);
    if (function == "exp") return std::exp(value);
    if (function == "sin") return std::sin(value);
    if (function == "cos") return std::cos(value);
    if (function != "max") refuse();
    while (take(',')) {
      if (const double next = sum(); next > value || std::isnan(next)) value = next;
    }
    return value;
  }

  std::string_view whole_;
  std::string_view rest_;
  const ValueOfName& value_of_;
};

}  // namespace

double evaluate(std::string_view expression, const ValueOfName& value_of) {
  ExpressionReader reader(expression, value_of);
  const double value = reader.sum();
  if (!reader.at_end()) reader.refuse();
  return value;
}

std::optional<std::string> lone_name(std::string_view expression, const ValueOfName& value_of) {
  ExpressionReader reader(expression, value_of);
  if (!reader.at_name()) return std::nullopt;
  std::string name = reader.name();
  return reader.at_end() ? std::optional(std::move(name)) : std::nullopt;
}

}  // namespace rotordeck::verify
