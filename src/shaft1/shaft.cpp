#include "shaft1/shaft.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::shaft1 {
namespace {

// Both ends, bearing B and every place that a card names, in order.
class Stations {
 public:
  explicit Stations(const Deck& deck) : length_(deck.length()), x_{0, deck.span, length_} {
    for (const auto* cards : {&deck.weights, &deck.vertical_forces, &deck.horizontal_forces, &deck.diameters,
                              &deck.stress_factors, &deck.radii}) {
      for (const AtPoint& card : *cards) x_.push_back(snapped_to_end(card.x));
    }
    for (const auto* cards : {&deck.distributed_weights, &deck.distributed_vertical,
                              &deck.distributed_horizontal, &deck.torques}) {
      for (const OverStretch& card : *cards)
        x_.insert(x_.end(), {snapped_to_end(card.from), snapped_to_end(card.to)});
    }
    std::sort(x_.begin(), x_.end());
    x_.erase(std::unique(x_.begin(), x_.end()), x_.end());
  }

  std::size_t size() const { return x_.size(); }
  double x(std::size_t station) const { return x_[station]; }

  std::vector<double> sum_at_each(const std::vector<AtPoint>& cards) const {
    std::vector<double> sums(size());
    for (const AtPoint& card : cards) sums[index(card.x)] += card.value;
    return sums;
  }

  std::vector<double> last_at_each(const std::vector<AtPoint>& cards, double otherwise) const {
    std::vector<double> values(size(), otherwise);
    for (const AtPoint& card : cards) values[index(card.x)] = card.value;
    return values;
  }

  // The sum of the cards to the right of each station; at the last, to its left. Rows are doubled and lumps
  // formed by exact comparison, so what cancels but for round-off is made to cancel exactly.
  std::vector<double> sum_beside_each(const std::vector<OverStretch>& cards) const {
    constexpr double round_off = 1e-13;
    std::vector<double> sums(size());
    double largest = 0;
    for (const OverStretch& card : cards) {
      sums[index(card.from)] += card.value;
      sums[index(card.to)] -= card.value;
      largest = std::max(largest, std::abs(card.value));
    }
    double running = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      if (i + 1 < size() && std::abs(sums[i]) > round_off * largest) running += sums[i];
      if (std::abs(running) <= round_off * largest) running = 0;
      sums[i] = running;
    }
    return sums;
  }

 private:
  double snapped_to_end(double x) const { return x >= length_ - position_tolerance ? length_ : x; }
  std::size_t index(double x) const {
    return std::lower_bound(x_.begin(), x_.end(), snapped_to_end(x)) - x_.begin();
  }

  double length_;
  std::vector<double> x_;
};

std::vector<Section> make_sections(const Deck& deck) {
  const std::vector<AtPoint>& cards = deck.diameters;
  std::vector<Section> sections;
  sections.reserve(cards.size() - 1);
  for (std::size_t i = 0; i + 1 < cards.size(); ++i) {
    const bool repeats = i > 0 && cards[i].value == cards[i - 1].value;
    sections.push_back({.from = cards[i].x,
                        .to = cards[i + 1].x,
                        .card_diameter = cards[i].value,
                        .sizing = repeats ? Sizing::linked : Sizing::free});
  }
  sections.back().to = deck.length();
  for (const AtPoint& fixed : deck.fixed_diameters) {
    const std::size_t card = deck.diameter_card_at(fixed.x).value_or(sections.size());
    if (card == sections.size()) continue;
    sections[card].sizing = Sizing::fixed;
    sections[card].fixed_diameter = fixed.value;
  }
  return sections;
}

std::vector<Row> make_rows(const Deck& deck, const std::vector<Section>& sections) {
  const Stations stations(deck);
  const auto weight = stations.sum_at_each(deck.weights);
  const auto vertical = stations.sum_at_each(deck.vertical_forces);
  const auto horizontal = stations.sum_at_each(deck.horizontal_forces);
  const auto spread_weight = stations.sum_beside_each(deck.distributed_weights);
  const auto spread_vertical = stations.sum_beside_each(deck.distributed_vertical);
  const auto spread_horizontal = stations.sum_beside_each(deck.distributed_horizontal);
  const auto torque = stations.sum_beside_each(deck.torques);
  const auto factor = stations.last_at_each(deck.stress_factors, 1);
  const auto radius = stations.last_at_each(deck.radii, 0);

  std::vector<Row> rows;
  rows.reserve(stations.size() + sections.size());
  std::size_t section = 0;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    const double x = stations.x(i);
    const bool new_section = section + 1 < sections.size() && sections[section + 1].from == x;
    if (new_section) ++section;
    Row row{.x = x,
            .section = section,
            .torque = torque[i],
            .point = {weight[i], vertical[i], horizontal[i]},
            .distributed = {spread_weight[i], spread_vertical[i], spread_horizontal[i]},
            .factor = factor[i],
            .radius = radius[i]};
    // A fixed section whose card shows no step may still have one, and a concentration there needs both rows.
    const bool concentrated = row.radius > 0 || row.factor != 1;
    const bool step =
        new_section && (sections[section].card_diameter != sections[section - 1].card_diameter ||
                        (sections[section].sizing == Sizing::fixed && concentrated));
    if (step || (i > 0 && torque[i] != torque[i - 1])) {
      const Row before = rows.back();
      rows.push_back({.x = x,
                      .kind = RowKind::left,
                      .section = before.section,
                      .torque = before.torque,
                      .distributed = before.distributed,
                      .factor = row.factor,
                      .radius = row.radius});
      row.kind = RowKind::right;
      row.radius = 0;
    }
    rows.push_back(row);
  }
  rows.back().distributed.weight = 0;
  return rows;
}

std::vector<LeastStep> make_least_steps(const Deck& deck, std::span<const double> start) {
  std::vector<LeastStep> steps;
  steps.reserve(deck.least_steps.size());
  for (const AtPoint& card : deck.least_steps) {
    LeastStep step{deck.diameter_card_at(card.x).value_or(1), card.value};
    if (step.rise(start) < 0) step.direction = -1;
    steps.push_back(step);
  }
  std::stable_sort(steps.begin(), steps.end(),
                   [](const LeastStep& a, const LeastStep& b) { return a.section < b.section; });
  return steps;
}

}  // namespace

std::vector<double> Shaft::free_start() const {
  std::vector<double> start;
  start.reserve(free_sections.size());
  for (const std::size_t section : free_sections) start.push_back(sections[section].card_diameter);
  return start;
}

std::vector<double> Shaft::diameters(std::span<const double> free) const {
  std::vector<double> all(sections.size());
  fill_diameters(free, all);
  return all;
}

void Shaft::fill_diameters(std::span<const double> free, std::span<double> diameters) const {
  std::size_t next = 0;
  double diameter = 0;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    if (sections[i].sizing == Sizing::free) diameter = free[next++];
    if (sections[i].sizing == Sizing::fixed) diameter = sections[i].fixed_diameter;
    diameters[i] = diameter;
  }
}

double Shaft::weight(std::span<const double> diameters, const Constants& constants) const {
  double sum = 0;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    sum += constants.weight_per_length(diameters[i]) * (sections[i].to - sections[i].from);
  }
  return sum;
}

Shaft make_shaft(const Deck& deck) {
  Shaft shaft{.span = deck.span, .sections = make_sections(deck), .limits = deck.limits};
  for (std::size_t i = 0; i < shaft.sections.size(); ++i) {
    Section& section = shaft.sections[i];
    if (section.sizing == Sizing::linked) section.free_index = shaft.sections[i - 1].free_index;
    if (section.sizing != Sizing::free) continue;
    section.free_index = shaft.free_sections.size();
    shaft.free_sections.push_back(i);
  }
  shaft.rows = make_rows(deck, shaft.sections);
  shaft.least_steps = make_least_steps(deck, shaft.diameters(shaft.free_start()));
  return shaft;
}

}  // namespace rotordeck::shaft1
