// A rotor or a drive train on linear bearings. SI units; speeds and frequencies in rad/s.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/rotor/train_parts.hpp"

namespace rotordeck::rotor {

enum class Units { si, inch_pound, millimetre };

struct Material {
  std::string name;
  double youngs_modulus = 0;
  double shear_modulus = 0;
  double density = 0;
};

// A beam from `node` to the next node. Elements that start at the same node are layers.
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
  // Proportional damping, alpha M + beta K. It does not turn with the shaft, so it cannot drive whirl.
  double mass_damping = 0;       // alpha, in 1/s
  double stiffness_damping = 0;  // beta, in s
  // Of a cone; the others are then those at its left end.
  std::optional<double> outer_right{}, inner_right{};

  // The diameters at `fraction` (0 to 1) of the length.
  double outer_at(double fraction) const;
  double inner_at(double fraction) const;
  bool tapered() const { return outer_at(1) != outer_diameter || inner_at(1) != inner_diameter; }
};

struct Disk {
  int node = 0;
  double mass = 0;
  double polar_inertia = 0;
  double diametral_inertia = 0;
  std::string name{};
};

// Entries xx, xy, yx, yy. The force on the shaft is -(stiffness q + damping dq/dt + mass d2q/dt2).
struct Coefficients {
  std::array<double, 4> stiffness{};
  std::array<double, 4> damping{};
  std::array<double, 4> mass{};  // of the fluid; it has no weight, and a pedestal's mount has none

  bool operator==(const Coefficients&) const = default;
};

// A mass between a bearing and the ground.
struct Pedestal {
  double mass = 0;
  Coefficients mount;
  double stiffness_per_speed = 0;  // adds to kxx and kyy: that of a cavitated damper

  Coefficients mount_at(double speed) const;
};

struct BearingDesign;

struct Bearing {
  int node = 0;
  std::vector<Coefficients> table{};  // one row for each speed, or a single row for all
  std::vector<double> speeds{};       // rising
  double tilt_stiffness = 0;          // moment per radian, straight to the ground
  std::optional<Pedestal> pedestal{};
  bool seal = false;  // acts like a bearing, but is left out of the critical speed map
  std::string name{};
  // Null unless something is computed from geometry. A run adds that to the table before it solves.
  std::shared_ptr<const BearingDesign> design{};
  // Of a table whose rows follow a smooth curve: the few speeds that a search need visit in place of them
  // all.
  std::optional<std::vector<double>> knots{};
  double tilt_damping = 0;
  Spring axial{};
  Spring torsion{};
  std::optional<int> to_node{};  // the node that carries it, in place of the ground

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

// A wheel of a compressor or turbine. It acts only in the stability screen.
struct Stage {
  int node = 0;
  double power = 0;
  double diameter = 0;
  double width = 0;
  double beta = 3;           // Alford's factor
  double density_ratio = 1;  // discharge over suction
};

struct Rotor {
  std::vector<Element> elements{};
  std::vector<Disk> disks{};
  std::vector<Bearing> bearings{};  // then the seals
  std::vector<Unbalance> unbalances{};
  std::vector<Force> forces{};
  bool reversed = false;  // spins about -z, carrying +y towards +x
  std::vector<Stage> stages{};
  Motions motions{};
  std::vector<Shaft> shafts = std::vector<Shaft>(1);
  std::vector<Coupling> couplings{};
  std::vector<GearMesh> meshes{};
  std::vector<Bow> bows{};
  std::vector<HarmonicLoad> excitations{};

  int node_count() const;
  // The z of every node.
  std::vector<double> positions() const;
  // The speed ratio of the shaft that has this node.
  double ratio_at(int node) const { return shafts[shaft_of(shafts, node)].speed_ratio; }
  // The load's frequency over the reference speed, unless that frequency is fixed.
  double train_order(const HarmonicLoad& load) const;
  // Those of every shaft and every excitation, rising.
  std::vector<double> usual_orders() const;
};

// Whether it is more than one shaft of elements in bending.
inline bool is_train(const Rotor& rotor) {
  return !rotor.motions.only_lateral() || rotor.shafts.size() > 1 || !rotor.couplings.empty();
}

struct Range {
  double low = 0;
  double high = 0;

  // So many evenly spaced values, ends included.
  std::vector<double> divide(int points) const;
};

struct Model {
  std::string title;
  Units units = Units::si;  // of the keyword deck and the report
  Rotor rotor;
};

}  // namespace rotordeck::rotor
