// One number under one edit descriptor.
#pragma once

#include <string>

#include "formats/fortran/descriptor.hpp"
#include "formats/fortran/output.hpp"

namespace rotordeck::formats {

// Each gives exactly `descriptor.width` characters. `scale` is the k of kP.
std::string edit_integer(long long value, const Descriptor& descriptor);
std::string edit_real(double value, const Descriptor& descriptor, int scale, LeadingZero zero);

}  // namespace rotordeck::formats
