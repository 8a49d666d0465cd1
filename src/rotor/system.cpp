#include "rotor/system.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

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
  const ElementMatrix stiffness = stiffness_matrix(beam);
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) span.cantilever[i][j] += stiffness[i][j];
  }
  if (element.lumped_mass) {
    for (const int end : {0, 2}) span.mass[end][end] += beam.mass_per_length * beam.length / 2;
  } else {
    add(span.mass, mass_matrix(beam));
  }
  const ElementMatrix rotary = rotary_inertia_matrix(beam);
  if (element.rotary_inertia) add(span.mass, rotary);
  if (element.gyroscopic) add(span.polar, rotary, 2 * sense);
  add(span.springs, axial_force_matrix(beam, element.axial_force));
}

// Adds to the diagonal of one of the spans' matrices; `freedom` is 0 for deflection and 1 for slope.
void add_at_node(System& system, ElementMatrix Span::*matrix, int node, int freedom, double value) {
  const bool last = node + 1 == system.nodes();
  const int entry = last ? freedom + 2 : freedom;
  (system.spans[last ? node - 1 : node].*matrix)[entry][entry] += value;
}

// Massless freedoms keep a small weight, so that the weighted length of a shape is a norm.
double least_inertia(const System& system) {
  return 1e-6 * system.mass / system.nodes();
}

std::vector<double> shaft_weights(const System& system) {
  std::vector<double> weights(node_freedoms * system.nodes());
  for (std::size_t i = 0; i < system.spans.size(); ++i) {
    const Span& span = system.spans[i];
    for (int entry = 0; entry < 4; ++entry) {
      const bool slope = entry % 2 == 1;
      const double inertia = slope ? std::max(span.mass[entry][entry], std::abs(span.polar[entry][entry]) / 2)
                                   : span.mass[entry][entry];
      const double floor = least_inertia(system) * (slope ? span.length * span.length : 1);
      for (const int plane : {along_x, along_y}) {
        weights[node_freedoms * (i + entry / 2) + plane + entry % 2] += inertia + floor;
      }
    }
  }
  for (double& weight : weights) weight = std::sqrt(weight);
  return weights;
}

void group_freedoms(System& system) {
  const int nodes = system.nodes();
  const int stretches = std::min(nodes, 64);
  system.groups.resize(system.freedoms);
  system.group_weights.assign(system.freedoms - node_freedoms * (nodes - stretches), 0);
  for (int i = 0; i < system.freedoms; ++i) {
    const int node = i / node_freedoms;
    system.groups[i] = node < nodes ? node * stretches / nodes * node_freedoms + i % node_freedoms
                                    : i - node_freedoms * (nodes - stretches);
    system.group_weights[system.groups[i]] += system.weights[i] * system.weights[i];
  }
  for (double& weight : system.group_weights) weight = std::sqrt(weight);
}

bool is_conservative(const Coefficients& row) {
  return row.damping == std::array<double, 4>{} && row.stiffness[1] == row.stiffness[2];
}

}  // namespace

numerics::BeamElement beam_of(const Element& element) {
  const Material& material = element.material;
  const auto section = numerics::circular_section(element.outer_diameter, element.inner_diameter);
  numerics::BeamElement beam{element.length, material.youngs_modulus * section.second_moment,
                             material.density * section.area + element.added_mass,
                             material.density * section.second_moment};
  if (element.shear) {
    const double poisson = material.youngs_modulus / (2 * material.shear_modulus) - 1;
    const double cowper =
        numerics::cowper_coefficient(element.outer_diameter, element.inner_diameter, poisson);
    beam.shear_ratio = numerics::shear_ratio(beam.bending_stiffness,
                                             cowper * material.shear_modulus * section.area, element.length);
  }
  return beam;
}

System assemble(const Rotor& rotor) {
  System system;
  system.sense = rotor.reversed ? -1 : 1;
  system.mass = mass_properties(rotor).mass;
  system.spans.resize(rotor.node_count() - 1);
  for (const Element& element : rotor.elements) add_layer(system.spans[element.node], element, system.sense);
  for (const Disk& disk : rotor.disks) {
    add_at_node(system, &Span::mass, disk.node, 0, disk.mass);
    add_at_node(system, &Span::mass, disk.node, 1, disk.diametral_inertia);
    add_at_node(system, &Span::polar, disk.node, 1, system.sense * disk.polar_inertia);
  }
  for (const Bearing& bearing : rotor.bearings) {
    add_at_node(system, &Span::springs, bearing.node, 1, bearing.tilt_stiffness);
  }
  system.weights = shaft_weights(system);
  set_supports(system, rotor.bearings);
  return system;
}

void set_supports(System& system, const std::vector<Bearing>& bearings) {
  system.supports.clear();
  system.weights.resize(node_freedoms * system.nodes());
  for (const Bearing& bearing : bearings) {
    system.supports.push_back({bearing});
    if (!bearing.pedestal) continue;
    system.supports.back().pedestal = static_cast<int>(system.weights.size());
    system.weights.insert(system.weights.end(), 2, std::sqrt(bearing.pedestal->mass + least_inertia(system)));
  }
  system.freedoms = static_cast<int>(system.weights.size());
  group_freedoms(system);
  system.supports_along.resize(bearings.size());
  std::iota(system.supports_along.begin(), system.supports_along.end(), 0);
  std::stable_sort(system.supports_along.begin(), system.supports_along.end(),
                   [&](int a, int b) { return bearings[a].node < bearings[b].node; });
}

bool System::conservative() const {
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
      if (bearing.pedestal && bearing.pedestal->mount.stiffness[direct] == 0) continue;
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

MassProperties mass_properties(const Rotor& rotor) {
  const std::vector<double> z = rotor.positions();
  MassProperties total{.length = z.back()};
  const auto add_body = [&](double mass, double centre, double polar, double diametral) {
    total.mass += mass;
    total.centre_of_gravity += mass * centre;
    total.polar_inertia += polar;
    total.diametral_inertia += diametral + mass * centre * centre;
  };
  for (const Element& element : rotor.elements) {
    const numerics::BeamElement beam = beam_of(element);
    const double mass = beam.mass_per_length * beam.length;
    const double rotary = beam.inertia_per_length * beam.length;
    const double spread = beam.length * beam.length / (element.lumped_mass ? 4 : 12);
    add_body(mass, z[element.node] + beam.length / 2, 2 * rotary, rotary + mass * spread);
  }
  for (const Disk& disk : rotor.disks) {
    add_body(disk.mass, z[disk.node], disk.polar_inertia, disk.diametral_inertia);
  }
  total.centre_of_gravity /= total.mass;
  total.diametral_inertia =
      std::max(0.0, total.diametral_inertia - total.mass * total.centre_of_gravity * total.centre_of_gravity);
  return total;
}

}  // namespace rotordeck::rotor
