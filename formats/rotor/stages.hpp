// The steps between cards, tree and model. Private to this folder.
#pragma once

#include <string>

#include "formats/deck/format.hpp"
#include "formats/deck/layout_format.hpp"
#include "formats/rotor/model.hpp"

namespace rotordeck::rotor {

class Draft;

// Adds what the cards stand for to the draft, and any faults to its document. `path` is the deck's.
void read_keyword_cards(const formats::Lines& lines, const std::string& path, bool stop_at_fault,
                        Draft& draft);

// A ROSS model, in TOML or JSON. Throws DeckError.
bool is_ross_toml(const formats::Lines& lines);
void read_ross(const formats::Lines& lines, Draft& draft);

// Cards that read back as exactly this tree, which must have been completed.
std::string write_keyword_cards(const Json& tree);

// Checks each key's name, type and limits, and returns the tree in the schema's order with its defaults.
Json complete_tree(const Json& tree, formats::Faults& faults);

// The model of a completed tree; what is wrong between its values goes into `faults`.
Model make_model(const Json& tree, formats::Faults& faults);

// Warns of sizes and materials that no machine has. Its numbers were `typed` in those units.
void doubt_machine(const Model& model, Units typed, formats::Faults& faults);

// Warns of supports that lack a direction or a stiffness, in a valid tree before its defaults are filled in.
void doubt_supports(const Json& given, formats::Faults& faults);

}  // namespace rotordeck::rotor
