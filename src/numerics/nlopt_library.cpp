#include "numerics/nlopt_library.hpp"

#include <dlfcn.h>

#include <string>

#include "formats/errors.hpp"

namespace rotordeck::numerics {
namespace {

// The installation's own copy, or else the system's, or else the one that the build found.
void* open_nlopt() {
  std::string reasons;
  for (const char* path :
       {"$ORIGIN/../lib/rotordeck/" ROTORDECK_NLOPT_NAME, ROTORDECK_NLOPT_NAME, ROTORDECK_NLOPT_PATH}) {
    if (void* library = ::dlopen(path, RTLD_NOW)) return library;
    reasons += std::string("\n  ") + ::dlerror();
  }
  throw NoResult("this search needs the NLopt library, which could not be loaded:" + reasons);
}

NloptFunctions load_nlopt() {
  void* library = open_nlopt();
  const auto bind = [&]<class Function>(Function*& function, const char* name) {
    function = reinterpret_cast<Function*>(::dlsym(library, name));
    if (function == nullptr) throw NoResult(std::string("the installed NLopt library lacks ") + name);
  };
  NloptFunctions functions{};
  bind(functions.add_inequality_mconstraint, "nlopt_add_inequality_mconstraint");
  bind(functions.create, "nlopt_create");
  bind(functions.destroy, "nlopt_destroy");
  bind(functions.force_stop, "nlopt_force_stop");
  bind(functions.optimize, "nlopt_optimize");
  bind(functions.set_initial_step1, "nlopt_set_initial_step1");
  bind(functions.set_lower_bounds1, "nlopt_set_lower_bounds1");
  bind(functions.set_maxeval, "nlopt_set_maxeval");
  bind(functions.set_min_objective, "nlopt_set_min_objective");
  bind(functions.set_upper_bounds, "nlopt_set_upper_bounds");
  bind(functions.set_xtol_abs1, "nlopt_set_xtol_abs1");
  return functions;
}

}  // namespace

const NloptFunctions& nlopt() {
  static const NloptFunctions functions = load_nlopt();
  return functions;
}

}  // namespace rotordeck::numerics
