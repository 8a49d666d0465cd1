#include "rotor/solvers/stability.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "formats/errors.hpp"
#include "numerics/parallel.hpp"
#include "rotor/elements/bearing.hpp"
#include "rotor/solvers/crossings.hpp"
#include "rotor/solvers/dynamic_stiffness.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int survey_intervals = 4;             // besides those between the tables' rows
constexpr std::size_t most_survey_speeds = 24;  // longer tables are thinned
// A divergence slower than this share of the lowest frequency is taken for rigid-body motion.
constexpr double slowest_divergence = 1e-4;

bool is_compressed(const Span& span) {
  return span.springs[0][0] < 0;
}

// Visits every row of every table, and every pedestal's mount.
template <class Visit>
void for_each_row(const System& system, const Visit& visit) {
  for (const Support& support : system.supports) {
    for (const Coefficients& row : support.bearing.table) visit(row);
    if (support.bearing.pedestal) visit(support.bearing.pedestal->mount);
  }
}

bool may_buckle(const System& system) {
  bool pushes = false;
  for_each_row(system, [&](const Coefficients& row) { pushes = pushes || !is_semidefinite(row.stiffness); });
  return pushes || std::ranges::any_of(system.spans, is_compressed);
}

// By Sylvester's law of inertia, K + s^2 M is definite only if every pivot of its factorisation is.
bool buckles_at(const System& system, double speed) {
  System elastic = system;
  elastic.span_damping.clear();
  for (Support& support : elastic.supports) {
    Bearing& bearing = support.bearing;
    bearing.table = {restoring_part(bearing.at(speed))};
    bearing.speeds.clear();
    if (bearing.pedestal) bearing.pedestal->mount = restoring_part(bearing.pedestal->mount_at(speed));
  }
  DynamicStiffness<Lanes> stiffness(elastic);
  stiffness.factorise(all_lanes(slowest_divergence * system.frequency_scale(speed)), {});
  return stiffness.is_indefinite();
}

}  // namespace

void Instability::meet(double speed, Complex eigenvalue) {
  if (DampedMode{eigenvalue}.log_dec() < -least_growth) merge({.whirl = Growth{speed, eigenvalue}});
}

void Instability::meet(double speed, const Spectrum& spectrum) {
  diverges = diverges || spectrum.diverges;
  if (spectrum.least_damped) meet(speed, *spectrum.least_damped);
}

void Instability::merge(const Instability& other) {
  diverges = diverges || other.diverges;
  unchecked = unchecked || other.unchecked;
  const auto rank = [](const Growth& growth) {
    return std::pair(growth.speed, DampedMode{growth.eigenvalue}.log_dec());
  };
  if (other.whirl && (!whirl || rank(*other.whirl) < rank(*whirl))) whirl = other.whirl;
}

double highest_driven_frequency(const System& system) {
  // Damping in proportion to the negative stiffness of a compressive force is negative too.
  for (std::size_t i = 0; i < system.span_damping.size(); ++i) {
    if (is_compressed(system.spans[i]) && system.span_damping[i].cantilever[0][0] > 0)
      return std::numeric_limits<double>::infinity();
  }
  double driven = 0;
  for_each_row(system,
               [&](const Coefficients& row) { driven = std::max(driven, highest_driven_frequency(row)); });
  return driven;
}

double frequency_of_interest(const System& system, Range range) {
  double frequency = 2 * range.high * system.fastest_ratio();
  for (const DampedMode& mode : lowest_modes(system, range.low, 8, 10).modes)
    frequency = std::max(frequency, 1.2 * mode.frequency());
  return frequency;
}

bool buckles(const System& system, std::span<const double> speeds) {
  if (!may_buckle(system)) return false;
  return std::ranges::any_of(system.has_tables() ? speeds : speeds.first(1),
                             [&](double speed) { return buckles_at(system, speed); });
}

Instability survey_stability(const System& system, Range range, unsigned threads) {
  const std::vector<double> speeds = initial_speeds(system, range, survey_intervals, most_survey_speeds);
  Instability met{.diverges = buckles(system, speeds)};
  const double driven = highest_driven_frequency(system);
  if (driven == 0) return met;
  std::vector<Instability> each(speeds.size());
  try {
    const double frequency = std::min(driven, frequency_of_interest(system, range));
    // Never much below the lowest modes: a mode that grows fast lies far from the imaginary axis.
    const double radius = radius_for(system, std::max(frequency, system.frequency_scale(range.low)), 10);
    numerics::parallel_for(speeds.size(), threads, [&](std::size_t i) {
      each[i].meet(speeds[i], find_modes(system, speeds[i], {.radius = radius}));
    });
    for (const Instability& one : each) met.merge(one);
  } catch (const TooLarge&) {
    met.unchecked = true;
  } catch (const NumericalError&) {
    met.unchecked = true;
  }
  return met;
}

}  // namespace rotordeck::rotor
