// What is legal in the files of the spindle programs, but more likely a slip than a lathe: above all a figure
// in the SI of the thesis's tables, where the files need inches and pounds.
#include "formats/deck/usual_values.hpp"

#include <fmt/core.h>

#include "formats/spindle/deck.hpp"

namespace rotordeck::spindle {
namespace {

using formats::Faults;
using formats::Usual;

constexpr Usual usual_ratio{"the ratio of two bearings' stiffnesses", 0.01, 100};

void screen_shape(const Lathe& lathe, Faults& faults) {
  constexpr Usual length{"the length of an element", 0.2, 40, "in"};
  constexpr double thinnest_wall = 0.05;  // in
  warn_if_unusual(faults, "workpiece_element_length", lathe.workpiece_element_length, length);
  warn_if_unusual(faults, "workpiece_diameter", lathe.workpiece_diameter,
                  {"the diameter of a workpiece", 0.12, 24, "in"});
  for (std::size_t i = 0; i < lathe.sections.size(); ++i) {
    const std::string section = formats::indexed("sections", i);
    warn_if_unusual(faults, section + ".diameter", lathe.sections[i].diameter,
                    {"a spindle with a bore of 2.5 in", spindle_bore + 2 * thinnest_wall, 36, "in"});
    warn_if_unusual(faults, section + ".length", lathe.sections[i].length, length);
  }
}

void screen_supports(const Lathe& lathe, Analysis analysis, Faults& faults) {
  constexpr Usual stiffness{"the stiffness of a spindle's bearing", 1e4, 2e8, "lb/in"};
  constexpr Usual damping{"the damping in a lathe", 0, 1e4, "lb s/in"};
  if (analysis == Analysis::fviba || analysis == Analysis::tvibe)
    warn_if_unusual(faults, "front_stiffness", lathe.front_stiffness, stiffness);
  warn_if_unusual(faults, "rear_stiffness", lathe.rear_stiffness, stiffness);
  warn_if_unusual(faults, "stiffness_ratio", lathe.stiffness_ratio, usual_ratio);
  warn_if_unusual(faults, "front_damping", lathe.front_damping, damping);
  warn_if_unusual(faults, "rear_damping", lathe.rear_damping, damping);
  warn_if_unusual(faults, "damper", lathe.damper, damping);
  if (lathe.rear_bearing_element <= workpiece_elements) {
    faults.warning("rear_bearing_element",
                   fmt::format("element {} is part of the workpiece; the spindle has elements {} to {}",
                               lathe.rear_bearing_element, workpiece_elements + 1, element_count));
  }
  if (analysis != Analysis::fviba && lathe.damper > 0 &&
      (lathe.damper_element < 1 || lathe.damper_element > element_count)) {
    faults.warning("damper_element",
                   fmt::format("there is no element {}, so the damper of {:g} lb s/in is left out",
                               lathe.damper_element, lathe.damper));
  }
}

}  // namespace

void screen_lathe(const LatheDeck& deck, Analysis analysis, Faults& faults) {
  constexpr Usual force{"a cutting force", 0, 1e5, "lb"};
  warn_if_unusual(faults, "youngs_modulus", deck.lathe.youngs_modulus, {"Young's modulus", 1e6, 1e8, "psi"});
  screen_shape(deck.lathe, faults);
  screen_supports(deck.lathe, analysis, faults);
  warn_if_unusual(faults, "force_at_joint_2", deck.forces[0], force);
  warn_if_unusual(faults, "force_at_joint_3", deck.forces[1], force);
  warn_if_unusual(faults, "fit_weight", deck.fit_weight, {"a weight in the fit", 1e-3, 1e3});
  warn_if_unusual(faults, "pulse_decay", deck.pulse_decay, {"the decay rate of a pulse", 0, 1e6, "1/s"});
}

void screen_search(const SearchDeck& deck, Faults& faults) {
  warn_if_unusual(faults, "lower.stiffness_ratio", deck.lower[stiffness_ratio], usual_ratio);
  warn_if_unusual(faults, "upper.stiffness_ratio", deck.upper[stiffness_ratio], usual_ratio);
  // The objective is about 0.005 in, so any complex meets a larger tolerance at once.
  warn_if_unusual(faults, "tolerance", deck.tolerance, {"a tolerance on the response", 0, 0.005, "in"});
  if (deck.tolerance < 0) faults.warning("tolerance", "is negative, so the search can never converge");
  for (std::size_t i = 0; i < deck.start.size(); ++i) {
    const std::string name = design_variable_names[i];
    if (i != stiffness_ratio) {
      warn_if_unusual(faults, "upper." + name, deck.upper[i],
                      {"the furthest place along this spindle", 1, design_reach, "in"});
    }
    if (deck.start[i] >= deck.lower[i] && deck.start[i] <= deck.upper[i]) continue;
    faults.warning("start." + name,
                   fmt::format("{:g} is outside its limits, {:g} to {:g}, and is moved within them",
                               deck.start[i], deck.lower[i], deck.upper[i]));
  }
}

}  // namespace rotordeck::spindle
