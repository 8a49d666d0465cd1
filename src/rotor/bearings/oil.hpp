// The viscosity of an oil, and how much a bearing warms it.
#pragma once

#include "formats/rotor/bearing_designs.hpp"

namespace rotordeck::rotor::bearings {

// In Pa s, from the grade, by Walther's equation (ASTM D341).
double viscosity_at(const Oil& oil, double temperature_c);

// The stated viscosity, or that at the stated temperature.
double stated_viscosity(const Oil& oil);

// Of the film above the supply.
double temperature_rise(const Oil& oil, double power_loss, double side_flow);

}  // namespace rotordeck::rotor::bearings
