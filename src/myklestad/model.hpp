// The lumped shaft: point masses and springs to ground at stations, joined by massless beams.
#pragma once

#include <vector>

#include "numerics/beam_chain.hpp"

namespace rotordeck::myklestad {

// In inches, pounds and lb s^2/in, or in SI.
struct Model {
  struct Section {
    double length = 0;
    double diameter = 0;
    double rigidity = 0;  // EI
  };
  struct Station {
    double position = 0;
    double mass = 0;  // the disc, and half of each neighbouring section
    double disc_mass = 0;
    double stiffness = 0;             // force per deflection
    double rotational_stiffness = 0;  // moment per radian
  };

  double modulus = 0;
  double density = 0;  // mass per volume
  std::vector<Section> sections{};
  std::vector<Station> stations{};  // one more than the sections
};

// Fills in each section's rigidity and each station's position and mass from the other members.
Model lumped(Model model);

double total_mass(const Model& model);

// 2 less the restraints: each spring on a deflection is one, and all springs on slopes together are one.
int rigid_body_modes(const Model& model);

// How many natural frequencies above zero the model has.
int elastic_modes(const Model& model);

// True if the shaft can turn about its only mass with nothing to resist: every speed is then a root.
bool turns_freely_without_inertia(const Model& model);

inline numerics::Symmetric<double> dynamic_stiffness(const Model::Station& station, double omega) {
  return {station.stiffness - station.mass * omega * omega, 0, station.rotational_stiffness};
}

// Section `index` with the station on its left.
inline numerics::Link<double> link(const Model& model, std::size_t index, double omega) {
  const double length = model.sections[index].length;
  const double turn = length / model.sections[index].rigidity;
  return {dynamic_stiffness(model.stations[index], omega),
          {{{1, length}, {0, 1}}},
          {turn * length * length * (1.0 / 3), turn * length / 2, turn}};
}

// The shaft whirling at `omega`, factored for loads, with further restraints at its ends.
numerics::ChainSolver<double> whirling(const Model& model, double omega, numerics::ChainEnd left,
                                       numerics::ChainEnd right);

// The order of magnitude of the first critical speed on end supports. The model must have mass.
double typical_speed(const Model& model);

}  // namespace rotordeck::myklestad
