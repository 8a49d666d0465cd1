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

// A span's proportional damping. It stands apart so that the spans of an undamped shaft stay compact.
struct SpanDamping {
  std::array<std::array<double, 2>, 2> cantilever{};  // beta times the elastic stiffness, in the same form
  numerics::ElementMatrix rest{};                     // alpha times the mass, and beta times the axial term
};

// How slowly very short waves cross a span: its length over their speed.
struct TransitTimes {
  double shear = 0;
  double tilt = 0;
};

struct Support {
  Bearing bearing;
  int pedestal = -1;  // its pedestal's first freedom
};

struct System {
  std::vector<Span> spans;
  std::vector<SpanDamping> span_damping;    // of each span; empty if no element has any
  std::vector<TransitTimes> transit_times;  // of each span
  // The node here of each node of the deck. They differ if the mesh was refined. Supports stand at nodes of
  // the mesh; loads, probes and results go by the nodes of the deck.
  std::vector<int> mesh_nodes;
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
  // The z of every node of the mesh.
  std::vector<double> positions() const;
  // Whether any coefficient changes with speed.
  bool has_tables() const;
  // No damping and no circulatory force: a stable mode then has a log decrement of exactly 0.
  bool conservative() const;
  // Whether the bearings leave no rigid-body motion free.
  bool restrained(double speed) const;
  // The order of magnitude of the lowest natural frequency that is not 0.
  double frequency_scale(double speed) const;
  // Roughly how many bending modes one plane has below `frequency`.
  double modes_below(double frequency) const;
  // The same with shear and rotary inertia, which crowd the modes once waves are a few diameters short.
  double short_wave_modes_below(double frequency) const;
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
