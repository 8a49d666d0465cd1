#include "formats/fortran/descriptor.hpp"

#include <optional>
#include <stdexcept>

#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

class FormatParser {
 public:
  explicit FormatParser(std::string_view format) : format_(format), rest_(format) {}

  std::vector<Descriptor> parse() {
    std::vector<Descriptor> descriptors;
    descriptors.reserve(format_.size() / 3 + 1);
    int depth = 0;
    while (true) {
      while (take(' ') || take(',')) {
      }
      if (rest_.empty()) break;
      descriptors.push_back(next());
      if (descriptors.back().edit == Edit::open) ++depth;
      if (descriptors.back().edit == Edit::close && --depth < 0) fail();
    }
    if (depth != 0) fail();
    return descriptors;
  }

 private:
  [[noreturn]] void fail() const { throw std::logic_error("bad FORMAT: " + std::string(format_)); }

  bool take(char c) {
    if (rest_.empty() || upper(rest_.front()) != c) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::optional<int> number() {
    if (rest_.empty() || !is_digit(rest_.front())) return std::nullopt;
    int value = 0;
    for (; !rest_.empty() && is_digit(rest_.front()); rest_.remove_prefix(1)) {
      value = 10 * value + (rest_.front() - '0');
    }
    return value;
  }

  std::string_view take_text(std::size_t length) {
    if (length > rest_.size()) fail();
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return text;
  }

  Descriptor quoted(char quote) {
    std::size_t end = rest_.find(quote);
    while (end != std::string_view::npos && columns(rest_, end + 1).starts_with(quote)) {
      end = rest_.find(quote, end + 2);
    }
    const Descriptor descriptor{.letter = quote, .literal = take_text(end)};
    take(quote);
    return descriptor;
  }

  Descriptor field(Edit edit, char letter, int repeat) {
    Descriptor descriptor{edit, repeat, number().value_or(0), -1, letter};
    if (take('.')) descriptor.digits = number().value_or(-1);
    if (edit != Edit::text && (descriptor.width == 0 || (edit != Edit::integer && descriptor.digits < 0)))
      fail();
    return descriptor;
  }

  Descriptor next() {
    const int sign = take('-') ? -1 : 1;
    const int count = number().value_or(1);
    const char letter = upper(take_text(1).front());
    switch (letter) {
      case 'I':
        return field(Edit::integer, letter, count);
      case 'F':
        return field(Edit::fixed, letter, count);
      case 'E':
        return field(take('S') ? Edit::scientific : Edit::exponent, letter, count);
      case 'D':
        return field(Edit::exponent, letter, count);
      case 'G':
        return field(Edit::general, letter, count);
      case 'A':
        return field(Edit::text, letter, count);
      case 'H':
        return {.literal = take_text(static_cast<std::size_t>(count))};
      case '\'':
      case '"':
        return quoted(letter);
      case 'X':
        return {Edit::skip, 1, count};
      case 'T':
        return {Edit::tab, 1, number().value_or(1)};
      case 'P':
        return {Edit::scale, 1, sign * count};
      case '/':
        return {Edit::new_record, count};
      case ':':
        return {Edit::stop};
      case '(':
        return {Edit::open, count};
      case ')':
        return {Edit::close};
      default:
        fail();
    }
  }

  std::string_view format_;
  std::string_view rest_;
};

}  // namespace

std::vector<Descriptor> parse_format(std::string_view format) {
  return FormatParser(format).parse();
}

std::string FieldFormat::text() const {
  return letter + std::to_string(width) + (whole() ? "" : "." + std::to_string(decimals));
}

std::vector<FieldFormat> card_fields(std::string_view format) {
  std::vector<FieldFormat> fields;
  fields.reserve(8);
  std::size_t column = 0;
  for (const Descriptor& descriptor : parse_format(format)) {
    const auto width = static_cast<std::size_t>(descriptor.width);
    if (descriptor.edit == Edit::skip) column += width;
    for (int i = 0; descriptor.transfers() && i < descriptor.repeat; ++i, column += width) {
      fields.push_back({descriptor.letter, column, width, descriptor.digits < 0 ? 0 : descriptor.digits});
    }
  }
  return fields;
}

}  // namespace rotordeck::formats
