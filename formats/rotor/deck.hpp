// The input of rotor: a JSON model in SI units, or what stands for one: a keyword deck, a ROSS model or a
// station table.
#pragma once

#include <memory>

#include "formats/deck/format.hpp"
#include "formats/rotor/model.hpp"

namespace rotordeck::rotor {

struct Deck {
  Model model;
  std::shared_ptr<const Json> tree;  // the JSON form of `model`, with its defaults, and nodes for distances
  std::shared_ptr<const Json> given{};  // the same before the shaft was cut; this is what is written
};

const formats::DeckFormat& deck_format();

// True for the JSON that ROSS saves. The format reads it from its text, with read_cards().
bool is_ross_model(const Json& json);

}  // namespace rotordeck::rotor
