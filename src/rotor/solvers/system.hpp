// The equations of motion, M q'' + (C + W G) q' + K q = f, kept element by element.
#pragma once

#include <array>
#include <stdexcept>
#include <vector>

#include "formats/rotor/model.hpp"
#include "numerics/beam_element.hpp"
#include "rotor/elements/part.hpp"
#include "rotor/solvers/freedoms.hpp"
#include "rotor/solvers/train.hpp"

namespace rotordeck::rotor {

// All layers between two neighbouring nodes, in one plane, with the disks and tilt springs at its ends.
// From one shaft to the next there is a span without length or stiffness.
struct Span {
  double length = 0;
  Cantilever cantilever{};
  numerics::ElementMatrix mass{};
  numerics::ElementMatrix polar{};    // G's block in the x equations, times the shaft's signed speed ratio
  numerics::ElementMatrix springs{};  // stiffness that resists rigid rotation: axial force and tilt springs
  double bending_stiffness = 0;       // of its elements
  double mass_per_length = 0;
};

// A span's proportional damping. It stands apart so that the spans of an undamped shaft stay compact.
struct SpanDamping {
  Cantilever cantilever{};         // beta times the elastic stiffness, in the same form
  numerics::ElementMatrix rest{};  // alpha times the mass, and beta times the axial term
};

// How slowly very short waves cross a span: its length over their speed.
struct TransitTimes {
  double shear = 0;
  double tilt = 0;
};

struct Support {
  Bearing bearing;    // with its tables over the reference speed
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
  std::vector<int> supports_along;  // the indices of those on the ground, by node
  std::vector<Shaft> shafts;
  Train train;
  Freedoms freedoms;
  double sense = 1;  // -1 for a reversed rotor
  double mass = 0;   // without the pedestals
  // The root of each freedom's share of the inertia. Shapes are compared and measured with these weights.
  std::vector<double> weights;
  // For signatures (mode.hpp), the freedoms of one direction within a stretch of the shaft form one group.
  std::vector<int> groups;  // of each freedom
  std::vector<double> group_weights;

  int nodes() const { return static_cast<int>(spans.size()) + 1; }
  double ratio_at(int node) const { return shafts[shaft_of(shafts, node)].speed_ratio; }
  // 1 if the node spins from +x towards +y, and otherwise -1.
  double sense_at(int node) const { return ratio_at(node) > 0 ? sense : -sense; }
  // The magnitude of the largest speed ratio.
  double fastest_ratio() const;
  // Of the spans that have a length; 1 m if there is none.
  double mean_span_length() const;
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
  // Roughly half the number of modes, or those of one plane, below `frequency`.
  double modes_below(double frequency) const;
  // The same with shear and rotary inertia, which crowd the modes once waves are a few diameters short.
  double short_wave_modes_below(double frequency) const;
};

System assemble(const Rotor& rotor);

// The rotor in bending alone, without its gear meshes.
Rotor bending_part(Rotor rotor);

// Gives `system` these bearings in place of its own, with their pedestals. Only their coefficients in x and y
// count; a bearing between two nodes must keep its place in the list.
void set_supports(System& system, const std::vector<Bearing>& bearings);

struct MassProperties {
  double mass = 0;
  double length = 0;
  double centre_of_gravity = 0;
  double polar_inertia = 0;
  double diametral_inertia = 0;  // about the centre of gravity
};

MassProperties mass_properties(const Rotor& rotor, int shaft = 0);
// Of all the shafts.
double total_mass(const Rotor& rotor);

// An analysis that would take hours or exhaust the memory.
class TooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace rotordeck::rotor
