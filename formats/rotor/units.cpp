#include "formats/rotor/units.hpp"

namespace rotordeck::rotor {
namespace {

using units::inch, units::per_minute, units::pound, units::pound_force;

struct Measure {
  std::string_view model;
  Unit si;
  Unit inch_pound;
};

constexpr Measure measure(Quantity quantity) {
  switch (quantity) {
    case Quantity::length:
      return {"m", {"m"}, {"in", inch}};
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
      return {"Pa", {"Pa"}, {"psi", pound_force / (inch * inch)}};
    case Quantity::force:
      return {"N", {"N"}, {"lbf", pound_force}};
    case Quantity::stiffness:
      return {"N/m", {"N/m"}, {"lbf/in", pound_force / inch}};
    case Quantity::damping:
      return {"N s/m", {"N s/m"}, {"lbf s/in", pound_force / inch}};
    case Quantity::tilt_stiffness:
      return {"N m/rad", {"N m/rad"}, {"lbf in/rad", pound_force * inch}};
    case Quantity::unbalance:
      return {"kg m", {"kg m"}, {"lb in", pound * inch}};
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
    case Quantity::plain:
      break;
  }
  return {};
}

constexpr Unit lengths[] = {{"SI"}, {"m"}, {"mm", 1e-3}, {"in", inch}, {"ft", 12 * inch}};
constexpr Unit moduli[] = {{"SI"}, {"GPa", 1e9}, {"MPa", 1e6}};
constexpr Unit unbalances[] = {{"SI"}, {"g-mm", 1e-6}, {"oz-in", pound* inch / 16}};
constexpr Unit rates[] = {
    {"SI"}, {"rad/s"}, {"Hz", units::per_second}, {"rpm", per_minute}, {"cpm", per_minute}};
constexpr Unit others[] = {{"SI"}};

}  // namespace

Unit model_unit(Quantity quantity) {
  return {measure(quantity).model};
}

Unit deck_unit(Quantity quantity, Units units) {
  return units == Units::si ? measure(quantity).si : measure(quantity).inch_pound;
}

std::span<const Unit> suffixes(Quantity quantity) {
  switch (quantity) {
    case Quantity::length:
      return lengths;
    case Quantity::modulus:
      return moduli;
    case Quantity::unbalance:
      return unbalances;
    case Quantity::speed:
    case Quantity::frequency:
      return rates;
    default:
      return others;
  }
}

}  // namespace rotordeck::rotor
