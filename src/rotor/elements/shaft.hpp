// A spinning Timoshenko beam (Nelson, 1980), with the shear coefficient of Cowper (1966).
#pragma once

#include "formats/rotor/model.hpp"
#include "numerics/beam_element.hpp"
#include "rotor/elements/part.hpp"

namespace rotordeck::rotor {

// In one plane: deflection and slope at the left end, then at the right. An effect that is off leaves zeros.
struct ShaftMatrices {
  numerics::ElementMatrix elastic{};
  numerics::ElementMatrix geometric{};  // the stiffness from the axial force
  numerics::ElementMatrix mass{};
  numerics::ElementMatrix rotary_inertia{};
  numerics::ElementMatrix polar{};  // G's block in the x equations, for counterclockwise spin
};

// Of a cone, that of its middle section.
numerics::BeamElement beam_of(const Element& element);
// 1 / (k G A); 0 without shear deformation.
double shear_flexibility(const numerics::BeamElement& beam);
ShaftMatrices matrices_of(const Element& element);
Cantilever cantilever_of(const ShaftMatrices& matrices);
RigidBody rigid_body_of(const Element& element);

}  // namespace rotordeck::rotor
