// What is legal on SHAFT1's cards, but more likely a slip than a shaft. A number typed without its point is
// read a thousand times too small, or a hundred thousand times on the cards of three limits.
#include "formats/deck/usual_values.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/shaft1/deck.hpp"

namespace rotordeck::shaft1 {
namespace {

using formats::Faults;
using formats::indexed;
using formats::Usual;

constexpr double finest_detail = 0.005;  // in; of a fillet or a step

// Every position that has lost its point falls within the first thousandth of the shaft. So may the first
// card of a long list, with good reason.
template <class Card>
void screen_positions(const Deck& deck, std::string_view list, const std::vector<Card>& cards,
                      std::string_view name, double Card::*x, Faults& faults) {
  constexpr std::size_t long_list = 100;
  if (cards.size() >= long_list) return;
  const double least = (deck.length() + position_tolerance) / 1000;
  warn_if_unusual(faults, list, cards, name, x, {"a distance from bearing A", least, 2 * longest, "in"});
}

void screen_points(const Deck& deck, std::string_view list, const std::vector<AtPoint>& cards,
                   std::string_view name, const Usual& usual, Faults& faults) {
  screen_positions(deck, list, cards, "x", &AtPoint::x, faults);
  warn_if_unusual(faults, list, cards, name, &AtPoint::value, usual);
}

void screen_stretches(const Deck& deck, std::string_view list, const std::vector<OverStretch>& cards,
                      std::string_view name, const Usual& usual, Faults& faults) {
  screen_positions(deck, list, cards, "from", &OverStretch::from, faults);
  screen_positions(deck, list, cards, "to", &OverStretch::to, faults);
  warn_if_unusual(faults, list, cards, name, &OverStretch::value, usual);
  for (std::size_t i = 0; i < cards.size(); ++i) {
    if (cards[i].from == cards[i].to && cards[i].value != 0)
      faults.warning(indexed(list, i) + ".to", "the stretch has no length, so it carries nothing");
  }
}

void screen_loads(const Deck& deck, Faults& faults) {
  const Usual force{"a load on a shaft", 0, 1e7, "lb"};
  const Usual spread{"a distributed load", 0, 1e5, "lb/in"};
  screen_points(deck, "weights", deck.weights, "weight", force, faults);
  screen_points(deck, "vertical_forces", deck.vertical_forces, "force", force, faults);
  screen_points(deck, "horizontal_forces", deck.horizontal_forces, "force", force, faults);
  screen_stretches(deck, "distributed_weights", deck.distributed_weights, "load", spread, faults);
  screen_stretches(deck, "distributed_vertical", deck.distributed_vertical, "load", spread, faults);
  screen_stretches(deck, "distributed_horizontal", deck.distributed_horizontal, "load", spread, faults);
  screen_stretches(deck, "torques", deck.torques, "torque", {"a torque", 0, 5e8, "lb in"}, faults);
}

void screen_shape(const Deck& deck, Faults& faults) {
  const double length = deck.length();
  warn_if_unusual(faults, "span", deck.span, {"a span", 0.5, 2400, "in"});
  warn_if_unusual(faults, "overhang", deck.overhang,
                  {"the overhang of such a span", deck.span / 500, 10 * deck.span, "in"});
  const Usual diameter{"the diameter of a shaft of this length", length / 500, std::min(length, 200.0), "in"};
  screen_points(deck, "diameters", deck.diameters, "diameter", diameter, faults);
  screen_points(deck, "fixed_diameters", deck.fixed_diameters, "diameter", diameter, faults);
  screen_points(deck, "stress_factors", deck.stress_factors, "factor",
                {"a stress concentration factor", 1, 10}, faults);
  screen_points(deck, "radii", deck.radii, "radius", {"a fillet radius", finest_detail, length / 4, "in"},
                faults);
  screen_points(deck, "least_steps", deck.least_steps, "step",
                {"a step of the diameter", finest_detail, length / 4, "in"}, faults);
  for (std::size_t i = 0; i < deck.radii.size(); ++i) {
    const auto card = deck.diameter_card_at(deck.radii[i].x);
    if (card && deck.diameters[*card].x == deck.radii[i].x) continue;
    faults.warning(
        indexed("radii", i) + ".x",
        fmt::format("no diameter card is at {:.10g}, so this radius belongs to no step", deck.radii[i].x));
  }
}

// The upper ends are the strength of the best steels, and the reach of the theory of small deflections.
void screen_limits(const Deck& deck, Faults& faults) {
  const Limits& limits = deck.limits;
  warn_if_unusual(faults, "limits.stress", limits.stress, {"an allowable stress in steel", 500, 3e5, "psi"});
  warn_if_unusual(
      faults, "limits.deflection", limits.deflection,
      {"a limit on the deflection of this shaft", 2e-6 * deck.length(), deck.length() / 10, "in"});
  warn_if_unusual(faults, "limits.slope", limits.slope, {"a limit on the slope", 2e-5, 0.2, "rad"});
  if (!deck.torques.empty())
    warn_if_unusual(faults, "limits.twist", limits.twist, {"a limit on the twist", 2e-5, 1, "rad"});
  warn_if_unusual(faults, "limits.critical_speed_rpm", limits.critical_speed_rpm,
                  {"a critical speed", 0, 3e5, "rpm"});
}

}  // namespace

void screen(const Deck& deck, Faults& faults) {
  screen_shape(deck, faults);
  screen_loads(deck, faults);
  screen_limits(deck, faults);
}

}  // namespace rotordeck::shaft1
