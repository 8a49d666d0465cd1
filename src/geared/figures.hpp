// The pictures of a geared train and of its results.
#pragma once

#include <vector>

#include "geared/analysis.hpp"
#include "report/svg.hpp"

namespace rotordeck::geared {

// The lines one below another, shifted so that the gears of each mesh face each other.
report::Figure draw_train(const Train& train, const Route& route);

// Figure 1.2 of the dissertation. `refined` may be null.
report::Figure draw_stiffness(const MeshStiffness& mesh, std::size_t index, const MeshSeries* refined);

// The spectra and the orbit at the observed cut, and the run-up if there is one.
std::vector<report::Figure> draw_response(const Vibration& vibration);

}  // namespace rotordeck::geared
