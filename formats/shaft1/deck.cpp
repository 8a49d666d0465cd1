#include "formats/shaft1/deck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>

#include "formats/deck/usual_values.hpp"

namespace rotordeck::shaft1 {
namespace {

using formats::count;
using formats::Faults;
using formats::Item;
using formats::Layout;
using formats::value;

// Far beyond any shaft, yet close enough that no product in the analysis overflows or vanishes.
constexpr double heaviest = 1e15;
constexpr double tightest_limit = 1e-15;
constexpr double loosest_limit = 1e30;

// The last field of the cards of one group.
struct Quantity {
  const char* name;
  std::string_view unit;
  std::string_view meaning;
  double lowest;
  double highest;

  Item of(double& target) const { return value(name, target, unit, meaning).between(lowest, highest); }
};

Item position(const char* name, double& target, std::string_view meaning) {
  return value(name, target, "in", meaning).at_least(0);
}

void point_cards(Layout& io, std::string_view name, std::vector<AtPoint>& cards, std::string_view title,
                 std::string_view format, const Quantity& quantity,
                 std::string_view where = "distance from bearing A") {
  io.each(name, cards, [&](AtPoint& card, std::size_t) {
    io.card(title, format, {position("x", card.x, where), quantity.of(card.value)});
  });
}

void stretch_cards(Layout& io, std::string_view name, std::vector<OverStretch>& cards, std::string_view title,
                   const Quantity& quantity) {
  io.each(name, cards, [&](OverStretch& card, std::size_t) {
    io.card(title, "2F10.3,F10.0",
            {position("from", card.from, "where it starts"), position("to", card.to, "where it ends"),
             quantity.of(card.value)});
  });
}

void load_cards(Layout& io, Deck& deck) {
  io.card("numbers of point loads", "3I10",
          {count("weights", deck.weights, "number of point weights"),
           count("vertical_forces", deck.vertical_forces, "number of vertical forces"),
           count("horizontal_forces", deck.horizontal_forces, "number of horizontal forces")});
  point_cards(io, "weights", deck.weights, "point weight", "F10.3,F10.0",
              {"weight", "lb", "weight on the shaft, which also counts as mass", -heaviest, heaviest});
  point_cards(io, "vertical_forces", deck.vertical_forces, "vertical force", "F10.3,F10.0",
              {"force", "lb", "downward force", -heaviest, heaviest});
  point_cards(io, "horizontal_forces", deck.horizontal_forces, "horizontal force", "F10.3,F10.0",
              {"force", "lb", "horizontal force", -heaviest, heaviest});

  io.card("numbers of distributed loads", "3I10",
          {count("distributed_weights", deck.distributed_weights, "number of distributed weights"),
           count("distributed_vertical", deck.distributed_vertical, "number of distributed vertical loads"),
           count("distributed_horizontal", deck.distributed_horizontal,
                 "number of distributed horizontal loads")});
  stretch_cards(io, "distributed_weights", deck.distributed_weights, "distributed weight",
                {"load", "lb/in", "weight per length, without the shaft's own", -heaviest, heaviest});
  stretch_cards(io, "distributed_vertical", deck.distributed_vertical, "distributed vertical load",
                {"load", "lb/in", "downward load per length", -heaviest, heaviest});
  stretch_cards(io, "distributed_horizontal", deck.distributed_horizontal, "distributed horizontal load",
                {"load", "lb/in", "horizontal load per length", -heaviest, heaviest});

  io.card("number of torques", "I10", {count("torques", deck.torques, "number of torques")});
  stretch_cards(io, "torques", deck.torques, "torque",
                {"torque", "lb in", "torque carried over the stretch", -heaviest, heaviest});
}

void shape_cards(Layout& io, Deck& deck) {
  io.card("number of diameters", "I10",
          {count("diameters", deck.diameters, "number of sections, plus one for the end").at_least(2)});
  point_cards(io, "diameters", deck.diameters, "diameter", "2F10.3",
              {"diameter", "in", "starting diameter; a repeat links the section to the one before", shortest,
               longest},
              "where the section starts; the last card marks the end");

  io.card("number of stress factors", "I10",
          {count("stress_factors", deck.stress_factors, "number of stress concentration factors")});
  point_cards(io, "stress_factors", deck.stress_factors, "stress factor", "2F10.3",
              {"factor", "", "stress concentration of a keyway or groove", 1e-3, 1e7});

  io.card("number of fillets", "I10", {count("radii", deck.radii, "number of fillet radii")});
  point_cards(io, "radii", deck.radii, "fillet", "2F10.3", {"radius", "in", "fillet radius", 1e-6, longest});
}

void limit_cards(Layout& io, Deck& deck) {
  Limits& limits = deck.limits;
  const auto positive = [](Item item) { return std::move(item).between(tightest_limit, loosest_limit); };
  io.card("stress limit", "F10.0",
          {positive(value("limits.stress", limits.stress, "psi", "largest intensified combined stress"))});
  io.card("deflection limit", "F10.5",
          {positive(value("limits.deflection", limits.deflection, "in", "largest resultant deflection"))});
  io.card("slope limit", "F10.5",
          {positive(value("limits.slope", limits.slope, "rad", "largest resultant slope at a bearing"))});
  io.card("twist limit", "F10.5",
          {value("limits.twist", limits.twist, "rad", "largest twist").between(0, loosest_limit)});
  io.card("critical speed limit", "F10.0",
          {value("limits.critical_speed_rpm", limits.critical_speed_rpm, "rpm", "lowest critical speed")
               .between(0, loosest_limit)});

  io.card("number of fixed diameters", "I10",
          {count("fixed_diameters", deck.fixed_diameters, "number of sections of fixed size")});
  point_cards(io, "fixed_diameters", deck.fixed_diameters, "fixed diameter", "2F10.3",
              {"diameter", "in", "size at which the section is fixed", shortest, longest},
              "x of a diameter card");

  io.card("number of least steps", "I10", {count("least_steps", deck.least_steps, "number of least steps")});
  point_cards(io, "least_steps", deck.least_steps, "least step", "2F10.3",
              {"step", "in", "least change of diameter", 0, longest}, "x of an inner diameter card");
}

void layout(Layout& io, Deck& deck) {
  io.card("lengths", "2F10.3",
          {value("span", deck.span, "in", "distance from bearing A to bearing B").between(shortest, longest),
           value("overhang", deck.overhang, "in", "length beyond bearing B").between(0, longest)});
  load_cards(io, deck);
  shape_cards(io, deck);
  limit_cards(io, deck);
}

// ---- The cards against one another

std::string field(std::string_view list, std::size_t index, std::string_view name) {
  return fmt::format("{}[{}].{}", list, index, name);
}

bool beyond_end(const Deck& deck, double x) {
  return x > deck.length() + position_tolerance;
}

std::string beyond_end_message(const Deck& deck, double x) {
  return fmt::format("{:.10g} lies beyond the end of the shaft, which is at {:.10g}", x, deck.length());
}

void check_places(const Deck& deck, std::string_view name, const std::vector<AtPoint>& cards,
                  Faults& faults) {
  for (std::size_t i = 0; i < cards.size(); ++i) {
    if (beyond_end(deck, cards[i].x)) faults.error(field(name, i, "x"), beyond_end_message(deck, cards[i].x));
  }
}

void check_places(const Deck& deck, std::string_view name, const std::vector<OverStretch>& cards,
                  Faults& faults) {
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const OverStretch& card = cards[i];
    if (beyond_end(deck, card.from)) {
      faults.error(field(name, i, "from"), beyond_end_message(deck, card.from));
    } else if (beyond_end(deck, card.to)) {
      faults.error(field(name, i, "to"), beyond_end_message(deck, card.to));
    } else if (card.to < card.from) {
      faults.warning(
          field(name, i, "to"),
          fmt::format("the stretch ends at {:.10g}, before its start at {:.10g}; as in the original, "
                      "it carries {:.10g}, not {:.10g}",
                      card.to, card.from, 0 - card.value, card.value),
          "exchange the two positions to keep the sign");
    }
  }
}

// A negative card may take a bore out of a rotor, or buoyancy off a shaft, but it is more often a slip.
template <class Card>
void check_weights(std::string_view name, const std::vector<Card>& cards, std::string_view quantity,
                   Faults& faults) {
  for (std::size_t i = 0; i < cards.size(); ++i) {
    if (cards[i].value >= 0) continue;
    faults.warning(field(name, i, quantity),
                   "a negative weight takes mass away, which raises the critical speed",
                   "give an upward load as a vertical force");
  }
}

// False if the cards are so far wrong that nothing can refer to them.
bool check_diameters(const Deck& deck, Faults& faults) {
  const std::vector<AtPoint>& cards = deck.diameters;
  const auto fault = [&](std::size_t i, std::string message) {
    faults.error(field("diameters", i, "x"), std::move(message));
    return false;
  };
  if (cards.front().x != 0) return fault(0, "the first diameter card must be at 0, where the shaft starts");
  for (std::size_t i = 1; i < cards.size(); ++i) {
    if (beyond_end(deck, cards[i].x)) return fault(i, beyond_end_message(deck, cards[i].x));
    if (cards[i].x <= cards[i - 1].x) {
      return fault(i, fmt::format("diameter cards must run in increasing x, and the one before is at {:.10g}",
                                  cards[i - 1].x));
    }
    const bool at_end = cards[i].x >= deck.length() - position_tolerance;
    const bool last = i + 1 == cards.size();
    if (at_end && !last) return fault(i, "only the last diameter card may be at the end of the shaft");
    if (last && !at_end) {
      return fault(
          i,
          fmt::format("the last diameter card must mark the end of the shaft, at span + overhang = {:.10g}",
                      deck.length()));
    }
  }
  return true;
}

void check_fixed_diameters(const Deck& deck, Faults& faults) {
  std::vector<bool> named(deck.diameters.size());
  for (std::size_t i = 0; i < deck.fixed_diameters.size(); ++i) {
    const double x = deck.fixed_diameters[i].x;
    const auto card = deck.diameter_card_at(x);
    if (!card) {
      faults.error(field("fixed_diameters", i, "x"), fmt::format("no diameter card is at {:.10g}", x),
                   "the original ignored such a card, and searched the section that it was meant to fix");
    } else if (*card + 1 == deck.diameters.size()) {
      faults.warning(field("fixed_diameters", i, "x"),
                     "no section starts at the end of the shaft, so this fixes nothing",
                     "give the x at which the last section starts");
    } else if (named[*card]) {
      faults.error(field("fixed_diameters", i, "x"),
                   fmt::format("the section at {:.10g} is already fixed", x));
    } else {
      named[*card] = true;
    }
  }
}

void check_least_steps(const Deck& deck, Faults& faults) {
  for (std::size_t i = 0; i < deck.least_steps.size(); ++i) {
    const double x = deck.least_steps[i].x;
    const auto card = deck.diameter_card_at(x);
    if (!card) {
      faults.error(field("least_steps", i, "x"), fmt::format("no diameter card is at {:.10g}", x));
    } else if (*card == 0 || *card + 1 == deck.diameters.size()) {
      faults.error(field("least_steps", i, "x"), "there is no step at an end of the shaft");
    }
  }
}

void check(const Deck& deck, Faults& faults) {
  if (deck.overhang > 0 && deck.overhang < shortest) {
    faults.error("overhang", fmt::format("an overhang must be 0 or at least {}", shortest));
  }
  check_places(deck, "weights", deck.weights, faults);
  check_places(deck, "vertical_forces", deck.vertical_forces, faults);
  check_places(deck, "horizontal_forces", deck.horizontal_forces, faults);
  check_places(deck, "distributed_weights", deck.distributed_weights, faults);
  check_places(deck, "distributed_vertical", deck.distributed_vertical, faults);
  check_places(deck, "distributed_horizontal", deck.distributed_horizontal, faults);
  check_places(deck, "torques", deck.torques, faults);
  check_weights("weights", deck.weights, "weight", faults);
  check_weights("distributed_weights", deck.distributed_weights, "load", faults);
  const bool sections_known = check_diameters(deck, faults);
  check_places(deck, "stress_factors", deck.stress_factors, faults);
  check_places(deck, "radii", deck.radii, faults);

  const auto twists = [](const OverStretch& card) { return card.value != 0; };
  if (deck.limits.twist < tightest_limit && std::any_of(deck.torques.begin(), deck.torques.end(), twists)) {
    faults.error("limits.twist",
                 fmt::format("must be at least {} for a shaft that carries torque", tightest_limit));
  }
  if (!sections_known) return;
  check_fixed_diameters(deck, faults);
  check_least_steps(deck, faults);
}

}  // namespace

std::optional<std::size_t> Deck::diameter_card_at(double x) const {
  auto card =
      std::partition_point(diameters.begin(), diameters.end(), [x](const AtPoint& c) { return c.x < x; });
  if (card != diameters.begin() && (card == diameters.end() || x - (card - 1)->x < card->x - x)) --card;
  if (card == diameters.end() || std::abs(card->x - x) > position_tolerance) return std::nullopt;
  return card - diameters.begin();
}

const formats::DeckFormat& deck_format() {
  static const formats::Screened<Deck> format(layout, check, screen);
  return format;
}

}  // namespace rotordeck::shaft1
