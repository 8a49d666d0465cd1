// What is legal among the answers, but more likely a slip than a shaft. One answer too few or too many moves
// every later one into its neighbour's place: a bearing becomes a disc, and a disc a feeble spring.
#include "formats/deck/usual_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "formats/myklestad/deck.hpp"
#include "formats/units.hpp"

namespace rotordeck::myklestad {
namespace {

// The deck's units, each with its size in SI. Weights count as their masses.
struct DeckUnits {
  units::Unit length, modulus, density, disc, stiffness, rotational_stiffness;
};

DeckUnits units_of(const Deck& deck) {
  const bool weights = deck.kind == Deck::weights;
  if (deck.units == Deck::si) {
    const double mass = weights ? 1 / units::standard_gravity : 1;
    return {.length = {"m"},
            .modulus = {"Pa"},
            .density = {weights ? "N/m^3" : "kg/m^3", mass},
            .disc = {weights ? "N" : "kg", mass},
            .stiffness = {"N/m"},
            .rotational_stiffness = {"N m/rad"}};
  }
  using units::inch, units::pound_force;
  const double mass = weights ? units::pound : pound_force / (12 * inch);
  return {.length = {"in", inch},
          .modulus = {"lb/in^2", pound_force / (inch * inch)},
          .density = {weights ? "lb/in^3" : "slug/in^3", mass / (inch * inch * inch)},
          .disc = {weights ? "lb" : "slug", mass},
          .stiffness = {"lb/in", pound_force / inch},
          .rotational_stiffness = {"lb in/rad", pound_force * inch}};
}

formats::Usual in_si(std::string_view what, double least, double most, const units::Unit& unit) {
  return {what, least / unit.size, most / unit.size, unit.name};
}

void screen_stations(const Deck& deck, const DeckUnits& unit, formats::Faults& faults) {
  constexpr double steel_density = 7850;    // kg/m^3; the deck's own may be 0
  constexpr double heaviest_disc = 2000;    // times the shaft in steel
  constexpr double heaviest_rotor = 5e5;    // kg
  constexpr double feeblest_spring = 0.01;  // of the stiffness of a shaft as thin as its thinnest section
  constexpr double rigid = std::numeric_limits<double>::infinity();
  double length = 0;
  double volume = 0;
  double thinnest = rigid;
  for (const Deck::Section& section : deck.sections) {
    length += section.length;
    volume += std::numbers::pi / 4 * section.diameter * section.diameter * section.length;
    thinnest = std::min(thinnest, section.diameter);
  }
  const double shaft_mass = steel_density * volume * std::pow(unit.length.size, 3);
  const double rigidity = deck.modulus * std::numbers::pi / 64 * std::pow(thinnest, 4);
  const auto screen_each = [&](std::string_view name, double Deck::Station::*member,
                               const formats::Usual& usual) {
    warn_if_unusual(faults, "stations", deck.stations, name, member, usual);
  };
  screen_each(
      "disc", &Deck::Station::disc,
      in_si("a disc on this shaft", 0, std::min(heaviest_disc * shaft_mass, heaviest_rotor), unit.disc));
  screen_each("stiffness", &Deck::Station::stiffness,
              {"a support of this shaft", feeblest_spring * rigidity / std::pow(length, 3), rigid,
               unit.stiffness.name});
  screen_each("rotational_stiffness", &Deck::Station::rotational_stiffness,
              {"a support of this shaft", feeblest_spring * rigidity / length, rigid,
               unit.rotational_stiffness.name});
}

}  // namespace

// The materials run from plastics to diamond and platinum.
void screen(const Deck& deck, formats::Faults& faults) {
  const DeckUnits unit = units_of(deck);
  warn_if_unusual(faults, "modulus", deck.modulus, in_si("Young's modulus", 5e8, 1.3e12, unit.modulus));
  warn_if_unusual(faults, "density", deck.density, in_si("the density of a shaft", 900, 25000, unit.density));
  warn_if_unusual(faults, "sections", deck.sections, "length", &Deck::Section::length,
                  in_si("the length of a section", 1e-6, 30, unit.length));
  warn_if_unusual(faults, "sections", deck.sections, "diameter", &Deck::Section::diameter,
                  in_si("the diameter of a shaft", 3e-4, 4, unit.length));
  screen_stations(deck, unit, faults);
  if (deck.count > std::ssize(deck.stations)) {
    faults.warning(
        "count", fmt::format("{} stations cannot have {} critical speeds", deck.stations.size(), deck.count),
        "check that no answer before it is missing or doubled");
  }
}

}  // namespace rotordeck::myklestad
