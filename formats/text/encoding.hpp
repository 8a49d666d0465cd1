// Character sets.
#pragma once

#include <string>
#include <string_view>

namespace rotordeck::formats {

// The iconv name that the bytes suggest: by a byte-order mark, the zeros of UTF-16, EBCDIC's blanks and
// digits, or valid UTF-8; failing those, a Western code page.
std::string detect_encoding(std::string_view bytes);

// Throws DeckError at `name` if the bytes are not in that encoding, and UsageError if iconv lacks it.
std::string to_utf8(std::string_view bytes, const std::string& encoding, const std::string& name);

// The character at the front of `text`, which is taken off. U+FFFD, and one byte, if it is not UTF-8.
char32_t take_character(std::string_view& text);

// For text that need not be valid, such as a file's name: each stray byte becomes U+FFFD.
std::string valid_utf8(std::string_view text);

}  // namespace rotordeck::formats
