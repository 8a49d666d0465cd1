// From the bytes of a file, in whatever form it was saved, to lines of plain text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/text/source.hpp"

namespace rotordeck::formats {

// `encoding` is an iconv name, or empty to detect it. Typographic blanks and minus signs become ASCII,
// and a tape image is cut into its 80-byte records. Throws DeckError for what is no text, or too much.
Lines decode_lines(std::string_view bytes, const std::string& name, const std::string& encoding,
                   std::vector<Diagnostic>& warnings);

// True if the text opens as a JSON object does.
bool is_json(const Lines& lines);

}  // namespace rotordeck::formats
