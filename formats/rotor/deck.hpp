// The input of rotor: a JSON model in SI units, or a keyword deck that stands for one.
#pragma once

#include <memory>

#include "formats/deck/format.hpp"
#include "formats/rotor/model.hpp"

namespace rotordeck::rotor {

struct Deck {
  Model model;
  std::shared_ptr<const Json> tree;  // the JSON form, with its defaults filled in
};

const formats::DeckFormat& deck_format();

}  // namespace rotordeck::rotor
