// One source of vibration, and the sidebands that the exact stiffness of the meshes spreads it to.
// With d the approach of the teeth, errors included, H the receptances and V the variation of the stiffness,
// the harmonic balance is d + H V d = the approach at the mean stiffness. GMRES solves it.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "geared/receptances.hpp"
#include "geared/sidebands.hpp"

namespace rotordeck::geared {

// By frequency entry, then by mesh.
using MeshPhasors = std::vector<std::vector<Phasor>>;

// The equations are linear, so each source is solved alone, on frequencies of its own.
class Excitation {
 public:
  // Which dropped forces bring their frequency in.
  struct Reach {
    double highest = 0;      // rad/s
    double mode = 0;         // above this the gears' inertia resists a force, which then counts for less
    double least_force = 0;  // lb
    std::size_t head = 0;    // entries below this come in however small their force
  };

  // The source is the train's loads at one entry. The arguments must outlive the excitation.
  Excitation(const Model& model, Receptances& receptances, std::vector<Modulator>& modulators,
             std::size_t entry);
  // Adds a gear error to the source.
  void add_error(std::size_t mesh, std::size_t entry, Phasor error);

  std::size_t size() const { return entries_.size(); }
  // The largest force, at any frequency but the mean, that the variation of the stiffness can make.
  double strength() const;
  // Adds frequencies, but not beyond `most` in all. Throws NoResult if it would need to.
  void extend(const Reach& reach, std::size_t most);
  // From the last solution, to a residual of this share of the right-hand side. Throws NoResult.
  void solve(double tolerance);
  // Adds the approaches, and the forces on the train other than those of its mean stiffness.
  void add_to(MeshPhasors& approaches, MeshPhasors& forces) const;

 private:
  std::size_t slot_for(std::size_t entry);
  void group();
  std::vector<Phasor> of_members(const Sidebands& group, std::size_t mesh,
                                 std::span<const double> approach) const;
  std::vector<Phasor> varying_forces(std::span<const double> approach) const;
  std::vector<Phasor> error_forces() const;
  void add_approach(std::span<const Phasor> forces, std::vector<double>& approach) const;

  const Model& model_;
  Receptances& receptances_;
  std::vector<Modulator>& modulators_;
  std::size_t meshes_;
  std::vector<std::size_t> entries_;
  std::map<std::size_t, std::size_t> slots_;    // by entry
  std::vector<std::vector<Sidebands>> groups_;  // by mesh
  // These run by slot and then by mesh. The last two have a real and an imaginary part for each.
  std::vector<Phasor> errors_;
  std::vector<double> unmodulated_;  // the errors, and the approach under the train's loads
  std::vector<double> approach_;
};

}  // namespace rotordeck::geared
