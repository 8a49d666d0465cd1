// From the typed answers to the critical speeds, in either mode.
#pragma once

#include <vector>

#include "formats/myklestad/deck.hpp"
#include "myklestad/model.hpp"
#include "myklestad/modes.hpp"
#include "myklestad/newton_search.hpp"
#include "program/request.hpp"

namespace rotordeck::myklestad {

struct Analysis {
  Deck deck;
  Mode mode = Mode::historical;
  Model model;
  std::vector<CriticalSpeed> speeds{};
  Search search{};  // historical mode only
};

// The shaft of a deck, with weights and slugs turned into masses as `mode` does it.
Model make_model(const Deck& deck, Mode mode);

// Throws NumericalError if the speeds are beyond the arithmetic.
Analysis analyse(const Deck& deck, Mode mode);

}  // namespace rotordeck::myklestad
