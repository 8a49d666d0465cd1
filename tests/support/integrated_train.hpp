// A two-stage reducer, and a Runge-Kutta integration of its equations written out on their own.
#pragma once

#include <algorithm>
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

// The train, with the exact stiffness of its meshes or else their series.
struct Drive {
  Train train;
  std::vector<SteppingStiffness> stepping{};
  double middle = 0;  // of the present step, s: it tells the side of a jump
};

// Returns the force on the teeth.
inline double add_mesh_loads(const Drive& drive, std::size_t index, double t, const Vector& z,
                             Vector& loads) {
  const Train& train = drive.train;
  const Mesh& mesh = train.meshes[index];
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
  double tooth_error = 0;
  for (const auto [multiple, sine, cosine] : mesh.tooth_errors) {
    const double omega = multiple * sigma;
    tooth_error += sine * std::sin(omega * t) + cosine * std::cos(omega * t);
    rate += omega * (sine * std::cos(omega * t) - cosine * std::sin(omega * t));
  }
  double force = dashpot * rate;
  if (drive.stepping.empty()) {
    const MeshTable now = evaluate(mesh.series, sigma * t);
    force += line_stiffness(now) * approach - now[2].error / g[2];
  } else {
    const double teeth_per_second = sigma / (2 * std::numbers::pi);
    const double tooth = std::floor(drive.middle * teeth_per_second);
    force += drive.stepping[index].at(t * teeth_per_second - tooth, drive.middle * teeth_per_second - tooth) *
             (approach + tooth_error);
  }
  for (std::size_t i = 0; i < g.size(); ++i) loads[motion(i)] -= force * g[i];
  return force;
}

inline Vector slope(const Drive& drive, double t, const Vector& z) {
  const Train& train = drive.train;
  Vector loads(motions);
  for (std::size_t m = 0; m < train.meshes.size(); ++m) add_mesh_loads(drive, m, t, z, loads);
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

// Even steps over two periods, and a further one at each jump of a stiffness.
inline std::vector<double> instants(const Drive& drive) {
  constexpr int steps = 12'000;
  std::vector<double> times;
  for (int step = -steps; step <= steps; ++step) times.push_back(step * period / steps);
  for (std::size_t m = 0; m < drive.stepping.size(); ++m) {
    const Mesh::Side& driver = drive.train.meshes[m].sides[0];
    const double tooth = 60 / std::abs(drive.train.line_of(driver).rpm * drive.train.gear_of(driver).teeth);
    const auto teeth = std::lround(period / tooth);
    for (long n = -teeth; n < teeth; ++n) {
      for (const double jump : {0.0, drive.stepping[m].jump})
        times.push_back((static_cast<double>(n) + jump) * tooth);
    }
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end(), [](double a, double b) { return b - a < 1e-12; }),
              times.end());
  return times;
}

// The second period, once the start has died away.
struct Integrated {
  std::vector<std::array<Phasor, motions>> phasors{};  // by frequency
  std::array<ForceRange, 2> forces{{{1e300, -1e300}, {1e300, -1e300}}};
};

inline Integrated integrate(Drive drive, const FrequencyList& list, std::size_t frequencies) {
  Integrated result;
  result.phasors.resize(frequencies);
  Vector offset(2 * motions);  // the quadrature would leak a large mean into the high frequencies
  const auto record = [&](double t, const Vector& z, double weight) {
    for (std::size_t f = 0; f < frequencies; ++f) {
      const Phasor turn = std::polar((f == 0 ? 1 : 2) * weight / period, -list[f].omega * t);
      for (std::size_t i = 0; i < motions; ++i)
        result.phasors[f][i] += turn * (z[i] - (f == 0 ? 0 : offset[i]));
    }
    Vector loads(motions);
    for (std::size_t m = 0; m < result.forces.size(); ++m) {
      const double force = add_mesh_loads(drive, m, t, z, loads);
      result.forces[m] = {std::min(result.forces[m].least, force),
                          std::max(result.forces[m].greatest, force)};
    }
  };
  const std::vector<double> times = instants(drive);
  Vector z(2 * motions);
  for (std::size_t step = 0; step + 1 < times.size(); ++step) {
    const double t = times[step];
    const double h = times[step + 1] - t;
    drive.middle = t + h / 2;
    const Vector k1 = slope(drive, t, z);
    const Vector k2 = slope(drive, t + h / 2, z + h / 2 * k1);
    const Vector k3 = slope(drive, t + h / 2, z + h / 2 * k2);
    const Vector k4 = slope(drive, t + h, z + h * k3);
    const Vector next = z + h / 6 * (k1 + 2.0 * k2 + 2.0 * k3 + k4);
    if (drive.middle < 0) offset = next;
    if (drive.middle > 0) {  // Simpson's rule, with Hermite's cubic for the middle
      record(t, z, h / 6);
      record(t + h / 2, 0.5 * (z + next) + h / 8 * (k1 - k4), 4 * h / 6);
      record(t + h, next, h / 6);
    }
    z = next;
  }
  return result;
}

}  // namespace rotordeck::geared::samples
