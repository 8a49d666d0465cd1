// How far the twelve elements leave the corrected headlines from those of the continuous beam.
#pragma once

#include <string_view>

#include "spindle/free_vibration.hpp"
#include "spindle/optimum.hpp"

namespace rotordeck::spindle {

// Of the figure that may be furthest off. Both are fractions of it.
struct MeshError {
  std::string_view figure{};
  double change = 0;  // when the elements are halved
  double bound = 0;
};

// The results must be corrected ones. These throw NoResult if the finer model cannot be solved.
MeshError mesh_error(const FreeVibration& result);
MeshError mesh_error(const ForcedResponse& result);
MeshError mesh_error(const Optimum& result);

}  // namespace rotordeck::spindle
