// Massless springs between neighbouring nodes.
#pragma once

#include "formats/rotor/model.hpp"
#include "rotor/elements/part.hpp"

namespace rotordeck::rotor {

// The radial spring stands at mid-length, so that a rigid tilt does not strain it.
inline Cantilever cantilever_of(const Coupling& coupling) {
  const double arm = coupling.length / 2;
  const double radial = coupling.radial_stiffness;
  return {{{radial, radial * arm}, {radial * arm, radial * arm * arm + coupling.tilt_stiffness}}};
}

}  // namespace rotordeck::rotor
