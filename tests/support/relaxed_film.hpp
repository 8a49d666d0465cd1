// The usual way to solve a bearing, as a second method and a yardstick: projected over-relaxation on an even
// grid (Christopherson, 1941), with Newton's method and the coefficients by finite differences.
#pragma once

#include "rotor/bearings/film.hpp"

namespace rotordeck::rotor {

// For lobes, or tilting pads of which none floats, with a stated viscosity. Gives the journal's place, the
// least film and the coefficients. `cells` lie along a pad, and `rows` over half of its length.
bearings::OperatingPoint relaxed_film(const Film& film, double speed, const BearingLoad& load, int cells,
                                      int rows);

}  // namespace rotordeck::rotor
