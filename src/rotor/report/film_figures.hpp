// The figures of oil-film bearings.
#pragma once

#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {

// For each film: its section with the pressure, the journal's locus, and its coefficients against speed.
void add_film_figures(const Run& run, Figures& figures);

}  // namespace rotordeck::rotor
