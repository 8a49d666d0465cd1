#include "geared/equations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "geared/mesh_stiffness.hpp"

namespace rotordeck::geared {

// States what one element adds to the state of its line (Blanding 1985, chapter 4).
class Equations::Element {
 public:
  Element(Equations& equations, std::size_t line, std::size_t position, double speed)
      : equations_(equations), line_(line), position_(position), speed_(speed) {}

  bool finite() const { return std::isfinite(size_); }

  void shaft(const Shaft& shaft) {
    const double length = shaft.length;
    const double slope = length / (shaft.youngs_modulus * shaft.second_moment());  // for a unit moment
    const double sag = slope * length / 2;
    gains(wx, theta_y, {-length});
    gains(wx, my, {sag});
    gains(wx, vx, {sag * length / 3});
    gains(wy, theta_x, {length});
    gains(wy, mx, {-sag});
    gains(wy, vy, {sag * length / 3});
    gains(wz, vz, {-length / (shaft.youngs_modulus * shaft.area())});
    gains(theta_x, mx, {-slope});
    gains(theta_x, vy, {sag});
    gains(theta_y, my, {-slope});
    gains(theta_y, vx, {-sag});
    gains(theta_z, mz, {-length / (shaft.shear_modulus * shaft.polar_moment())});
    gains(mx, vy, {-length});
    gains(my, vx, {length});
  }

  void disk(const Disk& disk, const Defects& defects) {
    const double polar = disk.polar_inertia();
    const double diametral = disk.diametral_inertia();
    const double my_sign = defects.disk_my_sign ? -1 : 1;
    gains(vx, wx, {.acceleration = -disk.mass});
    gains(vy, wy, {.acceleration = -disk.mass});
    gains(vz, wz, {.acceleration = -disk.mass});
    gains(mx, theta_x, {.acceleration = -diametral});
    gains(mx, theta_y, {.gyroscopic = -polar * speed_});
    gains(my, theta_y, {.acceleration = -my_sign * diametral});
    gains(my, theta_x, {.gyroscopic = my_sign * polar * speed_});
    gains(mz, theta_z, {.acceleration = -polar});
    steady_load(vy, -disk.mass * gravity, 0);

    const Phasor sine(0, -1);
    const double wobble = disk.wobble * (diametral - polar) * speed_ * speed_;
    turning_load(mx, wobble, 2);
    turning_load(my, my_sign * wobble * sine, 2);
    const Phasor unbalance = disk.mass * disk.eccentricity * std::polar(1.0, -disk.unbalance_angle);
    turning_load(vx, speed_ * speed_ * unbalance * sine, 2);
    turning_load(vy, -speed_ * speed_ * unbalance, 2);
    turning_load(mz, -gravity * unbalance * sine, 0);
  }

  void bearing(const Bearing& bearing) {
    resists(vx, wx, bearing.stiffness.translation, bearing.damping.translation);
    resists(mx, theta_x, bearing.stiffness.rotation, bearing.damping.rotation);
    steady_load(mz, -speed_ * bearing.damping.rotation.zz, 1);
  }

  void right_end(const Line& line, bool grounded) {
    steady_load(mz, line.right_torque, 0);
    if (grounded) gains(mz, theta_z, {-ground_spring_rate});
  }

 private:
  int row(std::size_t variable) const { return equations_.numbering_(line_, position_ + 1, variable); }

  void gains(std::size_t variable, std::size_t from, const Coefficient& gain) {
    size_ += std::abs(gain.value) + std::abs(gain.acceleration) + std::abs(gain.gyroscopic);
    equations_.add(row(variable), equations_.numbering_(line_, position_, from),
                   {.value = -gain.value,
                    .rate = -gain.rate,
                    .acceleration = -gain.acceleration,
                    .gyroscopic = -gain.gyroscopic});
  }

  // The three loads from `load` on, against the three motions from `motion` on.
  void resists(std::size_t load, std::size_t motion, const Coefficients& k, const Coefficients& c) {
    gains(load, motion, {-k.xx, -c.xx});
    gains(load, motion + 1, {-k.xy, -c.xy});
    gains(load + 1, motion, {-k.yx, -c.yx});
    gains(load + 1, motion + 1, {-k.yy, -c.yy});
    gains(load + 2, motion + 2, {-k.zz, -c.zz});
  }

  void steady_load(Variable variable, double load, int power) {
    size_ += std::abs(load);
    equations_.loads_.push_back({.row = row(variable), .line = line_, .phasor = load, .power = power});
  }

  // `load` is the phasor at the signed speed; the list holds only its magnitude.
  void turning_load(Variable variable, Phasor load, int power) {
    size_ += std::abs(load);
    equations_.loads_.push_back({.row = row(variable),
                                 .turning = true,
                                 .line = line_,
                                 .phasor = speed_ < 0 ? std::conj(load) : load,
                                 .power = power});
  }

  Equations& equations_;
  std::size_t line_;
  std::size_t position_;  // left of the element
  double speed_;
  double size_ = 0;
};

Equations::Equations(const Train& train, const Topology& topology, const Defects& defects, bool has_datum)
    : numbering_(topology), has_datum_(has_datum) {
  for (std::size_t line = 0; line < topology.lines.size(); ++line) add_line(train, topology, line, defects);
  for (std::size_t mesh = 0; mesh < train.meshes.size(); ++mesh) add_mesh(train, topology, mesh);
  // The last equation says that the datum torque is zero, or else that the rotation is; see values().
  const int datum = numbering_.datum_torque();
  add(numbering_(0, topology.lines[0].size(), mz), datum, {-1});
  add(datum, numbering_(0, topology.lines[0].size(), theta_z), {1});
  add(datum, datum, {1});
  pattern_ = numerics::SparsePattern(static_cast<int>(numbering_.size()), places_);
}

std::vector<Phasor> Equations::values(Phasor s, double speed_ratio) const {
  std::vector<Phasor> all(coefficients_.size());
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = coefficients_[k].at(s, speed_ratio);
  all[all.size() - (has_datum_ && s == 0.0 ? 1 : 2)] = 0;
  return all;
}

void Equations::subtract_product(std::span<const Phasor> matrix, std::span<const Phasor> state,
                                 std::span<Phasor> side) const {
  std::vector<std::complex<long double>> sums(side.begin(), side.end());
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const auto [row, column] = places_[k];
    const long double a = matrix[k].real();
    const long double b = matrix[k].imag();
    const Phasor x = state[column];
    sums[row] -= std::complex<long double>(a * x.real() - b * x.imag(), a * x.imag() + b * x.real());
  }
  std::transform(sums.begin(), sums.end(), side.begin(), [](auto sum) { return Phasor(sum); });
}

void Equations::add(int row, int column, const Coefficient& coefficient) {
  const auto [value, rate, acceleration, gyroscopic] = coefficient;
  if (value == 0 && rate == 0 && acceleration == 0 && gyroscopic == 0) return;
  places_.push_back({row, column});
  coefficients_.push_back(coefficient);
}

void Equations::add_line(const Train& train, const Topology& topology, std::size_t line,
                         const Defects& defects) {
  const std::vector<LineElement>& elements = topology.lines[line];
  for (std::size_t load = motion_size; load < state_size; ++load) {
    add(numbering_(line, 0, load), numbering_(line, 0, load), {1});
    add(numbering_(line, 0, load - motion_size), numbering_(line, elements.size(), load), {1});
  }
  const double left_torque = train.lines[line].left_torque;
  if (!defects.left_torque_dropped || !is_dropped_left_torque(left_torque)) {
    loads_.push_back({.row = numbering_(line, 0, mz), .phasor = left_torque});
  }

  const double speed = radians_per_second(train.lines[line].rpm);
  for (std::size_t position = 0; position < elements.size(); ++position) {
    for (std::size_t variable = 0; variable < state_size; ++variable) {
      const int row = numbering_(line, position + 1, variable);
      add(row, row, {1});
      add(row, numbering_(line, position, variable), {-1});
    }
    const auto [part, index, station] = elements[position];
    Element element(*this, line, position, defects.rotation_sense_ignored ? std::abs(speed) : speed);
    if (part == Part::shaft) element.shaft(train.shafts[index]);
    if (part == Part::disk) element.disk(train.disks[index], defects);
    if (part == Part::bearing) element.bearing(effective(train.bearings[index], defects));
    if (part == Part::end) element.right_end(train.lines[line], defects.ground_spring && line == 0);
    if (!element.finite()) {
      const std::string kind = part == Part::shaft ? "shaft" : part == Part::disk ? "disk" : "bearing";
      throw FieldError(formats::indexed(kind + "s", index),
                       fmt::format("{} {} on line {} gives numbers too large or too small to work with", kind,
                                   index + 1, line + 1));
    }
  }
}

void Equations::add_mesh(const Train& train, const Topology& topology, std::size_t index) {
  constexpr std::array motions = {wx, wy, theta_z};
  constexpr std::array loads = {vx, vy, mz};
  const Mesh& mesh = train.meshes[index];
  MeshPlace& place = meshes_.emplace_back();
  for (std::size_t axis = 0; axis < place.motions.size(); ++axis) {
    const std::size_t line = mesh.sides[axis / 3].line - 1;
    const std::size_t position = topology.gear_positions[index][axis / 3];
    place.motions[axis] = numbering_(line, position, motions[axis % 3]);
    place.loads[axis] = numbering_(line, position + 1, loads[axis % 3]);
  }
  const MeshTable& mean = mesh.series[0];
  const double lag = mesh.damping == 0 ? 0 : mesh.damping / line_stiffness(mean);
  for (std::size_t i = 0; i < mean.size(); ++i) {
    for (std::size_t j = 0; j < mean.size(); ++j) {
      add(place.loads[i], place.motions[j],
          {.value = mean[i].stiffness[j], .rate = lag * mean[i].stiffness[j]});
    }
  }
}

Bearing effective(Bearing bearing, const Defects& defects) {
  for (BearingRates* rates : {&bearing.stiffness, &bearing.damping}) {
    for (double* zz : {&rates->translation.zz, &rates->rotation.zz}) {
      if (defects.small_bearing_terms_dropped && is_small_bearing_term(*zz)) *zz = 0;
    }
  }
  return bearing;
}

}  // namespace rotordeck::geared
