// Numbers written so that they read back to the last bit.
#pragma once

#include <optional>
#include <string>

#include "formats/fortran/descriptor.hpp"

namespace rotordeck::formats {

// The shortest such text with a point: 26500., 0.284, 4.32E-9.
std::string exact_text(double value);

// The plainest such text that fits the field when set to its right edge; nothing if none does.
std::optional<std::string> exact_field(double value, const FieldFormat& field);

}  // namespace rotordeck::formats
