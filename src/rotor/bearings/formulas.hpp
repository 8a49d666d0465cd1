// Squeeze-film dampers and rolling bearings. Neither depends on the sense of the spin.
#pragma once

#include "formats/rotor/bearing_designs.hpp"
#include "formats/rotor/model.hpp"

namespace rotordeck::rotor::bearings {

// Straight in speed, so two rows of a table hold it exactly.
Coefficients damper_coefficients(const Damper& damper, double speed);

// Throws NumericalError if there is no load.
Coefficients rolling_coefficients(const RollingBearing& bearing, const BearingLoad& load);

}  // namespace rotordeck::rotor::bearings
