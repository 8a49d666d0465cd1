// Fortran's rules for reading one field.
#pragma once

#include <optional>
#include <string_view>

#include "formats/fortran/descriptor.hpp"

namespace rotordeck::formats {

// Fortran 66: a blank after the first character is the digit 0, and so are the columns that a short
// `text` lacks; a number without a point has the format's decimals; an exponent needs no letter if it
// has a sign. Nothing if the text is no such number, or if it overflows.
std::optional<double> read_field(std::string_view text, const FieldFormat& format);

// A number as typed in free form: 12, -1.5, .5D3, 1+6. Blanks in it count for nothing.
std::optional<double> read_number(std::string_view text, int implied_decimals = 0);

}  // namespace rotordeck::formats
