#include "geared/force_in_time.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geared/sidebands.hpp"

namespace rotordeck::geared {
namespace {

constexpr double faintest_component = 1e-5;  // of the largest: fainter ones are left out
constexpr double clear_component = 1e-2;     // the instants resolve those above this
constexpr double instants_per_cycle = 16;
constexpr std::size_t teeth_followed = 400;  // several turns of most gears
constexpr double most_sums = 2e7;            // groups times instants times teeth

// The force of one group at the middles of even intervals of the first tooth, as complex numbers. A tooth
// later, all of them have turned by the same angle.
std::vector<Phasor> over_first_tooth(const Sidebands& group, std::span<const ForceComponent> components,
                                     double tooth_passing, std::span<const double> stiffnesses) {
  std::vector<Phasor> forces(stiffnesses.size());
  for (const Sidebands::Member& member : group.members) {
    const auto& [omega, force, approach] = components[member.index];
    const double angle = 2 * std::numbers::pi * omega / tooth_passing / static_cast<double>(forces.size());
    const Phasor step = std::polar(1.0, angle);
    Phasor turn = std::polar(1.0, angle / 2);
    for (std::size_t i = 0; i < forces.size(); ++i, turn *= step) {
      const Phasor now = (force + stiffnesses[i] * approach) * turn;
      forces[i] += member.negative ? std::conj(now) : now;
    }
  }
  return forces;
}

}  // namespace

ForceRange range_in_time(std::span<const ForceComponent> components, double tooth_passing,
                         const SteppingStiffness* stiffness) {
  const double typical = stiffness == nullptr ? 0 : stiffness->at(0, 0);
  const auto size_of = [&](const ForceComponent& c) { return std::abs(c.force + typical * c.approach); };
  double largest = 0;
  for (const ForceComponent& component : components) largest = std::max(largest, size_of(component));
  std::vector<ForceComponent> kept;
  std::vector<double> omegas;
  double fastest = 0;
  for (const ForceComponent& component : components) {
    if (size_of(component) <= faintest_component * largest) continue;
    kept.push_back(component);
    omegas.push_back(component.omega);
    if (size_of(component) > clear_component * largest) fastest = std::max(fastest, component.omega);
  }
  if (kept.empty()) return {};

  const double instants = std::clamp(std::ceil(instants_per_cycle * fastest / tooth_passing), 256.0, 16384.0);
  std::vector<double> stiffnesses(static_cast<std::size_t>(instants));
  for (std::size_t i = 0; stiffness != nullptr && i < stiffnesses.size(); ++i) {
    const double fraction = (static_cast<double>(i) + 0.5) / instants;
    stiffnesses[i] = stiffness->at(fraction, fraction);
  }
  const std::vector<Sidebands> groups = sidebands_of(omegas, tooth_passing);
  std::vector<std::vector<Phasor>> courses;
  courses.reserve(groups.size());
  for (const Sidebands& group : groups)
    courses.push_back(over_first_tooth(group, kept, tooth_passing, stiffnesses));

  const auto affordable = static_cast<std::size_t>(most_sums / instants) / groups.size();
  const std::size_t teeth =
      groups.back().base == 0 ? 1 : std::clamp<std::size_t>(affordable, 1, teeth_followed);
  const double sense = (components[0].force + typical * components[0].approach).real() < 0 ? -1 : 1;
  constexpr double infinity = std::numeric_limits<double>::infinity();
  ForceRange range = {.least = infinity, .greatest = -infinity};
  for (std::size_t tooth = 0; tooth < teeth; ++tooth) {
    std::vector<double> forces(stiffnesses.size());
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const double angle = 2 * std::numbers::pi * groups[g].base / tooth_passing * static_cast<double>(tooth);
      const Phasor turn = sense * std::polar(1.0, angle);
      for (std::size_t i = 0; i < forces.size(); ++i)
        forces[i] += turn.real() * courses[g][i].real() - turn.imag() * courses[g][i].imag();
    }
    const auto [least, greatest] = std::minmax_element(forces.begin(), forces.end());
    range = {.least = std::min(range.least, *least), .greatest = std::max(range.greatest, *greatest)};
  }
  return range;
}

}  // namespace rotordeck::geared
