// The dynamic stiffness Z of the shafts in bending, with their bearings to the ground.
//
// Z is block tridiagonal. Each node is eliminated by putting all that lies to its left in series with the
// next element, seen as a cantilever. The element's stiffness is then never subtracted from itself, as it
// is in a band LU, which loses the low modes of a fine mesh, a stiff shaft or a free rotor to rounding.
#pragma once

#include <array>
#include <concepts>
#include <span>
#include <vector>

#include "rotor/solvers/lanes.hpp"
#include "rotor/solvers/system.hpp"

namespace rotordeck::rotor {

template <class Scalar, std::size_t Size>
using Square = std::array<std::array<Scalar, Size>, Size>;

// `Scalar` is Lanes or ComplexLanes. Each lane is a problem of its own. A singular one ends in infinities
// or NaNs, for which the caller must look.
template <class Scalar>
class BendingChain {
 public:
  explicit BendingChain(const System& system);

  void factorise(const Scalar& s, const Lanes& speed);

  // Turns forces into displacements.
  void solve(std::span<Scalar> vector) const;

  // Adds M rates + (C + W G) displacements.
  void add_forces(std::span<const Scalar> displacements, std::span<const Scalar> rates,
                  std::span<Scalar> sum) const;

  // A bearing's own dynamic stiffness.
  const Square<Scalar, 2>& film(int support) const { return supports_[support].film; }

  // The force that a support passes to its pedestal, its other node or the ground, x then y.
  std::array<Scalar, 2> load(int support, std::span<const Scalar> displacements) const;

  // ln |det Z|, which dips wherever an eigenvalue is near.
  std::array<double, lane_count> log_determinant() const;

  // In the first lane. Where Z is real and symmetric, it has so many negative eigenvalues.
  int negative_pivots() const requires std::same_as<Scalar, Lanes>;

 private:
  // The coupling between nodes is not stored but applied afresh, which keeps a long shaft in the cache.
  struct NodeFactors {
    Square<Scalar, 4> flexibility;  // of the shaft so far, with the next node clamped
    Lanes pivots;                   // the squared magnitude of their product
  };
  struct SupportFactors {
    std::array<Lanes, 4> damping;
    std::array<Lanes, 4> mass;
    Square<Scalar, 2> film;         // the bearing's own dynamic stiffness
    Square<Scalar, 2> flexibility;  // of the pedestal, with the shaft held
    Square<Scalar, 2> total;        // bearing and pedestal in series
    Lanes pivots;
  };

  void factorise_support(int index);
  // A shaft without proportional damping has code of its own, and pays nothing for it.
  template <bool Damped>
  void eliminate_nodes();
  template <bool Damped>
  void substitute(std::span<Scalar> vector) const;
  void add_damping(std::span<const Scalar> displacements, std::span<Scalar> sum) const;
  void add_shaft_damping(std::span<const Scalar> displacements, std::span<Scalar> sum) const;
  void add_fluid_mass(std::span<const Scalar> rates, std::span<Scalar> sum) const;

  const System& system_;
  bool has_fluid_mass_ = false;
  Scalar s_;
  Lanes speed_;
  std::vector<NodeFactors> nodes_;
  std::vector<SupportFactors> supports_;
};

extern template class BendingChain<Lanes>;
extern template class BendingChain<ComplexLanes>;

}  // namespace rotordeck::rotor
