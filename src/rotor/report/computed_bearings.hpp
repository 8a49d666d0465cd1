// What the outputs say of bearings that are computed from their geometry, whichever analyses were asked for.
#pragma once

#include <memory>
#include <span>

#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {

// The opening table of what was checked. Only a run with computed bearings or a stability screen has it.
void add_checks(const Run& run, Tables& tables);

// The geometry and the oil, as they were understood.
void add_designs(const Run& run, Tables& tables);

// Their notices, danger and figures, for a run that has been solved.
std::unique_ptr<Report> computed_bearings_report(const Run& run);
std::span<const NoticeEntry> bearing_notices();

// Units of the report in which the figures of a film are of a handy size.
struct FilmUnitsShown {
  Unit film;
  Unit pressure;
  Unit power;
  Unit flow;
  Unit viscosity;
};

FilmUnitsShown film_units(Units units);

// "12.3 um"
std::string with_unit(double value, Unit unit);

}  // namespace rotordeck::rotor
