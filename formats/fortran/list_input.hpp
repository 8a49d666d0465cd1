// List-directed input: the values of one READ, line by line.
#pragma once

#include <optional>
#include <string_view>

namespace rotordeck::formats {

// r*text, or a single value; a null value has no text.
struct ListValue {
  std::size_t start = 0;  // columns from 0, the end not included
  std::size_t end = 0;
  std::string_view text{};
  double repeat = 1;
  bool slash = false;  // the READ ends here
};

class ListScanner {
 public:
  // The end of a line counts as a blank.
  void start_line(std::string_view text);
  // Nothing once the line is used up.
  std::optional<ListValue> next();

 private:
  std::string_view text_;
  std::size_t at_ = 0;
  bool value_due_ = true;  // a comma now would mark a null value
};

}  // namespace rotordeck::formats
