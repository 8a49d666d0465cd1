#include "myklestad/model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rotordeck::myklestad {
namespace {

int stations_with(const Model& model, double Model::Station::*member) {
  return static_cast<int>(std::count_if(model.stations.begin(), model.stations.end(),
                                        [&](const auto& station) { return station.*member > 0; }));
}

}  // namespace

Model lumped(Model model) {
  model.stations.front().position = 0;
  for (auto& station : model.stations) station.mass = station.disc_mass;
  for (std::size_t i = 0; i < model.sections.size(); ++i) {
    auto& section = model.sections[i];
    const double area = std::numbers::pi * section.diameter * section.diameter / 4;
    section.rigidity = model.modulus * area * section.diameter * section.diameter / 16;
    const double half = model.density * area * section.length / 2;
    model.stations[i].mass += half;
    model.stations[i + 1].mass += half;
    model.stations[i + 1].position = model.stations[i].position + section.length;
  }
  return model;
}

double total_mass(const Model& model) {
  double mass = 0;
  for (const auto& station : model.stations) mass += station.mass;
  return mass;
}

int rigid_body_modes(const Model& model) {
  const int restraints = stations_with(model, &Model::Station::stiffness) +
                         std::min(stations_with(model, &Model::Station::rotational_stiffness), 1);
  return std::max(2 - restraints, 0);
}

bool turns_freely_without_inertia(const Model& model) {
  return stations_with(model, &Model::Station::rotational_stiffness) == 0 &&
         std::count_if(model.stations.begin(), model.stations.end(),
                       [](const auto& station) { return station.mass > 0 || station.stiffness > 0; }) < 2;
}

int elastic_modes(const Model& model) {
  const int rigid_with_inertia = rigid_body_modes(model) - (turns_freely_without_inertia(model) ? 1 : 0);
  return std::max(stations_with(model, &Model::Station::mass) - rigid_with_inertia, 0);
}

double typical_speed(const Model& model) {
  double turn = 0;  // under a unit moment
  for (const auto& section : model.sections) turn += section.length / section.rigidity;
  return 10 / (model.stations.back().position * std::sqrt(turn * total_mass(model)));
}

numerics::ChainSolver<double> whirling(const Model& model, double omega, numerics::ChainEnd left,
                                       numerics::ChainEnd right) {
  std::vector<numerics::Link<double>> links;
  links.reserve(model.sections.size());
  for (std::size_t i = 0; i < model.sections.size(); ++i) links.push_back(link(model, i, omega));
  const double half_waves =
      std::clamp(std::sqrt(std::abs(omega) / typical_speed(model)), 1.0, static_cast<double>(links.size()));
  const numerics::ChainScale scale{model.stations.back().position / half_waves,
                                   total_mass(model) / half_waves * omega * omega};
  return {links, dynamic_stiffness(model.stations.back(), omega), left, right, scale};
}

}  // namespace rotordeck::myklestad
