#include "rotor/analyses/prescribed_unbalance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/errors.hpp"
#include "formats/units.hpp"
#include "rotor/analyses/speed_map.hpp"
#include "rotor/elements/shaft.hpp"

namespace rotordeck::rotor {
namespace {

// The residual unbalance is this times the mass over the speed in rev/min: 4 W/N in ounce-inches and pounds.
constexpr double residual_unbalance = 6.35e-3;
constexpr double fastest_rpm = 25'000;  // above this, no finer balance is asked
constexpr double least_second_lobe = 0.2;
constexpr double equal_deflection = 1e-6;  // relative; of equals the leftmost is taken, whatever the rounding

// Both planes are alike, so each mode is one real shape times a common orbit.
std::vector<double> real_shape(const System& system, const DampedMode& mode) {
  const Orbit& largest = *std::ranges::max_element(mode.orbits, {}, &Orbit::major);
  std::vector<double> shape;
  for (const int node : system.mesh_nodes) {
    const Orbit& orbit = mode.orbits[node];
    shape.push_back(finite_result((orbit.x * std::conj(largest.x) + orbit.y * std::conj(largest.y)).real() /
                                  (std::norm(largest.x) + std::norm(largest.y))));
  }
  return shape;
}

class UnbalancePlacer {
 public:
  UnbalancePlacer(const Run& run, const std::vector<double>& shape)
      : rotor_(run.model.rotor),
        whole_(run.mass),
        shape_(shape),
        left_(std::min(rotor_.bearings[0].node, rotor_.bearings[1].node)),
        right_(std::max(rotor_.bearings[0].node, rotor_.bearings[1].node)) {}

  // The amounts are left to the caller.
  std::vector<Prescribed::Placed> place() const {
    const int last = static_cast<int>(shape_.size()) - 1;
    const double half = modal_mass(0, last) / 2;
    if (modal_mass(0, left_ - 1) > half)
      return {{{.node = largest(0, left_ - 1)}, overhung_mass(0, left_, left_)}};
    if (modal_mass(right_ + 1, last) > half)
      return {{{.node = largest(right_ + 1, last)}, overhung_mass(right_, last, right_)}};
    const int first = largest(left_, right_);
    const double against = shape_[first] > 0 ? -1 : 1;
    const int second = extreme(left_, right_, [&](double y) { return against * y; });
    if (second == first || against * shape_[second] < least_second_lobe * std::abs(shape_[first]))
      return {{{.node = first}, whole_.mass}};
    const std::vector<double> z = rotor_.positions();
    const double on_right = (whole_.centre_of_gravity - z[left_]) / (z[right_] - z[left_]);
    const auto at = [&](int node, double share) {
      return Prescribed::Placed{{.node = node, .phase_deg = node == first ? 0.0 : 180.0},
                                std::abs(share) * whole_.mass};
    };
    return {at(std::min(first, second), 1 - on_right), at(std::max(first, second), on_right)};
  }

 private:
  template <class Measure>
  int extreme(int from, int to, const Measure& measure) const {
    int best = from;
    for (int node = from + 1; node <= to; ++node) {
      if (measure(shape_[node]) > measure(shape_[best]) + equal_deflection * std::abs(shape_[best]))
        best = node;
    }
    return best;
  }

  int largest(int from, int to) const {
    return extreme(from, to, [](double y) { return std::abs(y); });
  }

  // The sum of m y^2 over these nodes, each with its disks and half of each adjoining element.
  double modal_mass(int from, int to) const {
    const auto term = [&](int node, double mass) {
      return node >= from && node <= to ? mass * shape_[node] * shape_[node] : 0;
    };
    double sum = 0;
    for (const Disk& disk : rotor_.disks) sum += term(disk.node, disk.mass);
    for (const Element& element : rotor_.elements) {
      const double half = rigid_body_of(element).mass / 2;
      sum += term(element.node, half) + term(element.node + 1, half);
    }
    return sum;
  }

  // Between two nodes, without the disks at the bearing.
  double overhung_mass(int from, int to, int bearing) const {
    double sum = 0;
    for (const Disk& disk : rotor_.disks)
      sum += disk.node >= from && disk.node <= to && disk.node != bearing ? disk.mass : 0;
    for (const Element& element : rotor_.elements)
      sum += element.node >= from && element.node < to ? rigid_body_of(element).mass : 0;
    return sum;
  }

  const Rotor& rotor_;
  const MassProperties& whole_;
  const std::vector<double>& shape_;
  int left_;
  int right_;
};

}  // namespace

PrescribedAnalysis::PrescribedAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request = {.speed = keys.get("speed"), .mode = keys.get<int>("mode"), .factor = keys.get("factor")};
}

void PrescribedAnalysis::solve(const Run& run, unsigned) {
  const auto mean_stiffness = [&](const Bearing& bearing) {
    const Coefficients row = bearing.at(request.speed);
    return (row.stiffness[0] + row.stiffness[3]) / 2;
  };
  const System system = in_synchronous_whirl(on_plain_bearings(run.system, mean_stiffness, request.speed), 1);
  const std::vector<DampedMode> both_planes = lowest_modes(system, 0, 2 * request.mode, 1, true).modes;
  const std::size_t wanted = 2 * static_cast<std::size_t>(request.mode - 1);
  if (wanted >= both_planes.size())
    throw NumericalError(fmt::format("the rotor has no forward critical speed number {}", request.mode));
  Prescribed found{.critical_speed = both_planes[wanted].frequency(),
                   .shape = real_shape(system, both_planes[wanted])};
  found.placed = UnbalancePlacer(run, found.shape).place();
  for (Prescribed::Placed& placed : found.placed)
    placed.unbalance.amount =
        request.factor * residual_unbalance * placed.mass / std::min(units::rpm(request.speed), fastest_rpm);
  demand.add(found.critical_speed, {0, found.critical_speed});
  result = std::move(found);
}

void PrescribedAnalysis::amend(Rotor& rotor) const {
  if (!result) return;
  for (const Prescribed::Placed& placed : result->placed) rotor.unbalances.push_back(placed.unbalance);
}

}  // namespace rotordeck::rotor
