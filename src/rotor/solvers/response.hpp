// The steady response to unbalance and bow.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "rotor/solvers/bow.hpp"

namespace rotordeck::rotor {

struct Response {
  double speed = 0;
  std::vector<Orbit> nodes{};      // those asked for
  std::vector<Orbit> loads{};      // the force of the shaft on each support
  std::vector<Orbit> pedestals{};  // the motion of each support's pedestal, or 0
  double largest = 0;              // the largest amplitude in x or y anywhere on the shaft
  double log_determinant = 0;      // of the dynamic stiffness
};

// Its nodes are those of the deck.
struct Excitation {
  const System& system;
  std::span<const Unbalance> unbalances;
  std::span<const int> nodes;
  double order = 1;  // only the unbalances of the shafts with this speed ratio act
  std::span<const Load> bow{};
};

std::vector<Response> unbalance_response(const Excitation& excitation, std::span<const double> speeds,
                                         unsigned threads);

// The response at one speed after another, in one workspace. `excitation` must outlive it.
std::function<Response(double)> response_function(const Excitation& excitation);

}  // namespace rotordeck::rotor
