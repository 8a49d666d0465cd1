// The units of a report: the deck's inches and pounds, or the SI of the thesis's tables.
#pragma once

namespace rotordeck::spindle {

struct Unit {
  const char* name;
  double per_deck_unit = 1;

  double operator()(double in_deck_units) const { return in_deck_units * per_deck_unit; }
};

struct Units {
  Unit length{"in"};
  Unit force{"lb"};
  Unit impulse{"lb s"};
  Unit stiffness{"lb/in"};
  Unit damping{"lb s/in"};
  Unit modulus{"psi"};

  // Of a deflection or a slope.
  Unit of_freedom(int freedom) const { return freedom % 2 == 0 ? length : Unit{"rad"}; }
};

constexpr Units si_units() {
  constexpr double inch = 0.0254;
  constexpr double pound = 4.4482216152605;
  return {{"m", inch},
          {"N", pound},
          {"N s", pound},
          {"N/m", pound / inch},
          {"N s/m", pound / inch},
          {"Pa", pound / (inch * inch)}};
}

}  // namespace rotordeck::spindle
