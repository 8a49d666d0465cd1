// The textbook solution on full matrices, which shares only the beam element with the fast path.
// The tests check against it and the benchmark times it; the program itself does not use it.
#pragma once

#include <vector>

#include "numerics/eigenpairs.hpp"
#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

// All eigenvalues of the state-space form with Im s > 0, by rising frequency, with their displacements.
// The mass matrix must be definite. `with_real` adds those with Im s = 0.
std::vector<numerics::Eigenpair> dense_modes(const Rotor& rotor, double speed, bool with_real = false);

// The orbit of every node under the unbalances, by a complex LU.
std::vector<Orbit> dense_response(const Rotor& rotor, double speed);

}  // namespace rotordeck::rotor
