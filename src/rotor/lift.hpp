// `convert --to rotor`: the machine of a historical deck as a model for rotor.
#pragma once

#include <string_view>

#include "formats/deck/format.hpp"
#include "program/request.hpp"

namespace rotordeck::rotor {

// With the shaft's shear, rotary inertia and gyroscopic moments switched off, the model has the frequencies
// of that program's corrected mode. `request` is for that mode. See Program::lift.
formats::Document lift(std::string_view program, const formats::Document& document, const Request& request);

}  // namespace rotordeck::rotor
