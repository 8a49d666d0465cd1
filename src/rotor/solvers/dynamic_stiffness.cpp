#include "rotor/solvers/dynamic_stiffness.hpp"

#include <algorithm>

namespace rotordeck::rotor {
namespace {

template <class Scalar>
Scalar stretch_of(const Link& link, std::span<const Scalar> displacements) {
  Scalar sum;
  for (const auto [freedom, weight] : link.terms) sum += displacements[freedom] * weight;
  return sum;
}

void set_lane(Lanes& lanes, int lane, Complex value) {
  lanes.set(lane, value.real());
}

void set_lane(ComplexLanes& lanes, int lane, Complex value) {
  lanes.set(lane, value);
}

}  // namespace

template <class Scalar>
DynamicStiffness<Scalar>::DynamicStiffness(const System& system)
    : system_(system),
      bending_(system),
      bars_(system.train.bars),
      influences_(links_.size()),
      forces_per_stretch_(links_.size() * links_.size()),
      link_forces_(links_.size()) {}

template <class Scalar>
void DynamicStiffness<Scalar>::factorise(const Scalar& s, const Lanes& speed, double loss_factor) {
  s_ = s;
  if (bends_) bending_.factorise(s, speed);
  if (!system_.train.bars.empty()) {
    Scalar springs;
    for (int lane = 0; lane < lane_count; ++lane) set_lane(springs, lane, {1, loss_factor});
    bars_.factorise(s, springs);
  }
  if (links_.empty()) return;
  find_influences();
  std::vector<Complex> entries(forces_per_stretch_.size());
  for (int lane = 0; lane < lane_count; ++lane) {
    links_log_determinant_[lane] = link_equations(lane).solve(entries);
    for (std::size_t i = 0; i < entries.size(); ++i) set_lane(forces_per_stretch_[i], lane, entries[i]);
  }
}

template <class Scalar>
void DynamicStiffness<Scalar>::find_influences() {
  const Freedoms& freedoms = system_.freedoms;
  for (std::size_t j = 0; j < links_.size(); ++j) {
    Influence& influence = influences_[j];
    influence.motion.assign(freedoms.size(), Scalar{});
    bool bends = false;
    bool on_bar = false;
    for (const auto [freedom, weight] : links_[j].terms) {
      influence.motion[freedom] = Scalar{} + weight;
      (freedom < freedoms.first_bar() ? bends : on_bar) = true;
    }
    if (bends) bending_.solve(influence.motion);
    if (on_bar) bars_.solve(on_bars<Scalar>(influence.motion));
    influence.first = bends ? 0 : freedoms.first_bar();
    influence.last = bends ? freedoms.size() : freedoms.on_shaft();
  }
}

template <class Scalar>
LinkEquations DynamicStiffness<Scalar>::link_equations(int lane) const {
  const std::size_t size = links_.size();
  LinkEquations equations{.links = links_};
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i) {
      for (const auto [freedom, weight] : links_[i].terms)
        equations.flexibility[j * size + i] += weight * influences_[j].motion[freedom][lane];
    }
    const Link& link = links_[j];
    if (link.support < 0) {
      const Complex spring = link.spring.stiffness + s_[lane] * link.spring.damping;
      equations.stiffness[j * size + j] = link.kind == Link::Kind::rigid    ? 1
                                          : link.kind == Link::Kind::anchor ? -spring
                                                                            : spring;
      continue;
    }
    const std::size_t column = link.kind == Link::Kind::film_x ? 0 : 1;
    for (std::size_t row = 0; row < 2; ++row)
      equations.stiffness[j * size + j - column + row] = bending_.film(link.support)[row][column][lane];
  }
  return equations;
}

template <class Scalar>
void DynamicStiffness<Scalar>::solve(std::span<Scalar> vector, std::span<const Scalar> errors) const {
  if (bends_) bending_.solve(vector);
  if (!system_.train.bars.empty()) bars_.solve(on_bars(vector));
  if (!links_.empty()) vectorised([&] { add_link_forces(vector, errors); });
}

template <class Scalar>
void DynamicStiffness<Scalar>::add_link_forces(std::span<Scalar> vector,
                                               std::span<const Scalar> errors) const {
  const std::size_t size = links_.size();
  std::ranges::fill(link_forces_, Scalar{});
  for (std::size_t j = 0; j < size; ++j) {
    Scalar stretch = stretch_of<Scalar>(links_[j], vector);
    if (j < errors.size()) stretch += errors[j];
    for (std::size_t i = 0; i < size; ++i) link_forces_[i] += forces_per_stretch_[j * size + i] * stretch;
  }
  for (std::size_t j = 0; j < size; ++j) {
    const Influence& influence = influences_[j];
    const Scalar reaction = -link_forces_[j];
    for (int i = influence.first; i < influence.last; ++i) vector[i] += influence.motion[i] * reaction;
  }
}

template <class Scalar>
void DynamicStiffness<Scalar>::invert(std::span<const Scalar> state, std::span<Scalar> result) const {
  // Z q' = -M (v + s q) - (C + W G) q, and v' = q + s q'.
  const std::size_t size = system_.freedoms.size();
  const std::span<Scalar> force = result.first(size);
  const std::span<Scalar> rate = result.last(size);
  std::fill(force.begin(), force.end(), Scalar{});
  vectorised([&] {
    for (std::size_t i = 0; i < size; ++i) rate[i] = state[size + i] + s_ * state[i];
  });
  if (bends_) bending_.add_forces(state, rate, force);
  if (!system_.train.bars.empty()) bars_.add_forces(on_bars(state), on_bars(rate), on_bars(force));
  for (const Link& link : links_) {
    if (link.kind != Link::Kind::spring) continue;
    const Scalar damper = stretch_of(link, state) * link.spring.damping;
    for (const auto [freedom, weight] : link.terms) force[freedom] += damper * weight;
  }
  solve(force);
  vectorised([&] {
    for (std::size_t i = 0; i < size; ++i) {
      result[i] = -force[i];
      result[size + i] = state[i] + s_ * result[i];
    }
  });
}

template <class Scalar>
std::array<Scalar, 2> DynamicStiffness<Scalar>::load(int support,
                                                     std::span<const Scalar> displacements) const {
  return bends_ ? bending_.load(support, displacements) : std::array<Scalar, 2>{};
}

template <class Scalar>
Scalar DynamicStiffness<Scalar>::load(int support, Direction direction,
                                      std::span<const Scalar> displacements) const {
  const Freedoms& freedoms = system_.freedoms;
  if (!freedoms.has(direction)) return {};
  const Bearing& bearing = system_.supports[support].bearing;
  const Spring& spring = direction == Direction::theta ? bearing.torsion : bearing.axial;
  const Scalar other = bearing.to_node ? displacements[freedoms.at(*bearing.to_node, direction)] : Scalar{};
  return (s_ * spring.damping + spring.stiffness) *
         (displacements[freedoms.at(bearing.node, direction)] - other);
}

template <class Scalar>
std::array<double, lane_count> DynamicStiffness<Scalar>::log_determinant() const {
  std::array<double, lane_count> sums =
      bends_ ? bending_.log_determinant() : std::array<double, lane_count>{};
  for (int lane = 0; lane < lane_count; ++lane)
    sums[lane] += bars_.log_determinant(lane) + links_log_determinant_[lane];
  return sums;
}

template <class Scalar>
bool DynamicStiffness<Scalar>::is_indefinite() const requires std::same_as<Scalar, Lanes> {
  if (!bends_) return false;  // torsion and stretch have no negative spring
  int negative = links_.empty() ? 0 : link_equations(0).added_negative_eigenvalues();
  // Clang 14 instantiates this in spite of the constraint.
  if constexpr (std::same_as<Scalar, Lanes>) negative += bending_.negative_pivots();
  return negative > 0;
}

template class DynamicStiffness<Lanes>;
template class DynamicStiffness<ComplexLanes>;

Orbit orbit_in_lane(const System& system, int node, std::span<const ComplexLanes> displacements, int lane) {
  const auto along = [&](Direction direction) {
    return system.freedoms.has(direction) ? displacements[system.freedoms.at(node, direction)][lane] : 0;
  };
  return {.x = along(Direction::x),
          .y = along(Direction::y),
          .z = along(Direction::z),
          .theta = along(Direction::theta)};
}

std::array<Orbit, lane_count> load_in_lanes(const DynamicStiffness<ComplexLanes>& stiffness, int support,
                                            std::span<const ComplexLanes> displacements) {
  const auto [x, y] = stiffness.load(support, displacements);
  const ComplexLanes z = stiffness.load(support, Direction::z, displacements);
  const ComplexLanes theta = stiffness.load(support, Direction::theta, displacements);
  std::array<Orbit, lane_count> loads;
  for (int lane = 0; lane < lane_count; ++lane)
    loads[lane] = {.x = x[lane], .y = y[lane], .z = z[lane], .theta = theta[lane]};
  return loads;
}

}  // namespace rotordeck::rotor
