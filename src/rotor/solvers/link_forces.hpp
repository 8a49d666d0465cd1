// The small dense equations for the forces F of a train's links, at one frequency.
//
// With H the links' stiffness and S the flexibility of the shafts between the links, F = H (p - S F), where p
// is the stretch that the links would have if they exerted no force. A rigid link has p - S F = 0 instead.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "rotor/solvers/train.hpp"

namespace rotordeck::rotor {

// Square matrices, column by column. A rigid link has a stiffness of 1.
struct LinkEquations {
  std::span<const Link> links;
  std::vector<std::complex<double>> stiffness =
      std::vector<std::complex<double>>(links.size() * links.size());
  std::vector<std::complex<double>> flexibility = stiffness;

  // Fills in the matrix that turns p into F. Returns what the links add to ln |det Z|.
  double solve(std::span<std::complex<double>> forces_per_stretch) const;

  // For real, symmetric H and S: how many negative eigenvalues the links add to Z, or take from it.
  int added_negative_eigenvalues() const;
};

}  // namespace rotordeck::rotor
