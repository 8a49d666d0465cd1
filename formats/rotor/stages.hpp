// The steps between cards, tree and model. Private to this folder.
#pragma once

#include <string>

#include "formats/deck/format.hpp"
#include "formats/deck/layout_format.hpp"
#include "formats/rotor/model.hpp"

namespace rotordeck::rotor {

// The JSON that the cards stand for. The places of its values, and any faults, go into `document`.
Json read_keyword_cards(const formats::Lines& lines, bool stop_at_fault, formats::Document& document);

// Cards that read back as exactly this tree, which must have been completed.
std::string write_keyword_cards(const Json& tree);

// Checks each key's name, type and limits, and returns the tree in the schema's order with its defaults.
Json complete_tree(const Json& tree, formats::Faults& faults);

// The model of a completed tree; what is wrong between its values goes into `faults`.
Model make_model(const Json& tree, formats::Faults& faults);

}  // namespace rotordeck::rotor
