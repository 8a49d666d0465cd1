// Uniform and seeded random shafts for myklestad.
#pragma once

#include <cmath>
#include <numbers>
#include <random>

#include "myklestad/model.hpp"

namespace rotordeck::myklestad::samples {

using std::numbers::pi;
inline constexpr double rigid = 1e30;

// Unit length, rigidity and mass per length, so that omega = (beta L)^2.
inline Model uniform_beam(int sections) {
  Model model{.modulus = 64 / pi, .density = 4 / pi};
  model.sections.assign(sections, {1.0 / sections, 1});
  model.stations.resize(sections + 1);
  return lumped(model);
}

enum Support { unsupported = 0, pinned = 1, sliding = 2, clamped = 3 };

inline void hold(Model::Station& station, Support support) {
  station.stiffness = (support & pinned) != 0 ? rigid : 0;
  station.rotational_stiffness = (support & sliding) != 0 ? rigid : 0;
}

inline Model uniform_beam(int sections, Support left, Support right) {
  Model model = uniform_beam(sections);
  hold(model.stations.front(), left);
  hold(model.stations.back(), right);
  return model;
}

// Stepped, with discs and with springs from soft to rigid.
inline Model random_shaft(std::mt19937& random) {
  const auto decades = [&](double low, double high) {
    return std::pow(10, low + (high - low) * (random() / 0x1p32));
  };
  Model model{.modulus = 2e11, .density = random() % 4 == 0 ? 0.0 : 7850.0};
  for (unsigned i = 2 + random() % 12; i > 0; --i)
    model.sections.push_back({decades(-2, 0), decades(-2, -0.5)});
  model.stations.resize(model.sections.size() + 1);
  for (auto& station : model.stations) {
    if (random() % 2 == 0) station.disc_mass = decades(-1, 3);
    if (random() % 4 == 0) station.stiffness = decades(2, 16);
    if (random() % 8 == 0) station.rotational_stiffness = decades(2, 14);
  }
  return lumped(model);
}

}  // namespace rotordeck::myklestad::samples
