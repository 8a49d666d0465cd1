// rotor: the lateral dynamics of a rotor on linear bearings. See docs/rotor.md.
#pragma once

#include "program/program.hpp"

namespace rotordeck::rotor {

Family family();

}  // namespace rotordeck::rotor
