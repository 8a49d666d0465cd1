// The modulations between frequencies, condensed onto the few motions through which they act.
// A mesh of spur gears varies along its line of action only, so it has one such motion at each frequency.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "geared/equations.hpp"
#include "geared/modulation.hpp"

namespace rotordeck::geared {

// a^T K b, for the stiffness K of the table.
double projected(const Vector6& a, const MeshTable& table, const Vector6& b);

// Orthonormal directions that span the varying part of a mesh's stiffness.
std::vector<Vector6> varying_directions(const MeshSeries& series);

// A mesh freedom is one direction of one mesh at one frequency. A modulation is not linear in the phasors, so
// values are kept as real vectors, with the cosine of freedom p at 2p and its sine at 2p + 1.
class MeshFreedoms {
 public:
  // The motion at one freedom for a unit load at another of the same frequency.
  struct Receptance {
    std::size_t motion = 0;
    std::size_t load = 0;
    Phasor value;
  };

  MeshFreedoms(const Train& train, const Equations& equations, std::span<const MeshTerms> terms,
               std::size_t frequencies);

  std::size_t size() const { return 2 * freedoms_.size(); }
  std::size_t count(std::size_t frequency) const { return by_frequency_[frequency].size(); }

  // Stores the motions that one frequency's state has at its freedoms.
  void read(std::size_t frequency, std::span<const Phasor> state, std::vector<double>& motions) const;
  // Adds the loads at one frequency's freedoms to its right-hand side.
  void apply(std::size_t frequency, const std::vector<double>& loads, std::span<Phasor> right_side) const;
  void add_receptances(std::size_t frequency, const numerics::SparseLu& factors,
                       std::vector<Receptance>& receptances) const;

  // The loads that the modulations make.
  std::vector<double> loads_for(const std::vector<double>& motions) const;
  static std::vector<double> motions_for(const std::vector<double>& loads,
                                         std::span<const Receptance> receptances);

 private:
  struct Freedom {
    const MeshPlace* place = nullptr;
    Vector6 direction{};
    bool next_variable = false;
    bool loaded = false;
  };
  struct Entry {
    std::uint32_t load = 0;
    std::uint32_t motion = 0;
    double value = 0;
  };

  void add_mesh(const MeshSeries& series, const MeshPlace& place, std::span<const Modulation> modulations);
  Phasor motion(const Freedom& freedom, std::span<const Phasor> state) const;

  std::size_t unknowns_;
  std::vector<Freedom> freedoms_;
  std::vector<std::vector<std::size_t>> by_frequency_;
  std::vector<Entry> entries_;
};

}  // namespace rotordeck::geared
