// The model's equations of motion, and their condensation to a few master freedoms.
// Freedoms count from 1: 2j is the deflection of joint j and 2j + 1 its slope.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "numerics/modal_response.hpp"
#include "spindle/model.hpp"

namespace rotordeck::numerics {
struct Condensation;
}

namespace rotordeck::spindle {

constexpr int deflection_of(int joint) {
  return 2 * joint;
}

constexpr int slope_of(int joint) {
  return 2 * joint + 1;
}

// The choice of masters. The freedoms with most stiffness for their mass become the slaves.
struct Arrangement {
  std::vector<int> ranking;  // by falling K(i,i)/M(i,i)
  std::vector<int> masters;  // ascending
  std::vector<int> order;    // the masters, then the slaves as ranked

  // What the condensing programs take for the deflection of `joint`: that entry of their arranged order.
  int entry(int joint) const { return order[joint - 1]; }
};

Arrangement arrange(const Model& model, int slaves);

struct Structure {
  Structure(Model of, int slaves);

  // The weights of the masters in one freedom, which are also the reduced form of a unit load on it.
  std::vector<double> weights(int freedom) const;

  // The masters' deflections under a static load in reduced form.
  std::vector<double> static_deflection(const std::vector<double>& load) const;

  // Throws NumericalError if the eigenvalues span too wide a range to be trusted.
  std::vector<numerics::DampedMode> modes(const numerics::InitialState& start) const;

  double hertz(const numerics::DampedMode& mode) const { return mode.eigenvalue.imag() / (2 * model.pi); }

  Model model;
  // The matrices are behind pointers, so that only the files that read them compile Eigen.
  std::shared_ptr<const numerics::VibratingSystem> full;
  Arrangement arrangement;
  std::shared_ptr<const numerics::Condensation> reduced;
};

// The modes that oscillate; the overdamped ones, which come first, are left out.
std::span<const numerics::DampedMode> oscillating(std::span<const numerics::DampedMode> modes);

struct Curve {
  std::vector<double> position, deflection;
};

// The line of the beam for given values of the masters, through the elements' own shape functions.
Curve deflection_curve(const Structure& structure, std::span<const double> masters);

// A complex mode at the instant when its largest deflection is at its crest, scaled to make that 1.
Curve mode_curve(const Structure& structure, const numerics::DampedMode& mode);

}  // namespace rotordeck::spindle
