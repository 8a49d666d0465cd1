// Looks for the one slip that would explain a faulty deck. A repair is only ever suggested.
#pragma once

#include "formats/deck/reading.hpp"

namespace rotordeck::formats {

// Each trial reads the whole deck again, so larger decks get none.
inline constexpr std::size_t most_cards_to_repair = 3000;

// If a count off by one, an extra card or a missing card makes the deck read cleanly, says so in the hint
// of its first fault and drops the faults that merely follow from it.
void suggest_repair(const LayoutFormat& format, CardFiles& files, const Reading& reading, Outcome& outcome);

}  // namespace rotordeck::formats
