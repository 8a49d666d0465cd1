// GRD, GMS and GRS: geared rotors (Blanding 1985).
#pragma once

#include "program/program.hpp"

namespace rotordeck::geared {

Family family();

}  // namespace rotordeck::geared
