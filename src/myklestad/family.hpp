#pragma once

#include "program/program.hpp"

namespace rotordeck::myklestad {

Family family();

}  // namespace rotordeck::myklestad
