// The units of the keyword deck and of the report.
#pragma once

#include <span>
#include <string_view>

#include "formats/rotor/model.hpp"
#include "formats/units.hpp"

namespace rotordeck::rotor {

using units::Unit;

enum class Quantity {
  plain,
  length,
  amplitude,
  mass,
  mass_per_length,
  inertia,
  density,
  modulus,
  force,
  stiffness,
  damping,
  tilt_stiffness,
  unbalance,
  acceleration,
  speed,
  frequency,
  degrees,
  percent
};

// As in the JSON: SI, with rad/s.
Unit model_unit(Quantity quantity);

// As on the cards and in the report: speeds in rev/min, frequencies in cycles/min.
Unit deck_unit(Quantity quantity, Units units);

// The units that a number on a card may name for itself, as in "50Hz". "SI" goes with any quantity.
std::span<const Unit> suffixes(Quantity quantity);

}  // namespace rotordeck::rotor
