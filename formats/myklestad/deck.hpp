// The answers that one typed into Paran and Si's BASIC program.
#pragma once

#include <vector>

#include "formats/deck/format.hpp"

namespace rotordeck::formats {
class Faults;
}

namespace rotordeck::myklestad {

struct Deck {
  enum Units { english = 1, si };
  enum Kind { weights = 1, masses };
  enum Ends { not_given, fixed_fixed, pin_fixed, free_fixed, pin_pin };

  struct Section {
    double length = 0;
    double diameter = 0;
  };
  struct Station {
    double disc = 0;  // a weight or a mass, as `kind` says
    double stiffness = 0;
    double rotational_stiffness = 0;
  };

  int units = english;
  int kind = weights;
  double modulus = 0;
  double density = 0;
  std::vector<Section> sections;
  std::vector<Station> stations;
  int count = 0;
  int ends = not_given;
};

const formats::DeckFormat& deck_format();

// Warns of the values of a valid deck that are absurd.
void screen(const Deck& deck, formats::Faults& faults);

}  // namespace rotordeck::myklestad
