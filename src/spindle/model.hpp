// The lathe as plain values: a stepped beam, pinned at the tailstock, on springs and dashpots.
// Units are inch, pound and second. Element e (from 1) joins joints e - 1 and e; joint 0 is the pin.
#pragma once

#include <numbers>
#include <vector>

#include "formats/spindle/deck.hpp"

namespace rotordeck::spindle {

inline constexpr int front_bearing_element = 7;
inline constexpr double steel_density = 0.2832958 / 386;  // lb s^2/in^4, with the original's g

struct Segment {
  double length = 0;
  double diameter = 0;
  double bore = 0;
};

// A spring and dashpot to ground, shared between the deflections at the two ends of an element.
struct Support {
  enum class Role { front_bearing, rear_bearing, damper };
  Role role = Role::front_bearing;
  int element = 0;
  double stiffness = 0;
  double damping = 0;
  double inner_share = 0.5;  // what joint `element - 1` takes; joint `element` takes the rest
};

// The terms of the thesis's Appendix C, which its programs leave out.
struct BeamTheory {
  bool shear = false;
  bool rotary_inertia = false;
  double poisson_ratio = 0.3;
  int subdivisions = 1;  // elements to a segment; more than one only to measure the error of the mesh
};

struct Model {
  std::vector<Segment> segments{};
  std::vector<Support> supports{};  // the front bearing comes first
  double youngs_modulus = 0;
  double density = steel_density;
  double pi = std::numbers::pi;
  BeamTheory theory{};

  double front_stiffness() const { return supports.front().stiffness; }
  double position(int joint) const;  // from the pin
  double position(const Support& support) const;
};

// Whether a deck is solved as the original did or correctly, and with which beam theory.
struct Rules {
  bool corrected = false;
  BeamTheory theory{};
};

// The model of one of the four analyses, with or without the original's defects.
Model lathe_model(const Lathe& lathe, Analysis analysis, const Rules& rules);

// The thesis's lathe, as built into OPTM.
Lathe thesis_lathe();

// A place on the built-in spindle.
struct Station {
  int element = 0;
  double fraction = 0;  // of the way from the element's joint nearer the free end to its other one
};

Station station_at(double distance_from_free_end);

// The built-in lathe with its bearing and damper where `design` puts them.
Model corrected_design_model(const Design& design, const BeamTheory& theory);

// The same as OPTM built it: no damper, and the bearing's shares the wrong way round.
Model historical_design_model(const Station& rear_bearing, double ratio);

}  // namespace rotordeck::spindle
