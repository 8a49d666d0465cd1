// All eigenvalues and eigenvectors of a small real matrix that need not be symmetric (Eigen's QR iteration).
#pragma once

#include <complex>
#include <vector>

#include "numerics/dense_matrix.hpp"

namespace rotordeck::numerics {

struct Eigenpair {
  std::complex<double> value;
  std::vector<std::complex<double>> vector;  // of length 1
};

// In no particular order. Empty if the iteration does not converge.
std::vector<Eigenpair> eigenpairs(const DenseMatrix& matrix);

}  // namespace rotordeck::numerics
