// Drive trains for the tests and the benchmark of rotor.
#pragma once

#include "tests/support/sample_rotors.hpp"

namespace rotordeck::rotor::samples {

inline constexpr Motions torsion_alone{.lateral = false, .torsional = true};
inline constexpr Motions all_motions{.lateral = true, .torsional = true, .axial = true};

inline HarmonicLoad torque(int node, double order, double amplitude) {
  return {.node = node, .order = order, .table = {{.amplitude = amplitude}}};
}

// Appends the parts of `other` as a further shaft, and returns its first node.
inline int add_shaft(Rotor& train, Rotor other, double speed_ratio) {
  const int first = train.node_count();
  const auto move = [&](auto& to, auto& parts) {
    for (auto& part : parts) to.emplace_back(part).node += first;
  };
  move(train.elements, other.elements);
  move(train.couplings, other.couplings);
  move(train.disks, other.disks);
  move(train.bearings, other.bearings);
  move(train.unbalances, other.unbalances);
  train.shafts.push_back({.node = first, .speed_ratio = speed_ratio});
  return first;
}

// A motor, a helical speed increaser, and a compressor on damped bearings that change with speed.
// `elements` is a multiple of 16.
inline Rotor geared_compressor(int elements) {
  const int eighth = elements / 16;  // of a shaft
  Rotor train = shaft(8 * eighth, 2.4, 0.18);
  train.motions = all_motions;
  train.disks = {{.node = 2 * eighth, .mass = 900, .polar_inertia = 38, .diametral_inertia = 45},
                 {.node = 7 * eighth, .mass = 380, .polar_inertia = 25, .diametral_inertia = 13}};
  train.bearings = {bearing(0, 3e8, 3e5), bearing(5 * eighth, 4e8, 3e5), bearing(8 * eighth, 6e8, 5e5)};
  train.bearings[2].axial = {.stiffness = 4e8, .damping = 1e5};
  Rotor fast = shaft(8 * eighth, 2, 0.1);
  fast.disks = {{.node = eighth, .mass = 20, .polar_inertia = 0.06, .diametral_inertia = 0.05},
                {.node = 5 * eighth, .mass = 45, .polar_inertia = 0.9, .diametral_inertia = 0.5},
                {.node = 6 * eighth, .mass = 40, .polar_inertia = 0.8, .diametral_inertia = 0.45}};
  for (const int node : {0, 2 * eighth, 8 * eighth}) {
    fast.bearings.push_back(
        {.node = node,
         .table = {{.stiffness = {1.1e8, 1e6, -3e6, 1.9e8}, .damping = {2e5, 0, 0, 3e5}},
                   {.stiffness = {2e8, 8e6, -15e6, 2.3e8}, .damping = {1e5, 0, 0, 1.2e5}}},
         .speeds = {0, 1600}});
  }
  fast.bearings[0].axial = {.stiffness = 2e8, .damping = 2e4};
  const int pinion = add_shaft(train, fast, -137.0 / 29) + eighth;
  train.meshes = {{.driver = 7 * eighth,
                   .driven = pinion,
                   .driver_teeth = 137,
                   .driven_teeth = 29,
                   .pitch_diameter = 0.72,
                   .helix_angle_deg = 18,
                   .orientation_deg = 25,
                   .stiffness = 2.4e9,
                   .damping = 1.5e4}};
  return train;
}

// An engine with four orders of torque, a long shaft and a damped propeller.
inline Rotor propulsion_line(int elements) {
  Rotor line = shaft(elements, 20, 0.3);
  line.motions = torsion_alone;
  line.disks = {{.node = 0, .polar_inertia = 900}, {.node = elements, .polar_inertia = 2500}};
  line.bearings = {{.node = elements, .table = {Coefficients{}}, .torsion = {.damping = 2e4}}};
  for (const double order : {1, 2, 3, 6}) line.excitations.push_back(torque(0, order, 1e4 / order));
  return line;
}

}  // namespace rotordeck::rotor::samples
