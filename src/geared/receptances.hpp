// The train at its mean stiffness, as the meshes see it: at each frequency, how far all teeth approach for a
// unit force along each line of action.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geared/response.hpp"

namespace rotordeck::geared {

// Torsion, lateral motion, torque, bending moment and shear force, for each line in turn.
using LineSizes = std::vector<double>;

class Receptances {
 public:
  // The model must outlive this.
  Receptances(const Model& model, FrequencyList head);

  const FrequencyList& frequencies() const { return frequencies_; }
  // Appends the frequency if it is new.
  std::size_t entry_for(double omega);
  // Works out what is not yet known of these entries. Throws NumericalError.
  void prepare(std::vector<std::size_t> entries);
  // Element [a * meshes + b] is the approach at mesh a for a unit force at mesh b. The entry must be
  // prepared.
  const std::vector<Phasor>& at(std::size_t entry) const { return known_[entry].approaches; }
  // An upper bound on the response to these forces, found without solving.
  LineSizes bound(std::size_t entry, std::span<const Phasor> forces) const;

  // True if weights, torques, unbalance or wobble load this entry.
  bool loaded(std::size_t entry) const;
  // The state under a force at each mesh and, if asked for, those loads.
  std::vector<Phasor> state(std::size_t entry, std::span<const Phasor> forces, bool with_loads);
  // The root mean square by which such a state misses its equations.
  double residual(std::size_t entry, std::span<const Phasor> forces, std::span<const Phasor> state) const;
  Phasor approach(std::span<const Phasor> state, std::size_t mesh) const;
  LineSizes sizes(std::span<const Phasor> state) const;

 private:
  struct Known {
    std::vector<Phasor> approaches;
    std::vector<LineSizes> sizes;  // for a unit force at each mesh
  };

  std::vector<Phasor> right_side(std::size_t entry, std::span<const Phasor> forces, bool with_loads) const;
  void factorise(std::size_t entry);
  std::size_t entry_of(const Equations::Load& load) const;

  const Model& model_;
  FrequencyList frequencies_;
  std::vector<Vector6> actions_;  // the loads of a unit force at each mesh
  std::vector<Known> known_;
  std::optional<numerics::SparseLu> factors_;
  std::vector<Phasor> values_;
  std::size_t factorised_ = 0;
};

}  // namespace rotordeck::geared
