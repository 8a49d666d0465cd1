#include "formats/rotor/units.hpp"

#include <fmt/core.h>

#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using units::inch, units::per_minute, units::pound, units::pound_force;

// The name of the model's unit also gives the quantity its dimension, in the grammar of units.
struct Measure {
  std::string_view model;
  Unit si;
  Unit inch_pound;
  Unit millimetre = si;
};

constexpr Measure measure(Quantity quantity) {
  switch (quantity) {
    case Quantity::length:
      return {"m", {"m"}, {"in", inch}, {"mm", 1e-3}};
    case Quantity::amplitude:
      return {"m", {"um", 1e-6}, {"mil", inch / 1000}};
    case Quantity::mass:
      return {"kg", {"kg"}, {"lb", pound}};
    case Quantity::mass_per_length:
      return {"kg/m", {"kg/m"}, {"lb/in", pound / inch}};
    case Quantity::inertia:
      return {"kg m^2", {"kg m^2"}, {"lb in^2", pound * inch * inch}};
    case Quantity::density:
      return {"kg/m^3", {"kg/m^3"}, {"lb/in^3", pound / (inch * inch * inch)}};
    case Quantity::modulus:
      return {"Pa", {"Pa"}, {"psi", pound_force / (inch * inch)}, {"MPa", 1e6}};
    case Quantity::force:
      return {"N", {"N"}, {"lbf", pound_force}};
    case Quantity::stiffness:
      return {"N/m", {"N/m"}, {"lbf/in", pound_force / inch}, {"N/mm", 1e3}};
    case Quantity::damping:
      return {"N s/m", {"N s/m"}, {"lbf s/in", pound_force / inch}, {"N s/mm", 1e3}};
    case Quantity::tilt_stiffness:
      return {"N m/rad", {"N m/rad"}, {"lbf in/rad", pound_force * inch}};
    case Quantity::tilt_damping:
      return {"N m s/rad", {"N m s/rad"}, {"lbf in s/rad", pound_force * inch}};
    case Quantity::moment:
      return {"N m", {"N m"}, {"lbf in", pound_force * inch}};
    case Quantity::twist:
      return {"rad", {"mrad", 1e-3}, {"mrad", 1e-3}};
    case Quantity::stress:
      return {"Pa", {"MPa", 1e6}, {"psi", pound_force / (inch * inch)}};
    case Quantity::unbalance:
      return {"kg m", {"kg m"}, {"lb in", pound * inch}, {"g mm", 1e-6}};
    case Quantity::acceleration:
      return {"m/s^2", {"m/s^2"}, {"in/s^2", inch}};
    case Quantity::speed:
      return {"rad/s", {"rev/min", per_minute}, {"rev/min", per_minute}};
    case Quantity::frequency:
      return {"rad/s", {"cyc/min", per_minute}, {"cyc/min", per_minute}};
    case Quantity::degrees:
      return {"deg", {"deg"}, {"deg"}};
    case Quantity::percent:
      return {"%", {"%"}, {"%"}};
    case Quantity::second_moment:
      return {"m^4", {"m^4"}, {"in^4", inch * inch * inch * inch}, {"mm^4", 1e-12}};
    case Quantity::force_per_length:
      return {"N/m", {"N/m"}, {"lbf/in", pound_force / inch}, {"N/mm", 1e3}};
    case Quantity::viscosity:
      return {"Pa s", {"Pa s"}, {"reyn", pound_force / (inch * inch)}};
    case Quantity::temperature:
      return {"degC", {"degC"}, {"degC"}};
    case Quantity::power:
      return {"W", {"W"}, {"hp", 550 * 12 * inch * pound_force}};
    case Quantity::flow:
      return {"m^3/s", {"m^3/s"}, {"gpm", 231 * inch * inch * inch / 60}, {"L/min", 1e-3 / 60}};
    case Quantity::duration:
      return {"s", {"s"}, {"s"}};
    case Quantity::plain:
      break;
  }
  return {};
}

}  // namespace

Unit model_unit(Quantity quantity) {
  return {measure(quantity).model};
}

Unit deck_unit(Quantity quantity, Units units) {
  const Measure found = measure(quantity);
  return units == Units::si ? found.si : units == Units::inch_pound ? found.inch_pound : found.millimetre;
}

Conversion to_model_unit(std::string_view unit, Quantity quantity) {
  const std::string capitals = formats::upper(unit);
  if (capitals == "SI") return {};
  if (capitals == "MPA" && quantity == Quantity::modulus)
    return {.size = 1e6};  // no modulus is in millipascals
  return conversion(unit, measure(quantity).model);
}

std::string unit_hint(Quantity quantity) {
  if (quantity == Quantity::speed || quantity == Quantity::frequency)
    return "its units include rpm, Hz and rad/s";
  const Measure found = measure(quantity);
  if (found.model == found.inch_pound.name) return {};
  const bool third = found.millimetre.name != found.si.name;
  return fmt::format("its units include {}{}{} and {}", found.si.name, third ? ", " : "",
                     third ? found.millimetre.name : "", found.inch_pound.name);
}

std::string_view units_name(Units units) {
  return units == Units::si ? "si" : units == Units::inch_pound ? "inch-pound" : "mm";
}

Units units_named(std::string_view name) {
  return name == "si" ? Units::si : name == "inch-pound" ? Units::inch_pound : Units::millimetre;
}

}  // namespace rotordeck::rotor
