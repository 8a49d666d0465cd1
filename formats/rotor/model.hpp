// A rotor on linear bearings, and the analyses asked of it. SI units; speeds and frequencies in rad/s.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace rotordeck::rotor {

enum class Units { si, inch_pound };

struct Material {
  std::string name;
  double youngs_modulus = 0;
  double shear_modulus = 0;
  double density = 0;
};

// A uniform beam from `node` to the next node. Elements that start at the same node are layers.
struct Element {
  int node = 0;
  double length = 0;
  double outer_diameter = 0;
  double inner_diameter = 0;
  Material material;
  bool shear = true;
  bool rotary_inertia = true;
  bool gyroscopic = true;
  bool lumped_mass = false;  // half of the mass at each end, in place of the consistent matrix
  double axial_force = 0;    // positive in tension
  double added_mass = 0;     // per length, with neither stiffness nor rotary inertia
};

struct Disk {
  int node = 0;
  double mass = 0;
  double polar_inertia = 0;
  double diametral_inertia = 0;
  std::string name;
};

// Entries xx, xy, yx, yy. The force on the shaft is -(stiffness q + damping dq/dt).
struct Coefficients {
  std::array<double, 4> stiffness{};
  std::array<double, 4> damping{};
};

// A mass between a bearing and the ground.
struct Pedestal {
  double mass = 0;
  Coefficients mount;
};

struct Bearing {
  int node = 0;
  std::vector<Coefficients> table{};  // one row for each speed, or a single row for all
  std::vector<double> speeds{};       // rising
  double tilt_stiffness = 0;          // moment per radian, straight to the ground
  std::optional<Pedestal> pedestal{};
  bool seal = false;  // acts like a bearing, but is left out of the critical speed map
  std::string name{};

  // Linear between the rows of the table; beyond it, the nearest row.
  Coefficients at(double speed) const;
};

struct Unbalance {
  int node = 0;
  double amount = 0;
  double phase_deg = 0;  // ahead of +x, in the sense of rotation
};

struct Force {
  int node = 0;
  double x = 0;
  double y = 0;
};

struct Rotor {
  std::vector<Element> elements;
  std::vector<Disk> disks;
  std::vector<Bearing> bearings;  // then the seals
  std::vector<Unbalance> unbalances;
  std::vector<Force> forces;
  bool reversed = false;  // spins about -z, carrying +y towards +x

  int node_count() const;
  // The z of every node.
  std::vector<double> positions() const;
};

struct Range {
  double low = 0;
  double high = 0;

  // So many evenly spaced values, ends included.
  std::vector<double> divide(int points) const;
};

struct StaticRequest {
  double gravity = 0;  // along -y
  double speed = 0;    // at which the bearings' tables are read
};

struct ModesRequest {
  std::vector<double> speeds;
  std::optional<double> max_frequency;
  std::optional<int> count;
  bool with_shapes = false;
  double max_log_dec = 10;
};

struct CampbellRequest {
  Range range;
  int points = 0;
  int modes = 0;
  double max_log_dec = 10;
};

struct CriticalSpeedsRequest {
  Range range;
  double max_log_dec = 10;
};

struct OnsetRequest {
  Range range;
  std::optional<double> max_frequency;
};

struct MapRequest {
  Range stiffness;
  int points = 0;
  int modes = 0;
};

struct ResponseRequest {
  std::vector<int> nodes;
  std::vector<double> speeds{};
};

// The operating speeds and what is asked of the design there. Separations are in percent.
struct MarginsRequest {
  Range operating;
  double amplification_limit = 2.5;  // a peak no sharper than this needs no separation
  double slope = 17;                 // separation = base + slope (1 - 1 / (AF - offset))
  double offset = 1.5;
  double base_below = 0;
  double base_above = 10;
  double most_below = 16;
  double most_above = 26;
  double least_log_dec = 0.1;
};

struct Analyses {
  std::optional<StaticRequest> statics;
  std::optional<ModesRequest> modes;
  std::optional<CampbellRequest> campbell;
  std::optional<CriticalSpeedsRequest> critical_speeds;
  std::optional<OnsetRequest> instability_onset;
  std::optional<MapRequest> critical_speed_map;
  std::optional<ResponseRequest> unbalance_response;
  std::optional<MarginsRequest> margins;
};

struct Model {
  std::string title;
  Units units = Units::si;  // of the keyword deck and the report
  Rotor rotor;
  Analyses analyses;
};

}  // namespace rotordeck::rotor
