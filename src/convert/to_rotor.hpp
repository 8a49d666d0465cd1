// `convert --to rotor`: the machine of a historical deck as a model for rotor.
#pragma once

#include <string_view>

#include "formats/deck/format.hpp"
#include "program/request.hpp"

namespace rotordeck::convert {

// With the shaft's shear, rotary inertia and gyroscopic moments switched off, the model has the frequencies
// of that program's corrected mode. `request` is for that mode.
// Warnings say what was assumed or left behind. Throws UsageError for a program whose decks it cannot take.
formats::Document to_rotor(std::string_view program, const formats::Document& document,
                           const Request& request);

}  // namespace rotordeck::convert
