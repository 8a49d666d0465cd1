#include "formats/myklestad/deck.hpp"

#include <fmt/core.h>

#include "formats/deck/usual_values.hpp"

namespace rotordeck::myklestad {
namespace {

using formats::indexed;
using formats::value;

// The range of the PC's numbers.
constexpr double largest = 1.7e38;
constexpr double smallest = 2.9e-39;

void announce(formats::Layout& io, std::string_view part, std::size_t index) {
  if (io.at_terminal()) io.say(fmt::format("\n{} {}", part, index + 1));
}

void layout(formats::Layout& io, Deck& deck) {
  io.say(
      "The Myklestad-Prohl Method\n"
      "This program neglects the effects of damping and the cross coupling of stiffness coefficients.\n");
  io.pause();
  io.menu("What system of units will you be using? [1] English [2] SI",
          value("units", deck.units, "", "1 English (in, lb), 2 SI (m, N)").between(1, 2), false);
  io.menu("Will you be using units of [1] Weight or [2] Mass",
          value("kind", deck.kind, "", "the density and the discs are 1 weights, 2 masses").between(1, 2),
          false);
  io.answer("Modulus of Elasticity =",
            value("modulus", deck.modulus, "lb/in^2 or Pa", "Young's modulus").above(0).at_most(largest));
  const bool weights = deck.kind == Deck::weights;
  io.answer(weights ? "Weight Density =" : "Mass Density =",
            value("density", deck.density, "lb, slug, N or kg per volume", "density of the shaft")
                .between(0, largest));
  io.answer("No. of Sections =", formats::count("sections", deck.sections, "number of sections").at_least(1));

  io.each("sections", deck.sections, [&](Deck::Section& section, std::size_t i) {
    announce(io, "Section", i);
    io.answer("Length =", value("length", section.length, "in or m", "length of the section").above(0));
    io.answer("Diameter =", value("diameter", section.diameter, "in or m", "its diameter").above(0));
  });
  deck.stations.resize(deck.sections.size() + 1);
  io.each("stations", deck.stations, [&](Deck::Station& station, std::size_t i) {
    announce(io, "Station", i);
    io.answer(weights ? "Weight of Disk =" : "Mass of Disk =",
              value("disc", station.disc, "lb, slug, N or kg", "disc at the station").between(0, largest));
    io.answer("Support stiffness: Ky =",
              value("stiffness", station.stiffness, "lb/in or N/m", "spring to ground").between(0, largest));
    io.answer("Ko =", value("rotational_stiffness", station.rotational_stiffness, "lb in/rad or N m/rad",
                            "spring against the slope")
                          .between(0, largest));
  });

  io.answer(
      "How many Critical Speeds do you want to determine",
      value("count", deck.count, "", "critical speeds wanted; 0 gives the section table alone").at_least(0));
  if (io.when(deck.count > 0, "if count is not 0")) {
    io.pause();
    io.menu(
        "What are your left-end and right-end supports? [1] fixed-fixed [2] pin-fixed [3] free-fixed "
        "[4] pin-pin",
        value("ends", deck.ends, "", "for the drawings: 1 fixed-fixed, 2 pin-fixed, 3 free-fixed, 4 pin-pin")
            .between(1, 4),
        true);
  }
}

// Keeps products such as L^3/EI far inside the range of a double.
void check(const Deck& deck, formats::Faults& faults) {
  const auto zero_or_in_range = [&](double number, std::string_view list, std::size_t i, const char* name) {
    if (number == 0 || number >= smallest) return;
    faults.error(list.empty() ? name : indexed(list, i) + "." + name,
                 "is below 2.9e-39, the least number allowed");
  };
  zero_or_in_range(deck.modulus, {}, 0, "modulus");
  zero_or_in_range(deck.density, {}, 0, "density");
  for (std::size_t i = 0; i < deck.stations.size(); ++i) {
    zero_or_in_range(deck.stations[i].disc, "stations", i, "disc");
    zero_or_in_range(deck.stations[i].stiffness, "stations", i, "stiffness");
    zero_or_in_range(deck.stations[i].rotational_stiffness, "stations", i, "rotational_stiffness");
  }
  for (std::size_t i = 0; i < deck.sections.size(); ++i) {
    const auto [length, diameter] = deck.sections[i];
    for (const auto& [size, name] : {std::pair{length, ".length"}, std::pair{diameter, ".diameter"}}) {
      if (size < 1e-12 || size > 1e9)
        faults.error(indexed("sections", i) + name, "must be from 1e-12 to 1e9");
    }
  }
}

}  // namespace

const formats::DeckFormat& deck_format() {
  static const formats::Screened<Deck> format(layout, check, screen);
  return format;
}

}  // namespace rotordeck::myklestad
