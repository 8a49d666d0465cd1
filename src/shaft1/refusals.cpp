#include <fmt/core.h>

#include <string>
#include <utility>

#include "shaft1/defects.hpp"

namespace rotordeck::shaft1 {
namespace {

[[noreturn]] void refuse(std::string field, std::string_view id, std::string_view cause) {
  throw FieldError(std::move(field), fmt::format("{} [{}]; --mode corrected runs this deck", cause, id));
}

std::string diameter_field(std::size_t card) {
  return fmt::format("diameters[{}].diameter", card);
}

// Calls `visit(list, index, name, x)` for every position on the cards of groups 3 to 9, in deck order.
template <class Visit>
void for_each_position(const Deck& deck, Visit visit) {
  const auto points = [&](std::string_view list, const std::vector<AtPoint>& cards) {
    for (std::size_t i = 0; i < cards.size(); ++i) visit(list, i, "x", cards[i].x);
  };
  const auto stretches = [&](std::string_view list, const std::vector<OverStretch>& cards) {
    for (std::size_t i = 0; i < cards.size(); ++i) {
      visit(list, i, "from", cards[i].from);
      visit(list, i, "to", cards[i].to);
    }
  };
  points("weights", deck.weights);
  points("vertical_forces", deck.vertical_forces);
  points("horizontal_forces", deck.horizontal_forces);
  stretches("distributed_weights", deck.distributed_weights);
  stretches("distributed_vertical", deck.distributed_vertical);
  stretches("distributed_horizontal", deck.distributed_horizontal);
  stretches("torques", deck.torques);
  points("diameters", deck.diameters);
  points("stress_factors", deck.stress_factors);
  points("radii", deck.radii);
}

// The field of the first card at bearing B whose list is `wanted`, or of any list if that is empty.
std::string field_at_bearing(const Deck& deck, std::string_view wanted = {}) {
  std::string field;
  for_each_position(deck, [&](std::string_view list, std::size_t index, std::string_view name, double x) {
    if (x == deck.span && field.empty() && (wanted.empty() || list == wanted)) {
      field = fmt::format("{}[{}].{}", list, index, name);
    }
  });
  return field;
}

void refuse_at_bearing(const Deck& deck, const Shaft& shaft) {
  if (deck.overhang > 0 && field_at_bearing(deck).empty()) {
    refuse("span", "no-station-at-bearing",
           "no card is at bearing B, so the original never found that bearing");
  }
  for (std::size_t i = 0; i + 1 < shaft.rows.size(); ++i) {
    const Row& row = shaft.rows[i];
    if (row.x != deck.span || row.kind != RowKind::left) continue;
    const Row& right = shaft.rows[i + 1];
    const bool steps =
        shaft.sections[row.section].card_diameter != shaft.sections[right.section].card_diameter;
    if (!steps && row.torque == right.torque) continue;
    refuse(field_at_bearing(deck, steps ? "diameters" : "torques"), "step-at-bearing",
           fmt::format("the {} changes at bearing B, where the original then divided zero by zero",
                       steps ? "diameter" : "torque"));
  }
  const std::size_t last = deck.diameters.size() - 1;
  if (deck.diameters[last].value != deck.diameters[last - 1].value) {
    refuse(diameter_field(last), "step-at-bearing",
           "the last card does not repeat the diameter before it, so the original divided zero by zero");
  }
}

void refuse_first_card_at_origin(const Deck& deck) {
  bool first = true;
  for_each_position(deck, [&](std::string_view list, std::size_t index, std::string_view name, double x) {
    if (std::exchange(first, false) && x == 0) {
      refuse(fmt::format("{}[{}].{}", list, index, name), "first-card-at-origin",
             "the first position in the deck is 0, which the original took for the shaft's length");
    }
  });
}

}  // namespace

std::optional<std::size_t> free_after_linked(const Shaft& shaft) {
  bool linked = false;
  for (std::size_t i = 0; i < shaft.sections.size(); ++i) {
    if (linked && shaft.sections[i].sizing == Sizing::free) return i;
    linked = linked || shaft.sections[i].sizing == Sizing::linked;
  }
  return std::nullopt;
}

void refuse_if_original_failed(const Deck& deck, const Shaft& shaft, bool searching) {
  refuse_first_card_at_origin(deck);
  refuse_at_bearing(deck, shaft);
  if (deck.fixed_diameters.empty()) {
    refuse("fixed_diameters", "no-fixed-diameter",
           "no diameter is fixed, so the original swallowed the next card");
  }
  const std::vector<Section>& sections = shaft.sections;
  for (std::size_t i = 1; i < sections.size(); ++i) {
    if (sections[i].sizing != Sizing::fixed || sections[i].card_diameter != sections[i - 1].card_diameter)
      continue;
    refuse(diameter_field(i), "fixed-and-linked",
           "this fixed section repeats the diameter before it, so the original counted one free diameter too "
           "few");
  }
  if (const auto section = free_after_linked(shaft); section && searching) {
    refuse(diameter_field(*section), "linked-diameter-index",
           "this free section follows a linked one, so the original's search read the wrong variable for it");
  }
}

}  // namespace rotordeck::shaft1
