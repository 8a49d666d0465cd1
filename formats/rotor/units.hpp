// The units of the keyword deck and of the report.
#pragma once

#include <string>
#include <string_view>

#include "formats/rotor/model.hpp"
#include "formats/rotor/unit_grammar.hpp"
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
  percent,
  second_moment,
  moment,
  tilt_damping,
  twist,
  stress,
  force_per_length,
  viscosity,
  temperature,
  power,
  flow,
  duration
};

// As in the JSON: SI, with rad/s.
Unit model_unit(Quantity quantity);

// As on the cards and in the report: speeds in rev/min, frequencies in cycles/min.
Unit deck_unit(Quantity quantity, Units units);

// From a unit that a number names for itself, as in "50 Hz". "SI" goes with any quantity.
Conversion to_model_unit(std::string_view unit, Quantity quantity);

// Examples of the quantity's units, for a message. It never guesses at the one that was meant.
std::string unit_hint(Quantity quantity);

// The choices of the units card.
std::string_view units_name(Units units);
Units units_named(std::string_view name);

}  // namespace rotordeck::rotor
