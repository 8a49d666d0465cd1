#include "geared/amplitudes.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::geared {
namespace {

constexpr double tie = 1e-9;  // of amplitudes that differ by round-off only, the first counts as the largest

constexpr std::array<Measure, 5> all_measures = {{
    {"torsion", "torsional vibration", "rad", [](State x) { return std::abs(x[theta_z]); }},
    {"lateral", "lateral vibration", "in", [](State x) { return semi_major_axis(x[wx], x[wy]); }},
    {"torque", "dynamic torque", "in lb", [](State x) { return std::abs(x[mz]); }},
    {"bending_moment", "dynamic bending moment", "in lb",
     [](State x) { return semi_major_axis(x[mx], x[my]); }},
    {"shear_force", "dynamic shear force", "lb", [](State x) { return semi_major_axis(x[vx], x[vy]); }},
}};

std::optional<std::size_t> nearest_shaft(const std::vector<LineElement>& elements, std::size_t position) {
  std::optional<std::size_t> found;
  for (std::size_t k = 0; k < elements.size() && (k < position || !found); ++k) {
    if (elements[k].part == Part::shaft) found = k;
  }
  return found;
}

// What the mesh adds to vx and vy of the driver.
std::array<Phasor, 2> force_on_driver(const Model& model, const States& states, std::size_t frequency,
                                      std::size_t mesh) {
  const std::size_t line = model.train.meshes[mesh].sides[0].line - 1;
  const std::size_t position = model.topology.gear_positions[mesh][0];
  const State left = state_at(model, states, frequency, {line, position});
  const State right = state_at(model, states, frequency, {line, position + 1});
  return {right[vx] - left[vx], right[vy] - left[vy]};
}

}  // namespace

State state_at(const Model& model, const States& states, std::size_t frequency, Cut cut) {
  return State(&states[frequency][model.equations.numbering()(cut.line, cut.position, 0)], state_size);
}

std::span<const Measure> measures() {
  return all_measures;
}

Largest largest_on(const Model& model, const States& states, const Measure& measure, std::size_t line,
                   std::size_t first, std::size_t last) {
  Largest largest = {.frequency = first, .cut = {.line = line}};
  for (std::size_t f = first; f < last; ++f) {
    for (std::size_t position = 0; position <= model.topology.lines[line].size(); ++position) {
      const double amplitude = measure.of(state_at(model, states, f, {line, position}));
      if (amplitude > largest.amplitude * (1 + tie)) largest = {amplitude, f, {line, position}};
    }
  }
  return largest;
}

Largest largest_of(const Model& model, const States& states, const Measure& measure, std::size_t first,
                   std::size_t last) {
  Largest largest = {.frequency = first};
  for (std::size_t line = 0; line < model.topology.lines.size(); ++line) {
    const Largest own = largest_on(model, states, measure, line, first, last);
    if (own.amplitude > largest.amplitude) largest = own;
  }
  return largest;
}

MeshForce mesh_force(const Model& model, const States& states, std::size_t mesh) {
  MeshForce force{.frequency = 1};
  for (std::size_t f = 0; f < states.size(); ++f) {
    const auto [x, y] = force_on_driver(model, states, f, mesh);
    const double amplitude = semi_major_axis(x, y);
    (f == 0 ? force.mean : force.sum_of_amplitudes) += amplitude;
    if (f == 0 || amplitude <= force.largest_amplitude) continue;
    force.largest_amplitude = amplitude;
    force.frequency = f;
  }
  return force;
}

ForceRange force_range(const Model& model, const Spectrum& spectrum, std::size_t mesh) {
  const MeshTable& mean = model.train.meshes[mesh].series[0];
  const double heading =
      std::atan2(2 * mean[0].stiffness[1], mean[0].stiffness[0] - mean[1].stiffness[1]) / 2;
  std::vector<ForceComponent> components;
  for (std::size_t f = 0; f < spectrum.frequencies.size(); ++f) {
    const auto [x, y] = force_on_driver(model, spectrum.response.states, f, mesh);
    components.push_back(
        {.omega = spectrum.frequencies[f].omega, .force = std::cos(heading) * x + std::sin(heading) * y});
  }
  return range_in_time(components, spectrum.frequencies.tooth_passing(mesh), nullptr);
}

std::vector<LargestFigure> largest_figures(const Model& model, const States& states) {
  std::vector<LargestFigure> figures;
  for (const Measure& measure : measures()) {
    const Largest largest = largest_of(model, states, measure, 1, states.size());
    figures.push_back({measure.label, measure.unit, largest.amplitude, largest.frequency});
  }
  if (model.train.meshes.empty()) return figures;
  LargestFigure& force = figures.emplace_back(LargestFigure{"dynamic mesh force", "lb", 0, 1});
  for (std::size_t m = 0; m < model.train.meshes.size(); ++m) {
    const MeshForce own = mesh_force(model, states, m);
    if (own.largest_amplitude <= force.amplitude) continue;
    force.amplitude = own.largest_amplitude;
    force.frequency = own.frequency;
  }
  return figures;
}

std::optional<double> Amplitudes::von_mises_stress() const {
  if (!shear_stress) return std::nullopt;
  return std::sqrt(3.0) * *shear_stress;
}

Amplitudes amplitudes_at(const Model& model, const States& states, std::size_t frequency, Cut cut) {
  const State state = state_at(model, states, frequency, cut);
  Amplitudes response = {.torsion = std::abs(state[theta_z]),
                         .lateral = semi_major_axis(state[wx], state[wy])};
  const std::vector<LineElement>& elements = model.topology.lines[cut.line];
  if (const auto position = nearest_shaft(elements, cut.position)) {
    const Shaft& shaft = model.train.shafts[elements[*position].index];
    const double torque = std::abs(state_at(model, states, frequency, {cut.line, *position})[mz]);
    response.shear_stress = torque * shaft.diameter / 2 / shaft.polar_moment();
  }
  return response;
}

}  // namespace rotordeck::geared
