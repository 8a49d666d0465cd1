// Z(s) = s^2 M + s (C + W G) + K, factorised in time proportional to the nodes.
//
// Bending is one chain along all the shafts, and torsion and stretch are another. Gear meshes and bearings
// between shafts are links, whose forces are further unknowns. One shaft in bending needs the first chain
// only.
#pragma once

#include "rotor/solvers/bar_chain.hpp"
#include "rotor/solvers/bending_chain.hpp"
#include "rotor/solvers/link_forces.hpp"
#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

// `Scalar` is Lanes or ComplexLanes. Each lane is a problem of its own. A singular one ends in infinities
// or NaNs, for which the caller must look.
template <class Scalar>
class DynamicStiffness {
 public:
  explicit DynamicStiffness(const System& system);

  // The springs of elements and couplings in torsion and stretch are multiplied by 1 + i `loss_factor`.
  void factorise(const Scalar& s, const Lanes& speed, double loss_factor = 0);

  // Turns forces into displacements. `errors` are the transmission errors of the gear meshes, if there are
  // any.
  void solve(std::span<Scalar> vector, std::span<const Scalar> errors = {}) const;

  // After solve(): the force that compresses the teeth.
  const Scalar& mesh_force(int mesh) const { return link_forces_[mesh]; }

  // Shift and invert, on states that hold all displacements and then all velocities: a mode of eigenvalue
  // p comes back divided by p - s.
  void invert(std::span<const Scalar> state, std::span<Scalar> result) const;

  // The force that a support passes to its pedestal, its other node or the ground, x then y.
  std::array<Scalar, 2> load(int support, std::span<const Scalar> displacements) const;
  // The same along z, or about it.
  Scalar load(int support, Direction direction, std::span<const Scalar> displacements) const;

  // ln |det Z|, which dips wherever an eigenvalue is near.
  std::array<double, lane_count> log_determinant() const;

  // In the first lane. It holds only where Z is real and symmetric.
  bool is_indefinite() const requires std::same_as<Scalar, Lanes>;

 private:
  // The motion of the chains under a unit force of one link. It is 0 outside `first` to `last`.
  struct Influence {
    std::vector<Scalar> motion;
    int first = 0, last = 0;
  };

  template <class Entry>
  std::span<Entry> on_bars(std::span<Entry> vector) const {
    return vector.subspan(system_.freedoms.first_bar(), system_.train.bars.size());
  }
  void find_influences();
  LinkEquations link_equations(int lane) const;
  void add_link_forces(std::span<Scalar> vector, std::span<const Scalar> errors) const;

  const System& system_;
  const std::vector<Link>& links_ = system_.train.links;
  bool bends_ = system_.freedoms.has(Direction::x);
  Scalar s_;
  BendingChain<Scalar> bending_;
  BarChain<Scalar> bars_;
  std::vector<Influence> influences_;
  std::vector<Scalar> forces_per_stretch_;  // of the links, column by column
  std::array<double, lane_count> links_log_determinant_{};
  mutable std::vector<Scalar> link_forces_;
};

extern template class DynamicStiffness<Lanes>;
extern template class DynamicStiffness<ComplexLanes>;

// From a harmonic solution: the motion of a node of the mesh in one lane, and the load on a support in each.
Orbit orbit_in_lane(const System& system, int node, std::span<const ComplexLanes> displacements, int lane);
std::array<Orbit, lane_count> load_in_lanes(const DynamicStiffness<ComplexLanes>& stiffness, int support,
                                            std::span<const ComplexLanes> displacements);

}  // namespace rotordeck::rotor
