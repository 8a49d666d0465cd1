// Decks for the unit tests and the benchmark.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>

#include "formats/shaft1/deck.hpp"

namespace rotordeck::shaft1::examples {

// A plain bar of one free diameter, with no load and limits that it cannot reach.
inline Deck bar(double span, double overhang, double diameter) {
  return {.span = span,
          .overhang = overhang,
          .diameters = {{0, diameter}, {span + overhang, diameter}},
          .limits = {1e9, 1e3, 1e3, 1e3, 0}};
}

// A long stepped shaft between fixed journals, with loads of every kind spread evenly along it.
inline Deck line_shaft(int sections, int loads) {
  Deck deck{.span = 200, .limits = {9000, 0.06, 0.0015, 0.01, 600}};
  for (int i = 0; i < sections; ++i) {
    const double x = deck.span * i / sections;
    deck.diameters.push_back({x, 14 + 4 * std::sin(3.0 * i / sections) + 0.1 * (i % 2)});
    if (i > 0) deck.radii.push_back({x, 1});
  }
  deck.fixed_diameters = {deck.diameters.front(), deck.diameters.back()};
  deck.diameters.push_back({deck.span, deck.diameters.back().value});
  for (int i = 0; i < loads; ++i) {
    auto& cards = i % 3 == 0 ? deck.weights : i % 3 == 1 ? deck.vertical_forces : deck.horizontal_forces;
    cards.push_back({deck.span * (i + 0.37) / loads, 30000.0 / loads});
  }
  deck.torques = {{20, 180, 400000}};
  return deck;
}

// A shaft of ordinary proportions with something of every card group. Its start may be infeasible.
inline Deck random_deck(unsigned seed, int sections) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return low + (high - low) * random() / std::mt19937::max();
  };
  const auto chance = [&](double probability) { return between(0, 1) < probability; };

  Deck deck{.span = std::round(between(40, 80)), .overhang = chance(0.6) ? std::round(between(8, 25)) : 0};
  const auto place = [&] { return std::round(between(1, deck.length()) * 8) / 8; };
  const auto stretch = [&](double value) {
    const auto [from, to] = std::minmax({place(), place()});
    return OverStretch{from, to, value};
  };
  for (int i = 0; i < 2; ++i) {
    deck.weights.push_back({place(), between(50, 800)});
    deck.vertical_forces.push_back({place(), between(-2000, 3000)});
    deck.horizontal_forces.push_back({place(), between(-2000, 2000)});
    deck.torques.push_back(stretch(between(-20000, 40000)));
  }
  deck.distributed_weights = {stretch(between(0, 30))};
  deck.distributed_vertical = {stretch(between(-50, 100))};
  deck.distributed_horizontal = {stretch(between(-100, 100))};
  deck.stress_factors = {{place(), between(1.2, 2)}};

  for (int i = 0; i < sections; ++i) {
    const double x = i == 0 ? 0 : deck.length() * (i + between(-0.4, 0.4)) / sections;
    deck.diameters.push_back({x, between(3, 7)});
    if (i == 0 || chance(0.1)) deck.fixed_diameters.push_back({x, between(3.5, 5)});
    if (i > 0 && chance(0.85)) deck.radii.push_back({x, between(0.05, 0.5)});
    if (i > 0 && chance(0.2)) deck.least_steps.push_back({x, between(0.1, 0.5)});
    if (i > 0 && chance(0.1)) deck.stress_factors.push_back({x, between(1.2, 2)});
  }
  deck.diameters.push_back({deck.length(), deck.diameters.back().value});
  const auto often_loose = [&](double low, double high) {
    return between(low, high) * (chance(0.4) ? 10 : 1);
  };
  deck.limits = {between(6000, 14000), often_loose(0.02, 0.08), often_loose(0.001, 0.004),
                 often_loose(0.002, 0.01), between(0, 2500)};
  return deck;
}

}  // namespace rotordeck::shaft1::examples
