// What a drive train adds to the equations of bending: torsion, stretch, and the links between shafts.
#pragma once

#include <vector>

#include "formats/rotor/model.hpp"

namespace rotordeck::rotor {

struct System;

// One node in torsion or in stretch.
struct BarNode {
  double inertia = 0;  // the sum of its row of the mass matrix
  Spring ground{};
  double anchor = 0;  // the damping of its anchor, if it has one
  // Between it and the next node.
  Spring onward{};
  double shared_inertia = 0;
};

// A spring whose stretch is a weighted sum of freedoms. Its force is an unknown of its own.
//
// A shaft that is cut loose from its links may be singular where the train is not. It is therefore anchored
// to the ground wherever a link acts, and one more link takes each anchor away again.
struct Link {
  enum class Kind { spring, rigid, anchor, film_x, film_y };
  struct Term {
    int freedom = 0;
    double weight = 0;
  };
  Kind kind = Kind::spring;
  std::vector<Term> terms{};
  Spring spring{};   // of an anchor, what the chain has gained
  int support = -1;  // of a film between two nodes. Its y follows its x.
};

struct Train {
  std::vector<BarNode> bars{};       // in the order of the freedoms
  std::vector<Link> links{};         // the gear meshes come first, in their order
  std::vector<Link> bent_anchors{};  // those in bending once more, by node
  double frequency_scale = 0;        // of torsion and stretch; 0 if they have no mode

  bool conservative() const;
  // Whether springs to the ground hold every piece in torsion and stretch.
  bool grounded() const;
  // Roughly how many modes torsion and stretch have below `frequency`.
  double modes_below(double frequency) const;
};

// These complete a system in assemble(): the first before it has its supports, and the second after.
void add_bars(System& system, const Rotor& rotor);
void add_links(System& system, const Rotor& rotor);

// Whether the bearings leave no rigid-body motion free in bending. Gear meshes do not count.
bool holds_in_bending(const System& system, double speed, bool with_links = true);

// Throws FieldError for a freedom that nothing resists, and for a rigid mesh that constrains nothing new.
void check_freedoms(const System& system);

}  // namespace rotordeck::rotor
