// The equilibrium of a journal that spins counterclockwise, in the units of reynolds.hpp with the assembled
// clearance. Speed, viscosity and load then act only through the dimensionless load.
#pragma once

#include <memory>
#include <vector>

#include "formats/rotor/bearing_designs.hpp"
#include "rotor/bearings/reynolds.hpp"

namespace rotordeck::rotor::bearings {

// The least film that is solved for, over the clearance. Below it, roughness and yielding matter.
inline constexpr double held_film = 0.03;

struct Equilibrium {
  Vector2 journal{};
  FilmFigures film{};
  bool held = false;  // the film is `held_film`, and carries less than was asked
  std::vector<int> floating_pads{};
};

struct PadProfile {
  double pivot = 0;  // the profile's angles count from here
  Profile profile{};
};

class Bore {
 public:
  virtual ~Bore() = default;

  // Under a load above zero, along the unit vector. The search starts from the last equilibrium.
  virtual Equilibrium carry(double load, const Vector2& along) = 0;

  // The mid-plane of each pad at the last equilibrium.
  virtual std::vector<PadProfile> profiles() = 0;
};

// A plain bearing, by Reynolds' equation or as a short one.
std::unique_ptr<Bore> round_bore(const Film& film, int fineness);
std::unique_ptr<Bore> lobed_bore(const Film& film, int fineness);
std::unique_ptr<Bore> tilting_bore(const Film& film, int fineness);

inline PadShape pad_shape(const Film& film) {
  const double arc = film.arc_deg * degree;
  return {.leading = -film.offset * arc,
          .trailing = (1 - film.offset) * arc,
          .length = 2 * film.length / film.diameter};
}

inline double pivot_angle(const Film& film, int pad) {
  return (film.pad_angle_deg + 360.0 * pad / film.pads) * degree;
}

}  // namespace rotordeck::rotor::bearings
