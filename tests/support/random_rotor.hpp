// Seeded random rotors, for the property tests.
#pragma once

#include <cmath>
#include <cstdlib>
#include <random>

#include "tests/support/sample_rotors.hpp"

namespace rotordeck::rotor::samples {

inline constexpr double top_speed = 1500;

// ROTORDECK_ROUNDS multiplies the number of rotors, for a longer search than every build can afford.
inline int rotors(int usual) {
  const char* rounds = std::getenv("ROTORDECK_ROUNDS");
  return usual * (rounds == nullptr ? 1 : std::stoi(rounds));
}

class RandomRotor {
 public:
  RandomRotor(int seed, int most_elements) : engine_(seed), isotropic_(chance(0.4)), damped_(chance(0.7)) {
    const int elements = 2 + index(most_elements - 1);
    const bool shear = chance(0.7);
    const bool gyroscopic = chance(0.85);
    for (int node = 0; node < elements; ++node) {
      const double diameter = between(0.03, 0.09);
      Element element{.node = node,
                      .length = between(0.5, 2.5) / elements,
                      .outer_diameter = diameter,
                      .inner_diameter = chance(0.3) ? 0.6 * diameter : 0,
                      .material = steel(),
                      .shear = shear,
                      .gyroscopic = gyroscopic};
      rotor.elements.push_back(element);
      if (!chance(0.2)) continue;
      element.inner_diameter = diameter;
      element.outer_diameter = 1.4 * diameter;
      element.material = {"bronze", 110e9, 41e9, 8800};
      rotor.elements.push_back(element);
    }
    for (int disks = index(4); disks > 0; --disks) {
      const double polar = decades(0.01, 1);
      rotor.disks.push_back(
          {index(elements + 1), between(3, 60), gyroscopic ? polar : 0, polar * between(0.5, 1.5)});
    }
    if (chance(0.85)) {
      add_bearing(index(elements / 2));
      add_bearing(elements - index(elements / 2));
      for (int more = index(3); more > 0; --more) add_bearing(index(elements + 1));
    }
    rotor.unbalances = {{index(elements + 1), 1e-3, between(-180, 180)}, {index(elements + 1), 5e-4, 0}};
    rotor.reversed = chance(0.3);
  }

  double between(double low, double high) { return low + (high - low) * engine_() / 0x1p32; }

  // Mass coefficients, some of them cross-coupled, and proportional damping that differs between elements.
  void add_fluid_mass_and_shaft_damping() {
    for (Bearing& bearing : rotor.bearings) {
      for (Coefficients& row : bearing.table) {
        const double mass = between(0, 10);
        row.mass = {mass, mass * between(0, 0.2), -mass * between(0, 0.2), mass * between(0.5, 1)};
      }
    }
    for (Element& element : rotor.elements) {
      element.mass_damping = between(0, 20);
      element.stiffness_damping = chance(0.8) ? decades(1e-7, 3e-5) : 0;
    }
  }

  // An axial force of either sign, which may be well beyond the buckling load.
  void add_axial_force() {
    const double force = decades(1e4, 3e6) * (chance(0.7) ? -1 : 1);
    for (Element& element : rotor.elements) element.axial_force = force;
  }

  Rotor rotor;

 private:
  bool chance(double probability) { return between(0, 1) < probability; }
  int index(int count) { return static_cast<int>(between(0, count)); }
  double decades(double low, double high) { return low * std::pow(high / low, between(0, 1)); }

  Coefficients coefficients(double stiffness, double damping) {
    const double cross = damped_ && chance(0.5) ? damping * between(0, 500) : 0;
    if (isotropic_) return {{stiffness, cross, -cross, stiffness}, {damping, 0, 0, damping}};
    const double skew = damping * between(-0.3, 0.3);
    return {{stiffness, cross, -cross * between(0.5, 1.5), stiffness * between(0.4, 1)},
            {damping, skew, skew, damping * between(0.5, 2)}};
  }

  void add_bearing(int node) {
    const double stiffness = chance(0.15) ? 1e11 : decades(3e5, 1e8);
    const double damping = damped_ ? decades(30, 1e5) : 0;
    Bearing bearing{node, {coefficients(stiffness, damping)}};
    if (chance(0.3)) {
      bearing.speeds = {0, between(300, 1200), top_speed};
      for (int row = 0; row < 2; ++row)
        bearing.table.push_back(coefficients(stiffness * between(0.5, 3), damping));
    }
    if (chance(0.25))
      bearing.pedestal = Pedestal{between(2, 80), coefficients(decades(1e6, 1e8), damping / 10)};
    if (chance(0.1)) bearing.tilt_stiffness = 1e5;
    rotor.bearings.push_back(bearing);
  }

  std::mt19937 engine_;
  bool isotropic_;
  bool damped_;
};

}  // namespace rotordeck::rotor::samples
