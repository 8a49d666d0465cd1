// Trains for the unit tests and the benchmark.
#pragma once

#include <initializer_list>

#include "geared/analysis.hpp"

namespace rotordeck::geared::samples {

inline Span span_of(std::initializer_list<std::pair<Part, int>> elements) {
  Span span;
  std::size_t slot = 0;
  for (const auto& [part, number] : elements) span.slots.at(slot++) = {static_cast<int>(part), number};
  return span;
}

inline Gear steel_gear(double teeth, double pitch, double face = 1) {
  return {.face = face,
          .pitch = pitch,
          .pressure_angle = 20,
          .teeth = teeth,
          .youngs_modulus = 30e6,
          .shear_modulus = 11.5e6};
}

inline Coefficients isotropic(double lateral, double zz) {
  return {.xx = lateral, .yy = lateral, .zz = zz};
}

inline Train with_corrected_series(const Train& train) {
  return with_series(train, mesh_stiffnesses(train, Defects::none()), Defects::none());
}

// The sample problem of section 5.2.
inline Train dissertation() {
  return {.lines = {{0, 15, 30.2797, {0, 1}}, {0, 15, -30.2797, {0, 1}}},
          .spans = {span_of(
              {{Part::disk, 1}, {Part::bearing, 1}, {Part::shaft, 1}, {Part::bearing, 1}, {Part::disk, 1}})},
          .shafts = {{12, 0.25, 30e6, 11.5e6}},
          .disks = {{4 / gravity, 6, 1}},
          .bearings = {{{isotropic(1e8, 1e8), isotropic(1e8, 0)}, {{}, isotropic(0, 0.001)}}},
          .gears = {steel_gear(28, 4, 0.1875)},
          .meshes = {{.level = 1, .sides = {{{1, 1}, {2, 1}}}, .angle = 180, .torque = 15}}};
}

// One line of `cells` shafts, each between two disks. Disk 2 is at the left end.
inline Train long_shaft(int cells, double rpm) {
  Train train = {.lines = {{.rpm = rpm, .spans = {1}}},
                 .spans = {span_of({{Part::disk, 2}, {Part::bearing, 1}})},
                 .shafts = {{10, 0.5, 30e6, 11.5e6}},
                 .disks = {{0.2, 12, 1}, {0.2, 12, 1, 0.001}},
                 .bearings = {{{isotropic(1e5, 1e5), isotropic(1e5, 0)}, {isotropic(10, 0), {}}}}};
  for (int cell = 1; cell <= cells; ++cell) {
    train.spans[0].slots.at(2 * cell) = {static_cast<int>(Part::shaft), 1};
    train.spans[0].slots.at(2 * cell + 1) = {static_cast<int>(Part::disk), 1};
  }
  return train;
}

// A row of equal gears. Each span has `cells` times a shaft, a disk and a bearing.
inline Train idlers(int lines, std::size_t cells) {
  Train train = {
      .spans = {{}},
      .shafts = {{4, 1.5, 30e6, 11.5e6}},
      .disks = {{0.02, 6, 1, 0.001}},
      .bearings = {{{isotropic(8e5, 4e5), isotropic(1e5, 0)}, {isotropic(80, 10), isotropic(1, 0.01)}}},
      .gears = {steel_gear(28, 8)}};
  for (std::size_t slot = 0; slot < 3 * cells; ++slot) train.spans[0].slots.at(slot) = {int(slot % 3) + 1, 1};
  for (int line = 1; line <= lines; ++line) {
    train.lines.push_back({.rpm = line % 2 == 0 ? -1800.0 : 1800.0, .spans = {1}});
    if (line > 1) train.meshes.push_back({line - 1, {{{line - 1, 1}, {line, 1}}}, 90, 500});
  }
  train.lines.front().left_torque = 500;
  train.lines.back().right_torque = lines % 2 == 0 ? 500 : -500;
  return train;
}

}  // namespace rotordeck::geared::samples
