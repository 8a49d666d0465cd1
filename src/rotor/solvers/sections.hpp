// The loads and nominal stresses in a span, from the motion of its ends.
#pragma once

#include <optional>
#include <vector>

#include "rotor/elements/part.hpp"
#include "rotor/solvers/bow.hpp"
#include "rotor/solvers/lanes.hpp"

namespace rotordeck::rotor {

// They come from the springs and dampers, without the span's own inertia.
struct SectionLoads {
  Complex torque{}, axial_force{};
  double moment = 0;  // the semi-major axis of its orbit, at the end where that is larger
  // The largest over the layers and both ends; nothing where there is only a coupling.
  std::optional<double> shear_stress{}, bending_stress{};
};

// One lane of a harmonic solution.
struct SteadyMotion {
  const Freedoms& freedoms;
  std::span<const ComplexLanes> displacements;
  int lane = 0;
  double frequency = 0;
  double loss_factor = 0;

  Complex at(int node, Direction direction) const {
    return freedoms.has(direction) ? displacements[freedoms.at(node, direction)][lane] : 0;
  }
};

// The layers and couplings from one node of the mesh to the next.
class SpanSection {
 public:
  // Of every span.
  static std::vector<SpanSection> all_of(const Rotor& rotor);

  // `bow` is the span's unstressed bend, if that turns at this frequency; `sense` is that of its shaft.
  SectionLoads loads(const SteadyMotion& motion, const BowedSpan& bow, double sense) const;

 private:
  struct Layer {
    Spring torsion{}, axial{};
    Cantilever bending{};
    double bending_damping = 0;  // per stiffness, in s
    // od / 2I at each end. A coupling has none.
    std::optional<std::array<double, 2>> stress_per_moment{};
  };

  int node_ = 0;
  double length_ = 0;
  std::vector<Layer> layers_;
};

}  // namespace rotordeck::rotor
