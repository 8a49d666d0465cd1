#include "myklestad/analysis.hpp"

#include <utility>

#include "formats/units.hpp"

namespace rotordeck::myklestad {
namespace {

constexpr double original_gravity = 386;  // in/s^2
constexpr double inches_per_foot = 12;    // a slug is 1 lb s^2/ft

// Typed units per consistent unit of mass: the original's G.
double mass_divisor(const Deck& deck, Mode mode) {
  if (deck.units == Deck::si) return deck.kind == Deck::weights ? units::standard_gravity : 1;
  const bool corrected = mode == Mode::corrected;
  if (deck.kind == Deck::weights)
    return corrected ? units::gravity_in_inches : original_gravity;  // gravity-386
  return corrected ? inches_per_foot : 1;                            // slug-inch-units
}

numerics::ChainEnd drawn_left_end(int ends) {
  if (ends == Deck::fixed_fixed) return numerics::ChainEnd::clamped;
  return ends == Deck::free_fixed ? numerics::ChainEnd::free : numerics::ChainEnd::pinned;
}

}  // namespace

Model make_model(const Deck& deck, Mode mode) {
  const double divisor = mass_divisor(deck, mode);
  Model model{.modulus = deck.modulus, .density = deck.density / divisor};
  for (const auto& section : deck.sections) model.sections.push_back({section.length, section.diameter});
  for (const auto& station : deck.stations) {
    model.stations.push_back({.disc_mass = station.disc / divisor,
                              .stiffness = station.stiffness,
                              .rotational_stiffness = station.rotational_stiffness});
  }
  return lumped(std::move(model));
}

Analysis analyse(const Deck& deck, Mode mode) {
  Analysis analysis{deck, mode, make_model(deck, mode)};
  if (mode == Mode::corrected) {
    analysis.speeds = exact_modes(analysis.model, deck.count);
    return analysis;
  }
  analysis.search = newton_search(analysis.model, deck.count);
  for (const double root : analysis.search.roots) {
    analysis.speeds.push_back({root});
    if (deck.ends == Deck::not_given) continue;
    analysis.speeds.back().shape = drawn_shape(analysis.model, root, drawn_left_end(deck.ends));
  }
  return analysis;
}

}  // namespace rotordeck::myklestad
