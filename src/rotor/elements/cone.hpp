// The integrals over an element whose diameters vary linearly. A cylinder is a special case.
#pragma once

#include "rotor/elements/shaft.hpp"

namespace rotordeck::rotor {

// At `fraction` (0 to 1) of the length.
numerics::Section section_at(const Element& element, double fraction);

// The conical element of Genta and Gugliotta (1988): the shape functions are those of the middle section, and
// the energies are integrated over the true ones. The mass is consistent, and the rotary inertia is included.
ShaftMatrices cone_matrices(const Element& element);
RigidBody cone_body(const Element& element);

// An element in torsion or stretch, with linear shape functions.
struct Bar {
  double stiffness = 0;
  std::array<double, 2> inertia{};  // the sums of the rows of its mass matrix
  double shared_inertia = 0;        // the entry off the diagonal
};

// `direction` is z or theta.
Bar bar_of(const Element& element, Direction direction);

}  // namespace rotordeck::rotor
