// Tells which program a deck is for, by letting each try to read it.
#pragma once

#include "engine/job.hpp"

namespace rotordeck {

// The document may hold faults: those of the program that read furthest.
// Throws DeckError if no program comes near, or if several fit equally.
Job recognise(const formats::Source& source, bool strict);

}  // namespace rotordeck
