// The converged response of a train whose meshes have their exact, stepping stiffness.
// Each round takes in higher frequencies and weaker sidebands, until two rounds agree.
#pragma once

#include "geared/truncation.hpp"

namespace rotordeck::geared {

// The most by which the last two rounds may differ, as Truncation::overall.
inline constexpr double settled_change = 2e-3;

// The result has the entries of `head` in their places, and then the largest of the others. The model needs
// its stepping stiffness. Throws NoResult if not even the first round can be solved.
ConvergedSpectrum converge_stepping(const Model& model, const FrequencyList& head,
                                    double tolerance = settled_change);

}  // namespace rotordeck::geared
