// What is legal on the cards of natfrq and whirl, but more likely a slip than a shaft. The decks may be in
// any consistent units, so most values are judged by their ratios to others.
#include "formats/deck/usual_values.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formats/tension/deck.hpp"

namespace rotordeck::tension {
namespace {

using formats::Faults;
using formats::indexed;
using formats::Usual;

// Of the solid bar with the shaft's second moment. A tube has less.
double solid_area(const Shaft& shaft) {
  return std::sqrt(4 * std::numbers::pi * shaft.second_moment);
}

double sound_speed(const Shaft& shaft) {
  return std::sqrt(shaft.modulus * solid_area(shaft) / shaft.mass);
}

void screen_shaft(const Shaft& shaft, const std::string& prefix, Faults& faults) {
  constexpr double yield_strain = 0.01;
  constexpr double slowest_sound = 300;   // in m/s, below any plastic
  constexpr double fastest_sound = 3e7;   // in mm/s, above any thin tube
  constexpr double least_fall_time = 30;  // s; the speed of sound over gravity is 520 s in steel
  const double width = std::sqrt(solid_area(shaft));
  const double axial_rigidity = shaft.modulus * solid_area(shaft);
  warn_if_unusual(faults, prefix + "length", shaft.length,
                  {"the length of a shaft with this RI", 2 * width, 3e5 * width});
  warn_if_unusual(faults, prefix + "modulus", shaft.modulus,
                  {"the modulus of a shaft with this RI and RM",
                   shaft.modulus * std::pow(slowest_sound / sound_speed(shaft), 2),
                   shaft.modulus * std::pow(fastest_sound / sound_speed(shaft), 2)});
  warn_if_unusual(faults, prefix + "tension", shaft.tension,
                  {"the tension of a shaft with this E and RI", 0, yield_strain * axial_rigidity});
  warn_if_unusual(faults, prefix + "weight", shaft.weight,
                  {"the weight of a shaft with this RL, E, RI and RM", 0,
                   std::min(yield_strain * axial_rigidity / shaft.length,
                            shaft.mass * sound_speed(shaft) / least_fall_time)});
}

void screen_set(const WhirlDeck& deck, const DataSet& set, const std::string& prefix, Faults& faults) {
  screen_shaft(set.shaft, prefix, faults);
  const double of_diameters =
      std::numbers::pi / 64 * (std::pow(set.outer_diameter, 4) - std::pow(set.inner_diameter, 4));
  warn_if_unusual(faults, prefix + "second_moment", set.shaft.second_moment,
                  {"the second moment of a shaft with this DO and DI", of_diameters / 2, 2 * of_diameters});
  warn_if_unusual(faults, prefix + "fluid_mass", set.fluid_mass,
                  {"the fluid that a shaft of this RM displaces", 0, 20 * set.shaft.mass});

  // A surface at a fifth of the speed of sound is strained by over 1 %.
  const Usual speed{"the speed of this shaft", 1e-3, 0.4 * sound_speed(set.shaft) / set.outer_diameter,
                    "rad/s"};
  const double highest = std::max(set.speed_at(0), set.speed_at(set.speeds - 1));
  warn_if_unusual(faults, prefix + (set.speeds == 1 ? "speed" : "speed_divisor"), highest, speed);
  for (std::size_t i = 0; i < deck.dampings.size() && &set == deck.sets.data(); ++i) {
    warn_if_unusual(faults, indexed("dampings", i), deck.dampings[i],
                    {"the damping of a fluid at this speed", 0, 100 * std::max(highest, 1.0), "1/s"});
  }
}

void screen_bow(const WhirlDeck::Bow& bow, std::string_view name, double most, Faults& faults) {
  constexpr int points = 20;
  double greatest = 0;
  for (int i = 1; i <= points; ++i) {
    const double x = static_cast<double>(i) / points;
    double sum = 0;
    for (auto c = bow.coefficients.rbegin(); c != bow.coefficients.rend(); ++c) sum = sum * x + *c;
    greatest = std::max(greatest, std::abs(sum * x * x));
  }
  warn_if_unusual(faults, name, greatest, {"the greatest bow of this shaft", 0, most, "e"});
}

// The option cards serve all sets, and are judged by the first.
void screen_loads(const WhirlDeck& deck, Faults& faults) {
  using Eccentricity = WhirlDeck::Eccentricity;
  using Disc = WhirlDeck::Disc;
  const DataSet& set = deck.sets.front();
  const double unit = deck.unit_of(set);
  const double diameter = set.outer_diameter / unit;
  if (deck.eccentricities.empty() && deck.discs.empty())
    warn_if_unusual(faults, "unit", unit, {"the eccentricity of this shaft", 0, set.outer_diameter});
  const Usual of_shaft{"the eccentricity of this shaft", 0, diameter, "e"};
  for (const auto& [name, member] : {std::pair{"u_from", &Eccentricity::u_from},
                                     {"u_to", &Eccentricity::u_to},
                                     {"v_from", &Eccentricity::v_from},
                                     {"v_to", &Eccentricity::v_to}}) {
    warn_if_unusual(faults, "eccentricities", deck.eccentricities, name, member, of_shaft);
  }
  const Usual of_disc{"the eccentricity of a disc on this shaft", 0, 5 * diameter, "e"};
  warn_if_unusual(faults, "discs", deck.discs, "u", &Disc::u, of_disc);
  warn_if_unusual(faults, "discs", deck.discs, "v", &Disc::v, of_disc);
  warn_if_unusual(faults, "discs", deck.discs, "mass_ratio", &Disc::mass_ratio,
                  {"a disc's lambda", 0.1, 1e4});
  screen_bow(deck.bow_u, "bow_u", set.shaft.length / 10 / unit, faults);
  screen_bow(deck.bow_v, "bow_v", set.shaft.length / 10 / unit, faults);
}

}  // namespace

void screen_natfrq(const NatfrqDeck& deck, Faults& faults) {
  screen_shaft(deck.shaft, "", faults);
}

void screen_whirl(const WhirlDeck& deck, Faults& faults) {
  for (std::size_t i = 0; i < deck.sets.size(); ++i)
    screen_set(deck, deck.sets[i], indexed("sets", i) + ".", faults);
  screen_loads(deck, faults);
}

}  // namespace rotordeck::tension
