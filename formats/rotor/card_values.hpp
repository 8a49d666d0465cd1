// The values of one key on a card: numbers with their units, flags and text.
#pragma once

#include "formats/rotor/draft.hpp"
#include "formats/rotor/keyword_card.hpp"
#include "formats/rotor/schema.hpp"

namespace rotordeck::rotor {

// Adds them to `entry` in model units, and warns of what could be misread. Throws DeckError.
void read_values(const Key& key, const Assignment& assignment, Entry& entry, Draft& draft);

}  // namespace rotordeck::rotor
