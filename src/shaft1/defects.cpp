#include "shaft1/defects.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "formats/errors.hpp"

namespace rotordeck::shaft1 {
namespace {

[[noreturn]] void refuse(std::string field, std::string_view id, std::string_view cause) {
  throw FieldError(std::move(field), fmt::format("{} [{}]; --mode corrected runs this deck", cause, id));
}

std::string diameter_field(std::size_t card) {
  return fmt::format("diameters[{}].diameter", card);
}

// The field of the first position on the cards of groups 3 to 9 that is at `place` and in the list `wanted`.
// Either may be left open. Empty if there is none.
std::string first_position(const Deck& deck, std::optional<double> place, std::string_view wanted = {}) {
  std::string field;
  const auto visit = [&](std::string_view list, std::size_t index, std::string_view name, double x) {
    if (field.empty() && x == place.value_or(x) && (wanted.empty() || list == wanted))
      field = fmt::format("{}[{}].{}", list, index, name);
  };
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
  return field;
}

void check_bearing_b(const Deck& deck, const Shaft& shaft) {
  if (deck.overhang > 0 && first_position(deck, deck.span).empty()) {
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
    refuse(first_position(deck, deck.span, steps ? "diameters" : "torques"), "step-at-bearing",
           fmt::format("the {} changes at bearing B, where the original then divided zero by zero",
                       steps ? "diameter" : "torque"));
  }
  const std::size_t last = deck.diameters.size() - 1;
  if (deck.diameters[last].value != deck.diameters[last - 1].value) {
    refuse(diameter_field(last), "step-at-bearing",
           "the last card does not repeat the diameter before it, so the original divided zero by zero");
  }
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

std::vector<double> equal_fixed_neighbours(const Shaft& shaft) {
  const std::vector<Section>& sections = shaft.sections;
  const std::vector<double> diameters = shaft.diameters(shaft.free_start());
  std::vector<double> places;
  for (std::size_t i = 1; i < sections.size(); ++i) {
    if (sections[i].sizing == Sizing::fixed && !sections[i - 1].moves() && diameters[i] == diameters[i - 1])
      places.push_back(sections[i].from);
  }
  return places;
}

void check_original_can_run(const Deck& deck, const Shaft& shaft, bool searching) {
  if (const std::string first = first_position(deck, std::nullopt); first == first_position(deck, 0.0)) {
    refuse(first, "first-card-at-origin",
           "the first position in the deck is 0, which the original took for the shaft's length");
  }
  check_bearing_b(deck, shaft);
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
