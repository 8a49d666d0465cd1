// The originals' departures from the right physics. Each is a rule that the solvers ask for by name.
#pragma once

namespace rotordeck::geared {

struct Defects {
  // GRD
  bool bearing_cross_terms_swapped = false;
  bool error_amplitudes_transposed = false;
  // GMS
  bool pitch_by_mesh_number = false;
  bool tooth_angle_unset = false;
  bool contact_area_radii = false;
  bool folded_rotation = false;
  bool error_force_signs = false;
  bool stiffness_harmonics_dropped = false;
  // GRS
  bool linked_mesh = false;  // one link a frequency, the wrong sideband, and errors as x and y offsets
  bool disk_my_sign = false;
  bool rotation_sense_ignored = false;
  bool ground_spring = false;
  bool left_torque_dropped = false;
  bool small_bearing_terms_dropped = false;

  static constexpr Defects none() { return {}; }
  static constexpr Defects all() {
    return {true, true, true, true, true, true, true, true, true, true, true, true, true, true};
  }
};

inline constexpr double ground_spring_rate = 1e-4;  // in lb/rad, at the right end of line 1

constexpr bool is_dropped_left_torque(double torque) {
  return torque != 0 && torque < 0.01;
}

constexpr bool is_small_bearing_term(double zz) {
  return zz != 0 && zz < 0.001;
}

}  // namespace rotordeck::geared
