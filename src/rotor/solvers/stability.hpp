// Whether the rotor buckles or whirls unstably, for every analysis to tell.
#pragma once

#include <optional>
#include <span>

#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {

// A log decrement above minus this is rounding noise, not instability.
inline constexpr double least_growth = 1e-7;

// What an analysis has met.
struct Instability {
  struct Growth {
    double speed = 0;
    Complex eigenvalue;
  };
  std::optional<Growth> whirl{};  // at the lowest speed met, and the fastest to grow there
  bool diverges = false;          // the shaft buckles, or a negative stiffness pushes it away
  bool unchecked = false;         // a search for unstable modes failed

  bool found() const { return whirl || diverges; }
  // Each of these keeps only what is unstable.
  void meet(double speed, Complex eigenvalue);
  void meet(double speed, const Spectrum& spectrum);
  void merge(const Instability& other);
};

// Above this frequency every whirl loses energy. It is 0 if nothing can drive whirl, and may be infinite.
double highest_driven_frequency(const System& system);

// Twice the top speed of any shaft, or just beyond the lowest eight modes if that is higher.
double frequency_of_interest(const System& system, Range range);

// Whether some deflection meets a negative stiffness at one of the speeds. This needs no eigenvalue, so it
// holds however fast the rotor would diverge.
bool buckles(const System& system, std::span<const double> speeds);

// For an analysis that finds no modes itself. It searches only if something can drive whirl.
Instability survey_stability(const System& system, Range range, unsigned threads);

}  // namespace rotordeck::rotor
