#include "rotor/solvers/system.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "rotor/elements/bearing.hpp"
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

void add_layer(Span& span, const Element& element, double sense) {
  const numerics::BeamElement beam = beam_of(element);
  span.length = element.length;
  span.bending_stiffness += beam.bending_stiffness;
  span.mass_per_length += beam.mass_per_length;
  const ShaftMatrices layer = matrices_of(element);
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) span.cantilever[i][j] += layer.elastic[i][j];
  }
  add(span.mass, layer.mass);
  add(span.mass, layer.rotary_inertia);
  add(span.polar, layer.polar, sense);
  add(span.springs, layer.geometric);
}

void add_damping(SpanDamping& damping, const Element& element) {
  const ShaftMatrices layer = matrices_of(element);
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) damping.cantilever[i][j] += element.stiffness_damping * layer.elastic[i][j];
  }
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
  Span& span = system.spans[last ? node - 1 : node];
  for (int i = 0; i < 2; ++i) {
    const int entry = last ? i + 2 : i;
    span.mass[entry][entry] += part.mass[i];
    span.polar[entry][entry] += system.sense * part.polar[i];
    span.springs[entry][entry] += part.stiffness[i];
  }
}

// Massless freedoms keep a small weight, so that the weighted length of a shape is a norm.
double least_inertia(const System& system) {
  return 1e-6 * system.mass / system.nodes();
}

std::vector<double> shaft_weights(const System& system) {
  std::vector<double> weights(system.freedoms.on_shaft());
  for (int i = 0; i < std::ssize(system.spans); ++i) {
    const Span& span = system.spans[i];
    for (int entry = 0; entry < 4; ++entry) {
      const bool slope = entry % 2 == 1;
      const double inertia = slope ? std::max(span.mass[entry][entry], std::abs(span.polar[entry][entry]) / 2)
                                   : span.mass[entry][entry];
      const double floor = least_inertia(system) * (slope ? span.length * span.length : 1);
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
  system.groups.resize(system.freedoms.size());
  system.group_weights.assign(system.freedoms.size() - Freedoms::per_node * (nodes - stretches), 0);
  for (int i = 0; i < system.freedoms.size(); ++i) {
    const int node = i / Freedoms::per_node;
    system.groups[i] = node < nodes ? node * stretches / nodes * Freedoms::per_node + i % Freedoms::per_node
                                    : i - Freedoms::per_node * (nodes - stretches);
    system.group_weights[system.groups[i]] += system.weights[i] * system.weights[i];
  }
  for (double& weight : system.group_weights) weight = std::sqrt(weight);
}

}  // namespace

System assemble(const Rotor& rotor) {
  System system;
  system.sense = rotor.reversed ? -1 : 1;
  system.mass = mass_properties(rotor).mass;
  system.spans.resize(rotor.node_count() - 1);
  for (const Element& element : rotor.elements) add_layer(system.spans[element.node], element, system.sense);
  for (const Element& element : rotor.elements) {
    if (element.mass_damping == 0 && element.stiffness_damping == 0) continue;
    system.span_damping.resize(system.spans.size());
    add_damping(system.span_damping[element.node], element);
  }
  system.transit_times = transit_times_of(rotor);
  system.mesh_nodes.resize(system.nodes());
  std::iota(system.mesh_nodes.begin(), system.mesh_nodes.end(), 0);
  for (const Disk& disk : rotor.disks) add_at_node(system, disk.node, matrices_of(disk));
  for (const Bearing& bearing : rotor.bearings) add_at_node(system, bearing.node, matrices_of(bearing));
  system.freedoms = Freedoms(system.nodes());
  system.weights = shaft_weights(system);
  set_supports(system, rotor.bearings);
  return system;
}

void set_supports(System& system, const std::vector<Bearing>& bearings) {
  system.supports.clear();
  system.freedoms = Freedoms(system.nodes());
  system.weights.resize(system.freedoms.on_shaft());
  for (const Bearing& bearing : bearings) {
    system.supports.push_back({bearing});
    if (!bearing.pedestal) continue;
    system.supports.back().pedestal = system.freedoms.add_pedestal();
    system.weights.insert(system.weights.end(), 2, std::sqrt(bearing.pedestal->mass + least_inertia(system)));
  }
  group_freedoms(system);
  system.supports_along.resize(bearings.size());
  std::iota(system.supports_along.begin(), system.supports_along.end(), 0);
  std::stable_sort(system.supports_along.begin(), system.supports_along.end(),
                   [&](int a, int b) { return bearings[a].node < bearings[b].node; });
}

std::vector<double> System::positions() const {
  std::vector<double> z(nodes());
  for (std::size_t i = 0; i < spans.size(); ++i) z[i + 1] = z[i] + spans[i].length;
  return z;
}

bool System::has_tables() const {
  return std::ranges::any_of(supports, [](const Support& support) {
    const auto& pedestal = support.bearing.pedestal;
    return support.bearing.table.size() > 1 || (pedestal && pedestal->stiffness_per_speed != 0);
  });
}

bool System::conservative() const {
  if (!span_damping.empty()) return false;
  return std::all_of(supports.begin(), supports.end(), [](const Support& support) {
    const Bearing& bearing = support.bearing;
    return std::all_of(bearing.table.begin(), bearing.table.end(), is_conservative) &&
           (!bearing.pedestal || is_conservative(bearing.pedestal->mount));
  });
}

bool System::restrained(double speed) const {
  for (const int direct : {0, 3}) {
    int held_nodes = 0;
    int last_held = -1;
    bool tilt_held = false;
    for (const int index : supports_along) {
      const Bearing& bearing = supports[index].bearing;
      tilt_held = tilt_held || bearing.tilt_stiffness > 0;
      if (bearing.node == last_held || bearing.at(speed).stiffness[direct] == 0) continue;
      if (bearing.pedestal && bearing.pedestal->mount_at(speed).stiffness[direct] == 0) continue;
      last_held = bearing.node;
      ++held_nodes;
    }
    if (held_nodes < (tilt_held ? 1 : 2)) return false;
  }
  return true;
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
    if (supported[i]) bay = compliance = 0;
    bay += spans[i].length;
    compliance += spans[i].length / spans[i].bending_stiffness;
    softest = std::max(softest, mass / length * bay * bay * bay * compliance / std::pow(std::numbers::pi, 4));
  }
  return 1 / std::sqrt(softest + (support_stiffness > 0 ? mass / support_stiffness : 0));
}

double System::modes_below(double frequency) const {
  double half_waves = 0;
  for (const Span& span : spans) {
    const double wave_number =
        std::sqrt(frequency * std::sqrt(span.mass_per_length / span.bending_stiffness));
    half_waves += std::min(2.0, wave_number * span.length / std::numbers::pi);
  }
  return half_waves;
}

double System::short_wave_modes_below(double frequency) const {
  // The two roots of Timoshenko's dispersion relation, each as the square of the phase across a span.
  double half_waves = 0;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const Span& span = spans[i];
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

MassProperties mass_properties(const Rotor& rotor) {
  const std::vector<double> z = rotor.positions();
  MassProperties total{.length = z.back()};
  const auto add_body = [&](int node, const RigidBody& body) {
    const double centre = z[node] + body.offset;
    total.mass += body.mass;
    total.centre_of_gravity += body.mass * centre;
    total.polar_inertia += body.polar_inertia;
    total.diametral_inertia += body.diametral_inertia + body.mass * centre * centre;
  };
  for (const Element& element : rotor.elements) add_body(element.node, rigid_body_of(element));
  for (const Disk& disk : rotor.disks) add_body(disk.node, rigid_body_of(disk));
  total.centre_of_gravity /= total.mass;
  total.diametral_inertia =
      std::max(0.0, total.diametral_inertia - total.mass * total.centre_of_gravity * total.centre_of_gravity);
  return total;
}

}  // namespace rotordeck::rotor
