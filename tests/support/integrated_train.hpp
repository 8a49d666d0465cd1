// A two-stage reducer, and a Runge-Kutta integration of its equations written out on their own.
#pragma once

#include <cmath>
#include <valarray>

#include "tests/support/sample_trains.hpp"

namespace rotordeck::geared::samples {

using Vector = std::valarray<double>;  // x, y and rotation of each line, then their rates

inline constexpr std::size_t motions = 9;
inline constexpr double period = 0.06;  // one turn of the slowest line
inline constexpr double dashpot = 15;

// Two stages. Each line is one unbalanced disk on a bearing, which also holds it in torsion.
inline Train reducer() {
  Train train = {
      .lines = {{300, 0, 3000, {1}}, {0, 0, -2000, {2}}, {0, -900, 1000, {3}}},
      .disks = {{0.01, 4, 1, 0.001, 0, 0.5}, {0.03, 5, 1, 0.002, 0, 2}, {0.05, 6, 1}},
      .bearings = {{{{8e5, 5e4, -3e4, 1e6, 1e6}, isotropic(1e5, 2e5)},
                    {isotropic(60, 1), isotropic(0, 200)}}},
      .gears = {steel_gear(18, 6), steel_gear(27, 6), steel_gear(20, 6), steel_gear(40, 6)},
      .meshes = {{1, {{{1, 1, {1, 3000, 2e-4, -1e-4}}, {2, 2}}}, 40, 450, {{1, 3e-5, 1e-5}, {3, 0, 2e-5}}},
                 {2, {{{2, 3}, {3, 4, {1, 47000, 0, 1e-4}}}}, -110, 900}}};
  for (int line = 1; line <= 3; ++line)
    train.spans.push_back(span_of({{Part::disk, line}, {Part::bearing, 1}}));
  return train;
}

inline void add_mesh_loads(const Train& train, const Mesh& mesh, double t, const Vector& z, Vector& loads) {
  const double speed = radians_per_second(train.line_of(mesh.sides[0]).rpm);
  const double sense = speed > 0 ? 1 : -1;
  const double sigma = std::abs(speed) * train.gear_of(mesh.sides[0]).teeth;
  // The force on the driven gear leans from the tangent towards that gear by the pressure angle.
  const double heading = radians(mesh.angle + 90 + sense * 70);
  const auto base_radius = [&](std::size_t side) {
    return train.gear_of(mesh.sides[side]).teeth / 12 * std::cos(radians(20));
  };
  const Vector6 g = {std::cos(heading),  std::sin(heading),  sense * base_radius(0),
                     -std::cos(heading), -std::sin(heading), sense * base_radius(1)};
  const auto motion = [&](std::size_t axis) { return 3 * (mesh.sides[axis / 3].line - 1) + axis % 3; };

  double approach = 0;
  double rate = 0;
  for (std::size_t i = 0; i < g.size(); ++i) {
    approach += g[i] * z[motion(i)];
    rate += g[i] * z[motions + motion(i)];
  }
  for (const auto& [line, gear, error] : mesh.sides) {
    const double omega = radians_per_second(error.rpm);
    approach += error.cosine * std::cos(omega * t) + error.sine * std::sin(omega * t);
    rate += omega * (error.sine * std::cos(omega * t) - error.cosine * std::sin(omega * t));
  }
  for (const auto [multiple, sine, cosine] : mesh.tooth_errors) {
    const double omega = multiple * sigma;
    rate += omega * (sine * std::cos(omega * t) - cosine * std::sin(omega * t));
  }
  const MeshTable now = evaluate(mesh.series, sigma * t);
  const double force = line_stiffness(now) * approach + dashpot * rate;
  for (std::size_t i = 0; i < g.size(); ++i) loads[motion(i)] += now[i].error - force * g[i];
}

inline Vector slope(const Train& train, double t, const Vector& z) {
  Vector loads(motions);
  for (const Mesh& mesh : train.meshes) add_mesh_loads(train, mesh, t, z, loads);
  Vector result = z.shift(motions);
  const auto& [k, c] = train.bearings[0];
  for (std::size_t line = 0; line < 3; ++line) {
    const Disk& disk = train.disks[line];
    const double speed = radians_per_second(train.lines[line].rpm);
    const double centre_x = disk.eccentricity * std::sin(speed * t - disk.unbalance_angle);
    const double centre_y = -disk.eccentricity * std::cos(speed * t - disk.unbalance_angle);
    const double* q = &z[3 * line];
    const double* v = q + motions;
    const double* load = &loads[3 * line];
    double* acceleration = &result[motions + 3 * line];
    const Coefficients& spring = k.translation;
    acceleration[0] = (load[0] - spring.xx * q[0] - spring.xy * q[1] - c.translation.xx * v[0]) / disk.mass +
                      speed * speed * centre_x;
    acceleration[1] = (load[1] - spring.yx * q[0] - spring.yy * q[1] - c.translation.yy * v[1]) / disk.mass +
                      speed * speed * centre_y - gravity;
    const double torque =
        train.lines[line].left_torque + train.lines[line].right_torque - disk.mass * gravity * centre_x;
    acceleration[2] =
        (load[2] + torque - k.rotation.zz * q[2] - c.rotation.zz * (speed + v[2])) / disk.polar_inertia();
  }
  return result;
}

// The phasors of the nine motions at each frequency, once the start has died away.
inline std::vector<std::array<Phasor, motions>> integrate(const Train& train, const FrequencyList& list) {
  constexpr int steps = 12'000;
  constexpr double h = period / steps;
  std::vector<std::array<Phasor, motions>> phasors(list.original_size());
  Vector z(2 * motions);
  for (int step = -steps; step < steps; ++step) {
    const double t = step * h;
    for (std::size_t f = 0; step >= 0 && f < phasors.size(); ++f) {
      const Phasor weight = std::polar((f == 0 ? 1.0 : 2.0) / steps, -list[f].omega * t);
      for (std::size_t i = 0; i < motions; ++i) phasors[f][i] += weight * z[i];
    }
    const Vector k1 = slope(train, t, z);
    const Vector k2 = slope(train, t + h / 2, z + h / 2 * k1);
    const Vector k3 = slope(train, t + h / 2, z + h / 2 * k2);
    const Vector k4 = slope(train, t + h, z + h * k3);
    z += h / 6 * (k1 + 2.0 * k2 + 2.0 * k3 + k4);
  }
  return phasors;
}

}  // namespace rotordeck::geared::samples
