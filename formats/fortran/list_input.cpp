#include "formats/fortran/list_input.hpp"

#include <algorithm>

#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {

void ListScanner::start_line(std::string_view text) {
  text_ = text;
  at_ = 0;
}

std::optional<ListValue> ListScanner::next() {
  while (at_ < text_.size()) {
    const std::size_t start = at_++;
    if (text_[start] == '/') return ListValue{.start = start, .end = at_, .slash = true};
    if (text_[start] == ',' && value_due_) return ListValue{start, at_};
    if (text_[start] == ',') value_due_ = true;
    if (text_[start] == ',' || is_blank(text_[start])) continue;

    at_ = std::min(text_.find_first_of(" \t,/", start), text_.size());
    value_due_ = false;
    ListValue value{start, at_, text_.substr(start, at_ - start)};
    const std::size_t star = value.text.find_first_not_of("0123456789");
    if (star > 0 && star != std::string_view::npos && value.text[star] == '*') {
      value.repeat = read_number(value.text.substr(0, star)).value_or(0);
      value.text.remove_prefix(star + 1);
    }
    return value;
  }
  return std::nullopt;
}

}  // namespace rotordeck::formats
