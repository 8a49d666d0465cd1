// The first critical speed of the continuous shaft.
#pragma once

#include <span>

#include "shaft1/shaft.hpp"

namespace rotordeck::shaft1 {

// The lowest bending frequency in rad/s, to round-off: rigid bearings, the weights as masses, and no shear,
// rotary inertia or gyroscopic terms.
double lowest_angular_frequency(const Shaft& shaft, std::span<const double> diameters);

}  // namespace rotordeck::shaft1
