// The decks of the three programs.
#pragma once

#include "formats/deck/format.hpp"

namespace rotordeck::geared {

// The typed answers; the deck is an Answers.
const formats::DeckFormat& grd_format();
// Unit 1; the deck is a Train.
const formats::DeckFormat& gms_format();
// Units 3 and 9; the deck is a Train.
const formats::DeckFormat& grs_format();

}  // namespace rotordeck::geared
