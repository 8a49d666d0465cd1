// The character sets that are detected. They are read without iconv, whose modules a system may lack.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rotordeck::formats {

struct Converted {
  std::string text;        // in UTF-8
  std::size_t bytes_read;  // fewer than all, if the next are no character of the set
};

// `encoding` is a name as detect_encoding() gives it; for any other there is no value.
std::optional<Converted> convert_builtin(std::string_view bytes, std::string_view encoding);

}  // namespace rotordeck::formats
