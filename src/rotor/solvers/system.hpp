// The equations of motion, M q'' + (C + W G) q' + K q = f, kept element by element.
#pragma once

#include <array>
#include <stdexcept>
#include <vector>

#include "formats/rotor/model.hpp"
#include "numerics/beam_element.hpp"
#include "rotor/solvers/freedoms.hpp"

namespace rotordeck::rotor {

// All layers between two neighbouring nodes, in one plane, with the disks and tilt springs at its ends.
struct Span {
  double length = 0;
  // The elastic stiffness at the left end when the right end is clamped; the rest follows from statics.
  std::array<std::array<double, 2>, 2> cantilever{};
  numerics::ElementMatrix mass{};
  numerics::ElementMatrix polar{};    // G's block in the x equations, signed by the sense of rotation
  numerics::ElementMatrix springs{};  // stiffness that resists rigid rotation: axial force and tilt springs
  double bending_stiffness = 0;
  double mass_per_length = 0;
};

struct Support {
  Bearing bearing;
  int pedestal = -1;  // its pedestal's first freedom
};

struct System {
  std::vector<Span> spans;
  std::vector<Support> supports;    // in the order of Rotor::bearings
  std::vector<int> supports_along;  // their indices, by node
  Freedoms freedoms;
  double sense = 1;  // -1 for a reversed rotor
  double mass = 0;   // without the pedestals
  // The root of each freedom's share of the inertia. Shapes are compared and measured with these weights.
  std::vector<double> weights;
  // For signatures (mode.hpp), the freedoms of one direction within a stretch of the shaft form one group.
  std::vector<int> groups;  // of each freedom
  std::vector<double> group_weights;

  int nodes() const { return static_cast<int>(spans.size()) + 1; }
  // No damping and no circulatory force: a stable mode then has a log decrement of exactly 0.
  bool conservative() const;
  // Whether the bearings leave no rigid-body motion free.
  bool restrained(double speed) const;
  // The order of magnitude of the lowest natural frequency that is not 0.
  double frequency_scale(double speed) const;
  // Roughly how many bending modes one plane has below `frequency`.
  double modes_below(double frequency) const;
};

System assemble(const Rotor& rotor);

// Gives `system` these bearings in place of its own, with their pedestals. Tilt springs stay as they are.
void set_supports(System& system, const std::vector<Bearing>& bearings);

struct MassProperties {
  double mass = 0;
  double length = 0;
  double centre_of_gravity = 0;
  double polar_inertia = 0;
  double diametral_inertia = 0;  // about the centre of gravity
};

MassProperties mass_properties(const Rotor& rotor);

// An analysis that would take hours or exhaust the memory.
class TooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rotordeck::rotor
