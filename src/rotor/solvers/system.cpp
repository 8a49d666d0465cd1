#include "rotor/solvers/system.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "rotor/elements/bearing.hpp"
#include "rotor/elements/coupling.hpp"
#include "rotor/elements/disk.hpp"
#include "rotor/elements/shaft.hpp"

namespace rotordeck::rotor {
namespace {

using numerics::ElementMatrix;

void add(ElementMatrix& sum, const ElementMatrix& term, double factor = 1) {
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) sum[i][j] += factor * term[i][j];
  }
}

void add_layer(Span& span, const Element& element, double spin) {
  const numerics::BeamElement beam = beam_of(element);

  span.bending_stiffness += beam.bending_stiffness;
  span.mass_per_length += beam.mass_per_length;
  const ShaftMatrices layer = matrices_of(element);
  add_cantilever(span.cantilever, cantilever_of(layer));
  add(span.mass, layer.mass);
  add(span.mass, layer.rotary_inertia);
  add(span.polar, layer.polar, spin);
  add(span.springs, layer.geometric);
}

void add_damping(SpanDamping& damping, const Element& element) {
  const ShaftMatrices layer = matrices_of(element);
  add_cantilever(damping.cantilever, cantilever_of(layer), element.stiffness_damping);
  add(damping.rest, layer.mass, element.mass_damping);
  add(damping.rest, layer.rotary_inertia, element.mass_damping);
  add(damping.rest, layer.geometric, element.stiffness_damping);
}

// Of layers, the first counts: it is the shaft, and the others are sleeves.
std::vector<TransitTimes> transit_times_of(const Rotor& rotor) {
  std::vector<TransitTimes> times(rotor.node_count() - 1);
  for (auto element = rotor.elements.rbegin(); element != rotor.elements.rend(); ++element) {
    const numerics::BeamElement beam = beam_of(*element);
    const double inertia = element->rotary_inertia ? beam.inertia_per_length : 0;
    times[element->node] = {.shear = beam.length * std::sqrt(beam.mass_per_length * shear_flexibility(beam)),
                            .tilt = beam.length * std::sqrt(inertia / beam.bending_stiffness)};
  }
  return times;
}

// A node's terms go to the span on its right; the last node's, to the span on its left.
void add_at_node(System& system, int node, const NodeMatrices& part) {
  const bool last = node + 1 == system.nodes();
  const int index = last ? node - 1 : node;
  Span& span = system.spans[index];
  for (int i = 0; i < 2; ++i) {
    const int entry = last ? i + 2 : i;
    span.mass[entry][entry] += part.mass[i];
    span.polar[entry][entry] += system.sense * system.ratio_at(node) * part.polar[i];
    span.springs[entry][entry] += part.stiffness[i];
    if (part.damping[i] == 0) continue;
    system.span_damping.resize(system.spans.size());
    system.span_damping[index].rest[entry][entry] += part.damping[i];
  }
}

// Massless freedoms keep a small weight, so that the weighted length of a shape is a norm.
double least_inertia(const System& system) {
  return 1e-6 * (system.mass > 0 ? system.mass : 1) / system.nodes();
}

std::vector<double> shaft_weights(const System& system) {
  std::vector<double> weights(system.freedoms.first_bar());
  const double mean_length = system.mean_span_length();
  for (int i = 0; i < std::ssize(system.spans); ++i) {
    const Span& span = system.spans[i];
    for (int entry = 0; entry < 4; ++entry) {
      const bool slope = entry % 2 == 1;
      const double inertia =
          slope ? std::max(span.mass[entry][entry],
                           std::abs(span.polar[entry][entry] / system.ratio_at(i + entry / 2)) / 2)
                : span.mass[entry][entry];
      const double length = span.length > 0 ? span.length : mean_length;
      const double floor = least_inertia(system) * (slope ? length * length : 1);
      for (const Direction plane : {Direction::x, Direction::y}) {
        weights[system.freedoms.in_span(i, plane, entry)] += inertia + floor;
      }
    }
  }
  for (double& weight : weights) weight = std::sqrt(weight);
  return weights;
}

void group_freedoms(System& system) {
  const int nodes = system.nodes();
  constexpr int most_stretches = 64;  // resolves some thirty half waves
  const int stretches = std::min(nodes, most_stretches);
  const Freedoms& freedoms = system.freedoms;
  const Freedoms coarse(stretches, freedoms.motions());
  system.groups.resize(freedoms.size());
  system.group_weights.assign(coarse.on_shaft() + freedoms.size() - freedoms.on_shaft(), 0);
  for (int i = 0; i < freedoms.size(); ++i) {
    const auto [node, direction] = freedoms.place_of(i);
    system.groups[i] = i < freedoms.on_shaft()
                           ? coarse.at(std::min(node, nodes - 1) * stretches / nodes, direction)
                           : i - freedoms.on_shaft() + coarse.on_shaft();
    system.group_weights[system.groups[i]] += system.weights[i] * system.weights[i];
  }
  if (coarse.has_filler()) system.group_weights[coarse.on_shaft() - 1] = 1;  // it has no member
  for (double& weight : system.group_weights) weight = std::sqrt(weight);
}

void add_bending(System& system, const Rotor& rotor) {
  for (const Element& element : rotor.elements)
    add_layer(system.spans[element.node], element, system.sense * system.ratio_at(element.node));
  for (const Coupling& coupling : rotor.couplings)
    add_cantilever(system.spans[coupling.node].cantilever, cantilever_of(coupling));
  for (const Element& element : rotor.elements) {
    if (element.mass_damping == 0 && element.stiffness_damping == 0) continue;
    system.span_damping.resize(system.spans.size());
    add_damping(system.span_damping[element.node], element);
  }
  for (const Disk& disk : rotor.disks) add_at_node(system, disk.node, matrices_of(disk));
  for (const Bearing& bearing : rotor.bearings) add_at_node(system, bearing.node, matrices_of(bearing));
  system.weights = shaft_weights(system);
}

// A table is given over the speed of its own shaft.
Bearing over_reference_speed(Bearing bearing, double ratio) {
  for (double& speed : bearing.speeds) speed /= ratio;
  if (bearing.knots) {
    for (double& speed : *bearing.knots) speed /= ratio;
  }
  if (bearing.pedestal) bearing.pedestal->stiffness_per_speed *= ratio;
  return bearing;
}

Bearing without_lateral_part(const Bearing& bearing) {
  return {.node = bearing.node,
          .table = {Coefficients{}},
          .seal = bearing.seal,
          .axial = bearing.axial,
          .torsion = bearing.torsion,
          .to_node = bearing.to_node};
}

}  // namespace

System assemble(const Rotor& rotor) {
  System system;
  system.sense = rotor.reversed ? -1 : 1;
  system.shafts = rotor.shafts;
  system.mass = total_mass(rotor);
  system.spans.resize(rotor.node_count() - 1);
  for (const Coupling& coupling : rotor.couplings) system.spans[coupling.node].length = coupling.length;
  for (const Element& element : rotor.elements) system.spans[element.node].length = element.length;
  system.transit_times = transit_times_of(rotor);
  system.mesh_nodes.resize(system.nodes());
  std::iota(system.mesh_nodes.begin(), system.mesh_nodes.end(), 0);
  system.freedoms = Freedoms(system.nodes(), rotor.motions);
  if (rotor.motions.lateral) add_bending(system, rotor);
  add_bars(system, rotor);
  set_supports(system, rotor.bearings);
  add_links(system, rotor);
  return system;
}

Rotor bending_part(Rotor rotor) {
  rotor.motions = {};
  rotor.meshes.clear();
  rotor.excitations.clear();
  return rotor;
}

void set_supports(System& system, const std::vector<Bearing>& bearings) {
  system.supports.clear();
  system.supports_along.clear();
  system.freedoms.remove_pedestals();
  system.weights.resize(system.freedoms.on_shaft());
  for (const Bearing& given : bearings) {
    if (!given.to_node) system.supports_along.push_back(static_cast<int>(system.supports.size()));
    system.supports.push_back({system.freedoms.has(Direction::x)
                                   ? over_reference_speed(given, std::abs(system.ratio_at(given.node)))
                                   : without_lateral_part(given)});
    const auto& pedestal = system.supports.back().bearing.pedestal;
    if (!pedestal) continue;
    system.supports.back().pedestal = system.freedoms.add_pedestal();
    system.weights.insert(system.weights.end(), 2, std::sqrt(pedestal->mass + least_inertia(system)));
  }
  group_freedoms(system);
  std::stable_sort(system.supports_along.begin(), system.supports_along.end(),
                   [&](int a, int b) { return bearings[a].node < bearings[b].node; });
}

std::vector<double> System::positions() const {
  std::vector<double> z(nodes());
  for (std::size_t i = 0; i < spans.size(); ++i) z[i + 1] = spans[i].length;
  add_up_positions(shafts, z);
  return z;
}

double System::fastest_ratio() const {
  double fastest = 0;
  for (const Shaft& shaft : shafts) fastest = std::max(fastest, std::abs(shaft.speed_ratio));
  return fastest;
}

double System::mean_span_length() const {
  double sum = 0;
  int count = 0;
  for (const Span& span : spans) {
    sum += span.length;
    count += span.length > 0 ? 1 : 0;
  }
  return count > 0 ? sum / count : 1;
}

bool System::has_tables() const {
  return std::ranges::any_of(supports, [](const Support& support) {
    const auto& pedestal = support.bearing.pedestal;
    return support.bearing.table.size() > 1 || (pedestal && pedestal->stiffness_per_speed != 0);
  });
}

bool System::conservative() const {
  if (!span_damping.empty() || !train.conservative()) return false;
  return std::all_of(supports.begin(), supports.end(), [](const Support& support) {
    const Bearing& bearing = support.bearing;
    return std::all_of(bearing.table.begin(), bearing.table.end(), is_conservative) &&
           (!bearing.pedestal || is_conservative(bearing.pedestal->mount));
  });
}

bool System::restrained(double speed) const {
  return train.grounded() && holds_in_bending(*this, speed);
}

double System::frequency_scale(double speed) const {
  // Dunkerley's sum of the rigid rotor on its bearings and the softest bay as a pinned beam.
  std::vector<bool> supported(nodes());
  double support_stiffness = 0;
  for (const Support& support : supports) {
    const Coefficients row = support.bearing.at(speed);
    const double stiffness = (std::abs(row.stiffness[0]) + std::abs(row.stiffness[3])) / 2;
    support_stiffness += stiffness;
    if (stiffness > 0) supported[support.bearing.node] = true;
  }
  double length = 0;
  for (const Span& span : spans) length += span.length;
  double softest = 0;
  double bay = 0;
  double compliance = 0;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    if (supported[i] || spans[i].bending_stiffness == 0) bay = compliance = 0;
    if (spans[i].bending_stiffness == 0) {
      const double radial = spans[i].cantilever[0][0];  // of a coupling
      if (radial > 0) softest = std::max(softest, mass / nodes() / radial);
      continue;
    }
    bay += spans[i].length;
    compliance += spans[i].length / spans[i].bending_stiffness;
    softest = std::max(softest, mass / length * bay * bay * bay * compliance / std::pow(std::numbers::pi, 4));
  }
  double squared_period = softest + (support_stiffness > 0 ? mass / support_stiffness : 0);
  if (train.frequency_scale > 0)
    squared_period = std::max(squared_period, std::pow(train.frequency_scale, -2));
  return squared_period > 0 ? 1 / std::sqrt(squared_period) : 1;
}

double System::modes_below(double frequency) const {
  double half_waves = train.modes_below(frequency) / 2;
  for (const Span& span : spans) {
    if (span.bending_stiffness == 0) continue;
    const double wave_number =
        std::sqrt(frequency * std::sqrt(span.mass_per_length / span.bending_stiffness));
    half_waves += std::min(2.0, wave_number * span.length / std::numbers::pi);
  }
  return half_waves;
}

double System::short_wave_modes_below(double frequency) const {
  // The two roots of Timoshenko's dispersion relation, each as the square of the phase across a span.
  double half_waves = train.modes_below(frequency) / 2;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const Span& span = spans[i];
    if (span.bending_stiffness == 0) continue;
    const double bending =
        frequency * span.length * span.length * std::sqrt(span.mass_per_length / span.bending_stiffness);
    const double shear = std::pow(frequency * transit_times[i].shear, 2);
    const double tilt = std::pow(frequency * transit_times[i].tilt, 2);
    const double mean = (shear + tilt) / 2;
    const double spread = std::hypot((shear - tilt) / 2, bending);
    const double phase = std::sqrt(mean + spread) + std::sqrt(std::max(0.0, mean - spread));
    half_waves += std::min(2.0, phase / std::numbers::pi);
  }
  return half_waves;
}

double total_mass(const Rotor& rotor) {
  double mass = 0;
  for (const Element& element : rotor.elements) mass += rigid_body_of(element).mass;
  for (const Disk& disk : rotor.disks) mass += disk.mass;
  return mass;
}

MassProperties mass_properties(const Rotor& rotor, int shaft) {
  const std::vector<double> z = rotor.positions();
  const int first = rotor.shafts[shaft].node;
  const int end =
      shaft + 1 < std::ssize(rotor.shafts) ? rotor.shafts[shaft + 1].node : static_cast<int>(z.size());
  MassProperties total{.length = z[end - 1] - z[first]};
  const auto add_body = [&](int node, const RigidBody& body) {
    if (node < first || node >= end) return;
    const double centre = z[node] + body.offset;
    total.mass += body.mass;
    total.centre_of_gravity += body.mass * centre;
    total.polar_inertia += body.polar_inertia;
    total.diametral_inertia += body.diametral_inertia + body.mass * centre * centre;
  };
  for (const Element& element : rotor.elements) add_body(element.node, rigid_body_of(element));
  for (const Disk& disk : rotor.disks) add_body(disk.node, rigid_body_of(disk));
  total.centre_of_gravity = total.mass > 0 ? total.centre_of_gravity / total.mass : z[first];
  total.diametral_inertia =
      std::max(0.0, total.diametral_inertia - total.mass * total.centre_of_gravity * total.centre_of_gravity);
  return total;
}

}  // namespace rotordeck::rotor
