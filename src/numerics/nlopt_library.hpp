// NLopt, loaded when a search first needs it. Most runs need none, and start sooner without it.
#pragma once

#include <nlopt.h>

namespace rotordeck::numerics {

struct NloptFunctions {
  decltype(&nlopt_add_inequality_mconstraint) add_inequality_mconstraint;
  decltype(&nlopt_create) create;
  decltype(&nlopt_destroy) destroy;
  decltype(&nlopt_force_stop) force_stop;
  decltype(&nlopt_optimize) optimize;
  decltype(&nlopt_set_initial_step1) set_initial_step1;
  decltype(&nlopt_set_lower_bounds1) set_lower_bounds1;
  decltype(&nlopt_set_maxeval) set_maxeval;
  decltype(&nlopt_set_min_objective) set_min_objective;
  decltype(&nlopt_set_upper_bounds) set_upper_bounds;
  decltype(&nlopt_set_xtol_abs1) set_xtol_abs1;
};

// Throws NoResult if the library is not installed.
const NloptFunctions& nlopt();

}  // namespace rotordeck::numerics
