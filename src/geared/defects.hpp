// The originals' departures from the right physics. Each is a rule that the solvers ask for by name.
#pragma once

namespace rotordeck::geared {

struct Defects {
  bool historical = false;  // the default of every rule below
  // GRD
  bool bearing_cross_terms_swapped = historical;
  bool error_amplitudes_transposed = historical;
  // GMS
  bool pitch_by_mesh_number = historical;
  bool tooth_angle_unset = historical;
  bool contact_area_radii = historical;
  bool folded_rotation = historical;
  bool error_force_signs = historical;
  bool stiffness_harmonics_dropped = historical;
  // GRS
  bool mesh_couplings_incomplete = historical;
  bool sideband_column = historical;  // a fault of those incomplete couplings
  bool error_axes = historical;
  bool disk_my_sign = historical;
  bool rotation_sense_ignored = historical;
  bool ground_spring = historical;
  bool left_torque_dropped = historical;
  bool small_bearing_terms_dropped = historical;

  static constexpr Defects none() { return {}; }
  static constexpr Defects all() { return {.historical = true}; }
  static constexpr Defects of_mode(bool corrected) { return {.historical = !corrected}; }
};

inline constexpr double ground_spring_rate = 1e-4;  // in lb/rad, at the right end of line 1

constexpr bool is_dropped_left_torque(double torque) {
  return torque != 0 && torque < 0.01;
}

constexpr bool is_small_bearing_term(double zz) {
  return zz != 0 && zz < 0.001;
}

}  // namespace rotordeck::geared
