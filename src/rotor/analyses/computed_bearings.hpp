// Turns bearings that are given by their geometry into ordinary tables over the speeds of a run, so that no
// solver need know of them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/json.hpp"
#include "rotor/analyses/analysis.hpp"
#include "rotor/bearings/film_curve.hpp"

namespace rotordeck::rotor {

// How a bearing's journal turns. Tables and operating points go by this, its own, speed.
struct JournalSpin {
  double ratio = 1;  // to the speed of the analyses; above 0
  bool clockwise = false;
};

JournalSpin spin_of(const Rotor& rotor, const Bearing& bearing);

struct ComputedBearing {
  Bearing typed;
  BearingLoad load{};
  std::optional<bearings::FilmCurve> curve{};      // of a film that an analysis reads
  std::vector<bearings::OperatingPoint> points{};  // of that film, within the speeds that were asked for
};

struct ComputedBearings {
  std::vector<ComputedBearing> each{};  // of every bearing and seal
  // Where the machine is meant to run: the speeds of margins, the screen and the prescribed unbalance, or
  // else the highest of any analysis. Nothing if that is 0.
  std::optional<Range> running{};
  bool loads_from_statics = false;
  std::string failure{};  // why some table could not be made
};

bool has_designs(const Rotor& rotor);

// The bearing or seal without its computed part.
const Bearing& as_typed(const Run& run, std::size_t index);

// Films and rolling bearings are rigid here, and dampers are left out.
Rotor on_rigid_bearings(const Run& run);

// Throws FieldError if a load must come from the statics, and that gives none.
void check_bearing_loads(const Run& run);

// Sets run.computed, adds the coefficients to the model's tables, and assembles the system anew.
// The run must hold its analyses already.
void compute_bearings(Run& run);

// Throws NumericalError if the analysis needs a table that could not be made.
void require_coefficients(const Run& run, const Analysis& analysis);

// The typed coefficients with those of balls, rollers or a damper, and then those of a film.
Coefficients coefficients_with(const ComputedBearing& bearing, double own_speed, const Coefficients& film);

// "bearings[1]", or its name.
std::string bearing_name(const Rotor& rotor, std::size_t index);

// The analyses for a deck that asks for none.
Json usual_on_computed_bearings(const Run& run);

}  // namespace rotordeck::rotor
