// Seeded random gear trains of ordinary proportions.
#pragma once

#include <cmath>
#include <random>

#include "tests/support/sample_trains.hpp"

namespace rotordeck::geared::samples {

// One or two stages, as typed to GRD. Each line has a gear between two bearings, and a disk that overhangs.
inline Train random_train(unsigned seed) {
  std::mt19937 random(seed);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / std::mt19937::max();
  };
  const auto spread = [&](double low, double high) { return low * std::pow(high / low, uniform(0, 1)); };
  const auto sometimes = [&](double value) { return uniform(0, 1) < 0.5 ? value : 0; };

  const int lines = seed % 4 == 0 ? 3 : 2;
  const double pitch = std::round(uniform(5, 10));
  const double face = uniform(0.6, 1.5);
  double rpm = spread(1200, 6000) * (seed % 3 == 0 ? -1 : 1);
  double torque = std::copysign(spread(200, 1500), rpm);
  Train train;
  for (int line = 1; line <= lines; ++line) {
    const Gear gear = train.gears.emplace_back(steel_gear(std::round(uniform(20, 48)), pitch, face));
    if (line > 1) {
      const double ratio = gear.teeth / train.gears[line - 2].teeth;
      rpm /= -ratio;
      torque *= -ratio;
      Mesh mesh = {.level = line - 1,
                   .sides = {{{line - 1, line - 1}, {line, line}}},
                   .angle = sometimes(uniform(-180, 180)),
                   .torque = std::abs(torque)};
      if (uniform(0, 1) < 0.5)
        mesh.tooth_errors = {{1 + static_cast<int>(seed % 3), uniform(-5e-5, 5e-5), 2e-5}};
      if (uniform(0, 1) < 0.5) mesh.sides[1].error = {1, std::abs(rpm), uniform(-3e-4, 3e-4), 1e-4};
      train.meshes.push_back(mesh);
    }
    train.shafts.push_back({uniform(2, 7), uniform(1, 2), 30e6, 11.5e6});
    for (const double diameter : {gear.teeth / pitch, uniform(4, 9)}) {
      const double mass = 0.283 * std::numbers::pi * diameter * diameter / 4 * face / gravity;
      train.disks.push_back({mass, diameter, face, sometimes(uniform(0, 1e-3)), 0, uniform(0, 6)});
    }
    const double stiffness = spread(3e5, 2e6);
    Bearing& bearing = train.bearings.emplace_back();
    bearing.stiffness.translation = {stiffness, sometimes(0.02 * stiffness), 0, stiffness * uniform(1, 1.5),
                                     stiffness};
    bearing.damping = {isotropic(spread(40, 300), 10), isotropic(1, 0.02)};
    train.spans.push_back(span_of({{Part::bearing, line}, {Part::shaft, line}, {Part::disk, 2 * line - 1}}));
    train.spans.push_back(
        span_of({{Part::shaft, line}, {Part::bearing, line}, {Part::shaft, line}, {Part::disk, 2 * line}}));
    Line& added = train.lines.emplace_back(Line{.rpm = rpm, .spans = {2 * line - 1}});
    added.spans[line == 1 || line == lines ? 1 : 2] = 2 * line;  // an idler meets both meshes at one gear
    if (line == 1 || line == lines) added.right_torque = line == 1 ? torque : -torque;
  }
  return train;
}

}  // namespace rotordeck::geared::samples
