#pragma once

#include "program/program.hpp"

namespace rotordeck::tension {

Family family();

}  // namespace rotordeck::tension
