// A drive train on full matrices. It shares only the elements' own matrices with the program.
#pragma once

#include <vector>

#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

// The eigenvalues with Im s > 0, by rising frequency. Every free freedom must have inertia.
std::vector<Complex> dense_train_eigenvalues(const Rotor& rotor, double speed);

struct DenseTrainResponse {
  std::vector<Orbit> nodes{};
  std::vector<Complex> mesh_forces{};
};

// To the unbalances and excitations of one train order, by a complex LU.
DenseTrainResponse dense_train_response(const Rotor& rotor, double speed, double order, double loss_factor);

}  // namespace rotordeck::rotor
