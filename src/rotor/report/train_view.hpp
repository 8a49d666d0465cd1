// Pictures of a drive train, with one row for each shaft.
#pragma once

#include <string>

#include "report/svg.hpp"
#include "rotor/analyses/analysis.hpp"

namespace rotordeck::rotor {

report::Figure draw_train(const Run& run);

// The orbits along the shafts in perspective, with the twist and the axial motion. `mode` must have its
// orbits.
report::Figure draw_train_mode(const Run& run, const DampedMode& mode, std::string name, std::string title);

}  // namespace rotordeck::rotor
