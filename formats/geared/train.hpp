// A train of parallel shafts ("lines") and spur gears, in inches, pounds and seconds. Unit 1 holds the part
// that GMS needs, units 3 and 9 the part that GRS needs. Numbers that name things count from 1; 0 is none.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>
#include <vector>

namespace rotordeck::geared {

inline constexpr double gravity = 386.088;  // in/s^2, as the originals rounded it; both modes use it
inline constexpr double frequency_resolution = 0.01;  // rad/s: closer frequencies count as one

constexpr double radians(double degrees) {
  return degrees * std::numbers::pi / 180;
}

// Multiplies first: rpm * units::per_minute differs in the last bit.
constexpr double radians_per_second(double rpm) {
  return rpm * std::numbers::pi / 30;
}

struct Line {
  double left_torque = 0;
  double right_torque = 0;
  double rpm = 0;  // signed about z, which points to the left end
  std::array<int, 4> spans{};
};

// The first three have their numbers in the deck.
enum class Part { shaft = 1, disk = 2, bearing = 3, mesh, end };

struct Span {
  struct Slot {
    int type = 0;
    int element = 0;
  };
  std::array<Slot, 18> slots{};
};

struct Shaft {
  double length = 0;
  double diameter = 0;
  double youngs_modulus = 0;
  double shear_modulus = 0;

  double area() const { return std::numbers::pi * diameter * diameter / 4; }
  double second_moment() const { return area() * diameter * diameter / 16; }
  double polar_moment() const { return 2 * second_moment(); }
};

struct Disk {
  double mass = 0;
  double diameter = 0;
  double length = 0;
  double eccentricity = 0;
  double wobble = 0;           // rad
  double unbalance_angle = 0;  // rad

  double polar_inertia() const { return mass * diameter * diameter / 8; }
  double diametral_inertia() const { return mass * (3 * diameter * diameter + 4 * length * length) / 48; }
};

// xy is the x load for a unit y motion.
struct Coefficients {
  double xx = 0;
  double xy = 0;
  double yx = 0;
  double yy = 0;
  double zz = 0;
};

struct BearingRates {
  Coefficients translation{};
  Coefficients rotation{};
};

struct Bearing {
  BearingRates stiffness{};
  BearingRates damping{};
};

struct Gear {
  double face = 0;
  double pitch = 0;           // diametral, teeth per inch
  double pressure_angle = 0;  // degrees
  double teeth = 0;
  double youngs_modulus = 0;
  double shear_modulus = 0;
};

// Extra metal along the line of action, at a multiple of tooth passing.
struct ToothError {
  int multiple = 0;
  double sine = 0;
  double cosine = 0;
};

// The same at a frequency of its own, such as a gear's runout.
struct GearError {
  int given = 0;
  double rpm = 0;
  double sine = 0;
  double cosine = 0;
};

// The axes of a mesh: x, y and the rotation about z of the driver, then of the driven gear.
using Vector6 = std::array<double, 6>;

// The loads along one axis.
struct MeshRow {
  Vector6 stiffness{};
  double error = 0;  // from the tooth errors
  double friction = 0;
  std::array<double, 2> unit_error{};  // from a unit error in x and in y
};
using MeshTable = std::array<MeshRow, 6>;

// A Fourier series in tooth passing: the mean, then the cosine and the sine of each harmonic.
using MeshSeries = std::vector<MeshTable>;

constexpr std::size_t cosine_term(std::size_t harmonic) {
  return 2 * harmonic - 1;
}

constexpr std::size_t sine_term(std::size_t harmonic) {
  return 2 * harmonic;
}

struct Mesh {
  struct Side {
    int line = 0;
    int gear = 0;
    GearError error{};
  };

  int level = 0;
  std::array<Side, 2> sides{};  // driver, driven
  double angle = 0;             // degrees from +y to the line of centres
  double torque = 0;            // on the driven gear; it sets only the load on the contact
  std::vector<ToothError> tooth_errors{};
  MeshSeries series = MeshSeries(sine_term(2) + 1);  // as unit 9 holds it
  double damping = 0;                                // lb s/in along the line of action; in no deck
};

struct Train {
  std::vector<Line> lines{};
  std::vector<Span> spans{};
  std::vector<Shaft> shafts{};
  std::vector<Disk> disks{};
  std::vector<Bearing> bearings{};
  std::vector<Gear> gears{};
  std::vector<Mesh> meshes{};

  const Line& line_of(const Mesh::Side& side) const { return lines[side.line - 1]; }
  const Gear& gear_of(const Mesh::Side& side) const { return gears[side.gear - 1]; }
};

}  // namespace rotordeck::geared
