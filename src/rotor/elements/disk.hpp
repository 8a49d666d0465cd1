// A rigid, thin disk or a point mass.
#pragma once

#include "formats/rotor/model.hpp"
#include "rotor/elements/part.hpp"

namespace rotordeck::rotor {

inline NodeMatrices matrices_of(const Disk& disk) {
  return {.mass = {disk.mass, disk.diametral_inertia}, .polar = {0, disk.polar_inertia}};
}

inline RigidBody rigid_body_of(const Disk& disk) {
  return {
      .mass = disk.mass, .polar_inertia = disk.polar_inertia, .diametral_inertia = disk.diametral_inertia};
}

}  // namespace rotordeck::rotor
