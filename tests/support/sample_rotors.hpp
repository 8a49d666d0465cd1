// Rotors for the tests and the benchmark.
#pragma once

#include "formats/rotor/model.hpp"

namespace rotordeck::rotor::samples {

inline Material steel() {
  return {.name = "steel", .youngs_modulus = 211e9, .shear_modulus = 81.2e9, .density = 7810};
}

inline Bearing bearing(int node, double stiffness, double damping = 0) {
  return {node, {{{stiffness, 0, 0, stiffness}, {damping, 0, 0, damping}}}};
}

// A free, solid steel shaft. `timoshenko` switches shear, rotary inertia and gyroscopics together.
inline Rotor shaft(int elements, double length, double diameter, bool timoshenko = true) {
  Rotor rotor;
  for (int node = 0; node < elements; ++node) {
    rotor.elements.push_back({.node = node,
                              .length = length / elements,
                              .outer_diameter = diameter,
                              .material = steel(),
                              .shear = timoshenko,
                              .rotary_inertia = timoshenko,
                              .gyroscopic = timoshenko});
  }
  return rotor;
}

inline Rotor pinned(Rotor rotor) {
  rotor.bearings = {bearing(0, 1e25), bearing(rotor.node_count() - 1, 1e25)};
  return rotor;
}

// The two-disk rotor of Friswell, Penny, Garvey and Lees (2010), section 5.9, on damped, anisotropic
// bearings.
inline Rotor two_disks(int elements) {
  Rotor rotor = shaft(elements, 1.5, 0.05);
  rotor.disks = {{elements / 3, 32.59, 0.3296, 0.1781}, {2 * elements / 3, 51.53, 0.8051, 0.4236}};
  const Coefficients film{{1e6, 0, 0, 0.8e6}, {500, 0, 0, 500}};
  rotor.bearings = {{0, {film}}, {elements, {film}}};
  rotor.unbalances = {{elements / 3, 1e-3, 0}};
  return rotor;
}

}  // namespace rotordeck::rotor::samples
