// The equations of one frequency: every element's transfer relation and the free ends, with each mesh at
// its mean stiffness. Only their values change with the frequency and the speed.
#pragma once

#include <span>
#include <vector>

#include "formats/geared/topology.hpp"
#include "geared/defects.hpp"
#include "geared/state.hpp"
#include "numerics/sparse_lu.hpp"

namespace rotordeck::geared {

// A coefficient of a variable and of its time derivatives.
struct Coefficient {
  double value = 0;
  double rate = 0;
  double acceleration = 0;
  double gyroscopic = 0;  // of the rate, and in proportion to the speed

  // For a motion exp(s t), with the deck's speeds multiplied by `speed_ratio`.
  Phasor at(Phasor s, double speed_ratio) const {
    return value + s * (rate + speed_ratio * gyroscopic + s * acceleration);
  }
};

// The unknowns on which a mesh acts, in the order of its axes.
struct MeshPlace {
  std::array<int, 6> motions{};
  std::array<int, 6> loads{};  // just right of the gears
};

// Equation `row` of a position sets the unknown `row`: the state there, less the state before, less what
// the element adds, is the element's load. The equations of position 0 free the two ends of the line.
class Equations {
 public:
  // A load at the mean or at a line's running speed, which grows with a power of the speed.
  struct Load {
    int row = 0;
    bool turning = false;
    std::size_t line = 0;
    Phasor phasor;
    int power = 0;
  };

  // With a datum, a steady torque holds the mean rotation at the right end of line 1 at zero.
  // Throws FieldError for an element whose numbers overflow.
  Equations(const Train& train, const Topology& topology, const Defects& defects, bool has_datum);

  const Numbering& numbering() const { return numbering_; }
  const numerics::SparsePattern& pattern() const { return pattern_; }
  const std::vector<numerics::SparsePattern::Place>& places() const { return places_; }
  const Coefficient& coefficient(std::size_t place) const { return coefficients_[place]; }
  // One value for each place.
  std::vector<Phasor> values(Phasor s, double speed_ratio) const;
  // Takes the matrix of these values times `state` from `side`, summing in extended precision.
  void subtract_product(std::span<const Phasor> matrix, std::span<const Phasor> state,
                        std::span<Phasor> side) const;
  const std::vector<Load>& loads() const { return loads_; }
  const MeshPlace& mesh(std::size_t index) const { return meshes_[index]; }

 private:
  class Element;

  void add(int row, int column, const Coefficient& coefficient);
  void add_line(const Train& train, const Topology& topology, std::size_t line, const Defects& defects);
  void add_mesh(const Train& train, const Topology& topology, std::size_t index);

  Numbering numbering_;
  std::vector<numerics::SparsePattern::Place> places_;
  std::vector<Coefficient> coefficients_;
  std::vector<Load> loads_;
  std::vector<MeshPlace> meshes_;
  numerics::SparsePattern pattern_;
  bool has_datum_;
};

// The bearing as the mode sees it.
Bearing effective(Bearing bearing, const Defects& defects);

}  // namespace rotordeck::geared
