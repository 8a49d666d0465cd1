// SHAFT1 (Popa 1978): the least-weight stepped shaft on two bearings.
#pragma once

#include "program/program.hpp"

namespace rotordeck::shaft1 {

Family family();

}  // namespace rotordeck::shaft1
