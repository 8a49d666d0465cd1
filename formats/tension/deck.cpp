#include "formats/tension/deck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/usual_values.hpp"

namespace rotordeck::tension {
namespace {

using formats::Faults;
using formats::indexed;
using formats::Item;
using formats::Layout;
using formats::value;

// Wide enough for any system of units, and narrow enough that no product of the data overflows.
constexpr double largest = 1e20;
constexpr double smallest = 1e-30;
constexpr double largest_tension_parameter = 1e18;
constexpr std::size_t most_load_cards = 5000;

Item positive(Item item) {
  return std::move(item).above(0).at_most(largest);
}
Item not_negative(Item item) {
  return std::move(item).between(0, largest);
}
Item either_sign(Item item) {
  return std::move(item).between(-largest, largest);
}

struct ShaftItems {
  Item weight, length, tension, second_moment, modulus, mass;
};

ShaftItems items_of(Shaft& shaft) {
  return {either_sign(value("weight", shaft.weight, "force/length", "GM, weight per length in the fluid")),
          positive(value("length", shaft.length, "length", "RL, length of the shaft")),
          either_sign(value("tension", shaft.tension, "force", "T, tension at the bottom")),
          positive(value("second_moment", shaft.second_moment, "length^4", "RI, second moment of area")),
          positive(value("modulus", shaft.modulus, "force/length^2", "E, Young's modulus")),
          positive(value("mass", shaft.mass, "mass/length", "RM, moving mass per length"))};
}

bool check_not_tiny(double number, const std::string& field, Faults& faults) {
  if (number < smallest) faults.error(field, "is too small; the least value allowed is 1e-30");
  return number >= smallest;
}

void check_shaft(const Shaft& shaft, const std::string& prefix, Faults& faults) {
  if (!check_not_tiny(shaft.length, prefix + "length", faults) ||
      !check_not_tiny(shaft.second_moment, prefix + "second_moment", faults) ||
      !check_not_tiny(shaft.modulus, prefix + "modulus", faults) ||
      !check_not_tiny(shaft.mass, prefix + "mass", faults)) {
    return;
  }
  if (std::abs(shaft.g()) + std::abs(shaft.h()) > largest_tension_parameter) {
    faults.error(prefix + "length", "makes the tension more than 1e18 times EI/L^2", "check the units");
  }
}

void natfrq_layout(Layout& io, NatfrqDeck& deck) {
  io.allow_option_cards();
  const auto [weight, length, tension, second_moment, modulus, mass] = items_of(deck.shaft);
  io.card("the shaft", "6F10.4", {weight, length, tension, second_moment, modulus, mass});
  io.sequence("runs", deck.runs, [&](NatfrqDeck::Run& run) {
    io.card("run", "2I4",
            {value("last_term", run.last_term, "", "N, last term of the series, at least 5; 0 stops")
                 .between(0, greatest_last_term),
             value("iterations", run.iterations, "", "MIT, iterations allowed per root").between(1, 9999)});
    return run.last_term != 0;
  });
  io.option("MODES", deck.modes_given,
            {value("modes", deck.modes, "", "roots wanted; by default all with q up to 300")
                 .between(1, most_modes)});
}

void check_natfrq(const NatfrqDeck& deck, Faults& faults) {
  constexpr int original_room = 250;
  check_shaft(deck.shaft, "", faults);
  if (deck.runs.empty())
    faults.error("runs", "the deck has no run", "add a card with N and MIT, such as ' 200  50'");
  for (std::size_t i = 0; i < deck.runs.size(); ++i) {
    if (deck.runs[i].last_term < least_last_term) {
      faults.error(indexed("runs", i) + ".last_term", "must be at least 5, or 0 on the stop card");
    } else if (deck.runs[i].last_term > original_room) {
      faults.warning(indexed("runs", i) + ".last_term",
                     fmt::format("the original had room for only {} terms", original_room));
    }
  }
}

bool set_layout(Layout& io, DataSet& set, bool pinned) {
  io.card("counts and choices", "8I5",
          {value("stations", set.stations, "", "KZ, stations").between(51, 51),
           value("dampings", set.dampings, "", "KA, damping values used").between(1, 5),
           value("speeds", set.speeds, "", "KS, speeds").at_least(1),
           value("modes", set.modes, "", "KMODE, modes; 0 only in corrected mode").between(0, most_modes),
           value("output", set.output, "", "KCASE: 1 station tables, 2 maxima against speed").between(1, 2),
           value("loads", set.loads, "", "KPART: 1 eccentricity, 2 bow, 3 both").between(1, 3),
           value("speed_offset", set.speed_offset, "", "INS: if KS > 1, speed k is (INS + k)/IDS rad/s"),
           value("speed_divisor", set.speed_divisor, "", "IDS")});
  const auto [weight, length, tension, second_moment, modulus, mass] = items_of(set.shaft);
  io.card("the shaft", "7D10.4",
          {weight, length, tension, second_moment, mass,
           positive(value("outer_diameter", set.outer_diameter, "length", "DO")),
           not_negative(value("inner_diameter", set.inner_diameter, "length", "DI"))});
  io.card(
      "modulus, speed and fluid", "D15.4,I5,2D10.4",
      {modulus, value("proceed", set.proceed, "", "JSTOP; 0 marks the stop set, which ends with this card"),
       either_sign(value("speed", set.speed, "rad/s", "OMG, the speed if KS = 1")),
       not_negative(value("fluid_mass", set.fluid_mass, "mass/length", "RMO, displaced fluid per length"))});
  if (io.when(set.proceed != 0 && !pinned, "KMODE cards, but none with PINNED")) {
    set.mode_cards.resize(set.modes);
    io.each("mode_cards", set.mode_cards, [&](ModeCard& card, std::size_t) {
      io.card("mode", "I5,D25.18",
              {value("last_term", card.last_term, "", "N, last term of the series, from 5 to 9999"),
               either_sign(value("q", card.q, "", "QR, the root q from natfrq"))});
    });
  }
  return set.proceed != 0;
}

void bow_option(Layout& io, std::string_view keyword, std::string_view name, WhirlDeck::Bow& bow) {
  formats::Items items;
  for (std::size_t i = 0; i < bow.coefficients.size(); ++i) {
    items.push_back(either_sign(value(fmt::format("{}.c{}", name, i + 2), bow.coefficients[i], "e",
                                      "ck; the bow is the sum of ck x^k")));
  }
  io.option(keyword, bow.given, items);
}

void whirl_layout(Layout& io, WhirlDeck& deck) {
  io.allow_option_cards();
  io.flag("PINNED", "pinned", deck.pinned, "both ends pinned and constant tension (problem 3)");
  io.sequence("sets", deck.sets, [&](DataSet& set) { return set_layout(io, set, deck.pinned); });

  io.flag("EXAMPLE1", "example_1", deck.example_1, "the triangular eccentricity of problem 1; the default");
  io.flag("EXAMPLE2", "example_2", deck.example_2, "the stepped eccentricity of problem 2");
  io.options("ECC", "eccentricities", deck.eccentricities, [](WhirlDeck::Eccentricity& e) {
    return formats::Items{
        value("from", e.from, "L", "start of a linear stretch of eccentricity").between(0, 1),
        value("to", e.to, "L", "its end").between(0, 1),
        either_sign(value("u_from", e.u_from, "e", "eccentricity a at the start")),
        either_sign(value("u_to", e.u_to, "e", "a at the end")),
        either_sign(value("v_from", e.v_from, "e", "eccentricity b at the start")),
        either_sign(value("v_to", e.v_to, "e", "b at the end"))};
  });
  io.options("DISC", "discs", deck.discs, [](WhirlDeck::Disc& disc) {
    return formats::Items{
        value("at", disc.at, "L", "centre of a disc").between(0, 1),
        value("half_width", disc.half_width, "L", "half its thickness").between(1e-9, 1),
        value("mass_ratio", disc.mass_ratio, "", "lambda, mass per length here over RM").between(1e-9, 1e9),
        either_sign(value("u", disc.u, "e", "zeta, its eccentricity in plane U")),
        either_sign(value("v", disc.v, "e", "eta, in plane V"))};
  });
  bow_option(io, "BOWU", "bow_u", deck.bow_u);
  bow_option(io, "BOWV", "bow_v", deck.bow_v);
  io.option("UNIT", deck.unit_given, {positive(value("unit", deck.unit, "length", "e; by default 0.1 DO"))});
  double unused = 0;
  io.option_values(
      "DAMPING", deck.dampings, 5,
      not_negative(value("dampings", unused, "1/s", "alpha; by default 0, 0.08, 0.16, 0.32, 1.6")));
}

void check_speeds(const DataSet& set, const std::string& prefix, Faults& faults) {
  if (set.speeds == 1) {
    if (set.speed < 1e-12) faults.error(prefix + "speed", "must be positive, and at least 1e-12");
  } else if (set.speed_divisor == 0) {
    faults.error(prefix + "speed_divisor", "must not be 0 when there are several speeds");
  } else if (set.speed_at(0) <= 0 || set.speed_at(set.speeds - 1) <= 0) {
    faults.error(prefix + (set.speed_divisor < 0 ? "speed_divisor" : "speed_offset"),
                 "gives a speed (INS + k)/IDS that is not positive");
  }
}

void check_loads(const WhirlDeck& deck, Faults& faults) {
  if (deck.eccentricities.size() + deck.discs.size() > most_load_cards) {
    faults.error(deck.discs.size() > deck.eccentricities.size() ? "discs" : "eccentricities",
                 "there may be at most 5000 ECC and DISC cards");
    return;
  }
  for (std::size_t i = 0; i < deck.eccentricities.size(); ++i) {
    if (deck.eccentricities[i].to <= deck.eccentricities[i].from) {
      faults.error(indexed("eccentricities", i) + ".to", "must lie above the start of the stretch");
    }
  }
  for (std::size_t i = 0; i < deck.discs.size(); ++i) {
    const auto& disc = deck.discs[i];
    if (disc.half_width > std::min(disc.at, 1 - disc.at) + 1e-12) {
      faults.warning(indexed("discs", i) + ".half_width",
                     "makes the disc reach beyond an end of the shaft; only the part on the shaft counts");
    }
  }
  if (deck.unit_given) check_not_tiny(deck.unit, "unit", faults);
}

void check_whirl(const WhirlDeck& deck, Faults& faults) {
  if (deck.sets.empty()) {
    faults.error("sets", "the deck has no data set",
                 "JSTOP, in columns 16-20 of the third card, must not be 0");
  }
  for (std::size_t i = 0; i < deck.sets.size(); ++i) {
    const DataSet& set = deck.sets[i];
    const std::string prefix = indexed("sets", i) + ".";
    check_shaft(set.shaft, prefix, faults);
    check_speeds(set, prefix, faults);
    check_not_tiny(set.outer_diameter, prefix + "outer_diameter", faults);
    if (set.inner_diameter >= set.outer_diameter) {
      faults.error(prefix + "inner_diameter", "must be less than the outer diameter");
    }
    if (deck.pinned && set.shaft.weight != 0) {
      faults.error(prefix + "weight", "must be 0 with PINNED, where the tension is constant");
    }
    if (!deck.dampings.empty() && set.dampings > std::ssize(deck.dampings)) {
      faults.warning(prefix + "dampings",
                     fmt::format("is more than the {} on the DAMPING card, whose blank fields are read as 0",
                                 deck.dampings.size()));
    }
  }
  check_loads(deck, faults);
}

}  // namespace

double Shaft::frequency_unit() const {
  return std::sqrt(rigidity() / mass) / (length * length);
}

const formats::DeckFormat& natfrq_format() {
  static const formats::Screened<NatfrqDeck> format(natfrq_layout, check_natfrq, screen_natfrq);
  return format;
}

const formats::DeckFormat& whirl_format() {
  static const formats::Screened<WhirlDeck> format(whirl_layout, check_whirl, screen_whirl);
  return format;
}

}  // namespace rotordeck::tension
