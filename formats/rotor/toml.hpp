// TOML as a JSON tree.
#pragma once

#include <vector>

#include "formats/deck/format.hpp"

namespace rotordeck::rotor {

// Like formats::parse_json, with its limits and its names of places. Keys stand in the order of the file.
// Throws DeckError, also if this build has no toml++.
Json parse_toml(const formats::Lines& lines, std::vector<formats::FieldPlace>& places);

}  // namespace rotordeck::rotor
