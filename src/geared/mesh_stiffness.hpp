// GMS: the stiffness of each mesh through one tooth, and its Fourier series.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "formats/geared/train.hpp"
#include "geared/defects.hpp"
#include "geared/stepping_stiffness.hpp"
#include "geared/tooth.hpp"

namespace rotordeck::geared {

using Vector2 = std::array<double, 2>;

inline constexpr std::size_t increments_per_tooth = 20;
inline constexpr std::size_t stiffness_harmonics = 4;
inline constexpr std::size_t load_harmonics = 2;  // of the error and of the friction
inline constexpr std::size_t unit_error_harmonics = 1;

// A pair of teeth in one set of axes: a row of the P table or the Q table.
struct ContactView {
  std::array<Vector2, 2> location{};  // from each gear's centre
  Vector2 area{};
  Vector2 force{};
  Vector2 error{};
  std::array<Vector2, 2> stiffness{};
};

struct ToothPair {
  Vector2 curvatures{};  // radii of the two flanks
  std::array<Compliance, 2> compliance{};
  double stiffness = 0;  // along the line of action
  ContactView gear_axes;
  ContactView global_axes;
};

struct Increment {
  std::vector<ToothPair> pairs;  // the one that entered last comes first
  MeshTable loads{};             // the S table
};

// Table 5.1: one pair that carries the whole load at the pitch point.
struct PitchPoint {
  ToothPair pair;
  std::array<WedgeEnergies, 2> energies{};
};

struct MeshStiffness {
  double pressure_angle = 0;  // rad
  double center_distance = 0;
  Vector2 angular_velocity{};  // unsigned
  double tooth_passing = 0;
  double contact_ratio = 0;
  bool root_above_base_circle = false;  // on either gear
  std::vector<Increment> increments;
  MeshSeries series;             // the T table
  MeshTable residual_percent{};  // the V table
  PitchPoint pitch_point;
};

// These four throw FieldError for gears that cannot mesh.
void check_gears(const Train& train);
std::vector<MeshStiffness> mesh_stiffnesses(const Train& train, const Defects& defects);
// The limit of the corrected series as the increments grow in number, with as many harmonics of the error
// load as the tooth errors make.
MeshSeries converged_series(const Train& train, std::size_t mesh,
                            std::size_t of_stiffness = stiffness_harmonics);
SteppingStiffness stepping_stiffness(const Train& train, std::size_t mesh);

// The stiffness along the line of action.
inline double line_stiffness(const MeshTable& table) {
  return table[0].stiffness[0] + table[1].stiffness[1];
}

// The series at the angle `phase` of tooth passing.
MeshTable evaluate(const MeshSeries& series, double phase);

// The series with no stiffness harmonic but the first, as unit 9 passes it on.
MeshSeries as_in_unit9(MeshSeries series);

}  // namespace rotordeck::geared
