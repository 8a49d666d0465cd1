// The couplings between frequencies, condensed onto the few motions through which they act.
// A mesh of spur gears varies along its line of action only, so it has one such motion at each frequency.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "geared/couplings.hpp"
#include "geared/equations.hpp"

namespace rotordeck::geared {

// a^T K b, for the stiffness K of the table.
double projected(const Vector6& a, const MeshTable& table, const Vector6& b);

// Orthonormal directions that span the varying part of a mesh's stiffness.
std::vector<Vector6> varying_directions(const MeshSeries& series);

// A port is one direction of one mesh at one frequency. Values at the ports are kept as real vectors, with
// the cosine of port p at 2p and its sine at 2p + 1, because a coupling is not linear in the phasors.
class MeshPorts {
 public:
  // The motion at one port for a unit load at another of the same frequency.
  struct Receptance {
    std::size_t motion = 0;
    std::size_t load = 0;
    Phasor value;
  };

  MeshPorts(const Train& train, const Equations& equations, std::span<const MeshTerms> terms,
            std::size_t frequencies);

  std::size_t size() const { return 2 * ports_.size(); }
  std::size_t count(std::size_t frequency) const { return by_frequency_[frequency].size(); }

  // Stores the motions that one frequency's state has at its ports.
  void read(std::size_t frequency, std::span<const Phasor> state, std::vector<double>& motions) const;
  // Adds the loads at one frequency's ports to its right-hand side.
  void apply(std::size_t frequency, const std::vector<double>& loads, std::span<Phasor> right_side) const;
  void add_receptances(std::size_t frequency, const numerics::SparseLu& factors,
                       std::vector<Receptance>& receptances) const;

  // The loads that the couplings make.
  std::vector<double> loads_for(const std::vector<double>& motions) const;
  static std::vector<double> motions_for(const std::vector<double>& loads,
                                         std::span<const Receptance> receptances);

 private:
  struct Port {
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

  void add_mesh(const MeshSeries& series, const MeshPlace& place, std::span<const Coupling> couplings);
  Phasor motion(const Port& port, std::span<const Phasor> state) const;

  std::size_t unknowns_;
  std::vector<Port> ports_;
  std::vector<std::vector<std::size_t>> by_frequency_;
  std::vector<Entry> entries_;
};

}  // namespace rotordeck::geared
