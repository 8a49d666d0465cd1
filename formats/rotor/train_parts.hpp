// The parts that make a rotor a drive train. SI units; speeds and frequencies in rad/s.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rotordeck::rotor {

// The freedoms of a node. `theta` is the twist about +z, measured from steady rotation.
enum class Direction { x, x_slope, y, y_slope, z, theta };

inline constexpr int direction_count = 6;
inline constexpr std::string_view direction_names[direction_count] = {"x",       "x_slope", "y",
                                                                      "y_slope", "z",       "theta"};

// Which are free. The others are held at zero.
struct Motions {
  bool lateral = true;
  bool torsional = false;
  bool axial = false;

  bool only_lateral() const { return !torsional && !axial; }
};

struct Spring {
  double stiffness = 0;
  double damping = 0;

  void operator+=(const Spring& other) {
    stiffness += other.stiffness;
    damping += other.damping;
  }
  bool operator==(const Spring&) const = default;
};

// It runs from `node` up to the first node of the next one.
struct Shaft {
  int node = 0;
  double speed_ratio = 1;  // to the reference speed; negative against the sense of rotation
  double z = 0;            // of its first node
  std::string name{};
};

// The index of the shaft that has this node.
int shaft_of(std::span<const Shaft> shafts, int node);
// Turns the length of the span before each node into that node's z.
void add_up_positions(std::span<const Shaft> shafts, std::span<double> z);

// Massless springs from `node` to the next.
struct Coupling {
  int node = 0;
  double length = 0;
  Spring torsion{};
  Spring axial{};
  double tilt_stiffness = 0;
  double radial_stiffness = 0;  // at mid-length
  std::string name{};
};

// Two external gears in mesh.
struct GearMesh {
  int driver = 0;  // the gears' nodes
  int driven = 0;
  double driver_teeth = 1;
  double driven_teeth = 1;
  double pitch_diameter = 0;       // the driver's
  double pressure_angle_deg = 20;  // in the normal plane
  double helix_angle_deg = 0;      // positive if the driver is right-handed
  double orientation_deg = 0;      // of the line from the driver's centre to the other's, from +x towards +y
  std::optional<double> stiffness{};  // along the tooth normal; nothing if it is rigid
  double damping = 0;
  std::string name{};
};

// A point of a shaft's unstressed centre line.
struct Bow {
  int node = 0;
  double amount = 0;
  double phase_deg = 0;  // ahead of +x, in its shaft's own sense
};

// amplitude cos(w t + phase): a force or moment on one freedom, or the transmission error of a gear mesh.
struct HarmonicLoad {
  struct Size {
    double amplitude = 0;
    double phase_deg = 0;
  };
  int node = 0;  // at a mesh, its driver
  Direction on = Direction::theta;
  std::optional<int> mesh{};
  double order = 1;                   // per turn of its shaft, or per tooth
  std::optional<double> frequency{};  // in place of the order
  std::vector<Size> table{};          // one row for each speed of its shaft, or a single row for all
  std::vector<double> speeds{};

  // Linear between the rows of the table; beyond it, the nearest row.
  Size at(double speed) const;
};

// Whether two orders, or two frequencies, agree to 1e-9.
bool same_order(double a, double b);
// Rising, and each only once.
std::vector<double> distinct_orders(std::vector<double> orders);

}  // namespace rotordeck::rotor
