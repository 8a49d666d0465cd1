// A deck in its JSON form: the text, and the envelope that names its program.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/format.hpp"

namespace rotordeck::formats {

// Parses the text and notes where each value stood. Throws DeckError.
Json parse_json(const Lines& lines, std::vector<FieldPlace>& places);

// The program that the envelope names, or nothing if `json` has no envelope. Throws DeckError.
std::string program_in_envelope(const Json& json, const std::vector<FieldPlace>& places);

// Reads the tree within the envelope, or the bare tree.
Document read_json(const DeckFormat& format, const Json& json, std::vector<FieldPlace> places);

// {"program", "format_version", "title", "deck"}, or the bare tree if that is the program's own form.
Json json_form(const DeckFormat& format, std::string_view program, const Document& document);

// Gives the fields and diagnostics of a document that was read from a tree their places.
void place_fields(Document& document, std::vector<FieldPlace> places);

}  // namespace rotordeck::formats
