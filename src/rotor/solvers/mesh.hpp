// How far the mesh is from convergence, and a finer one.
#pragma once

#include <complex>
#include <limits>
#include <span>
#include <vector>

#include "rotor/solvers/system.hpp"

namespace rotordeck::rotor {

// Into how many equal parts each of the deck's spans is divided. Empty for the mesh as it was given.
using Divisions = std::vector<int>;

// Every part and load stands at the nodes of the mesh. A span with a coupling must not be divided.
Rotor divided(const Rotor& rotor, const Divisions& divisions);

System assemble_divided(const Rotor& rotor, const Divisions& divisions);

// The envelope of the frequencies that a mesh has to resolve.
struct MeshDemand {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = 0;      // 0 if there is no frequency
  double translation = 0;  // the largest inertia force per mass and deflection, in 1/s^2
  double rotation = 0;     // the same for the sections' tilt, with their gyroscopic moment

  // A mode with a log decrement beyond 10 is passed over: its frequency says little.
  void add(double speed, std::complex<double> eigenvalue);
  // A frequency up to which modes were sought. A coarse mesh could have pushed one beyond it.
  void add_limit(double speed, double frequency) { add(speed, {0, frequency}); }
  void merge(const MeshDemand& other);
};

// The estimated bound on the relative error of those frequencies.
double mesh_error(const Rotor& rotor, const Divisions& divisions, const MeshDemand& demand);

// The coarsest divisions, no coarser than `present`, that bring that error within `tolerance`; or the finest
// that can be afforded.
Divisions divisions_for(const Rotor& rotor, const Divisions& present, const MeshDemand& demand,
                        double tolerance);

}  // namespace rotordeck::rotor
