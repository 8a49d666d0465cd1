// Every damped mode within a circle of the complex plane, at one speed.
#pragma once

#include <optional>
#include <vector>

#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

struct Search {
  double radius = 0;  // the largest |s| wanted
  int dimension = 0;  // of the Krylov space that sufficed at a speed nearby; 0 if none is known
  bool keep_orbits = false;
};

struct Spectrum {
  // By rising frequency, backward first among equals. Rigid-body and overdamped motions are no modes.
  std::vector<DampedMode> modes{};
  bool diverges = false;  // a real eigenvalue is positive: the rotor buckles or is pushed off its bearings
  int dimension = 0;
  // The eigenvalue of the least log decrement in the whole circle, even if `modes` has been cut short of it.
  std::optional<Complex> least_damped{};
};

// Throws TooLarge if the circle holds too many modes, and NumericalError if the equations are singular.
Spectrum find_modes(const System& system, double speed, const Search& search);

// The modes up to a frequency whose log decrement is below `max_log_dec`.
Spectrum modes_up_to(const System& system, double speed, double max_frequency, double max_log_dec,
                     bool keep_orbits = false);

// The lowest `count` of them, or all if there are fewer.
Spectrum lowest_modes(const System& system, double speed, int count, double max_log_dec,
                      bool keep_orbits = false);

// The search with which lowest_modes() begins. Throws TooLarge if it could not hold so many.
Search first_search(const System& system, double speed, int count, double max_log_dec);

// The largest log decrement for which a search of this system is complete. Beyond it the circle would take
// in most of the spectrum, which only a small model can afford.
double deepest_log_dec(const System& system);

// The radius that holds every mode up to this frequency and log decrement.
double radius_for(const System& system, double frequency, double max_log_dec);

// Throws TooLarge if so many searches would take hours.
void require_affordable(const System& system, double radius, double searches);

}  // namespace rotordeck::rotor
