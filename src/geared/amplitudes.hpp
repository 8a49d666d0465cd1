// The figures that an engineer takes from a response: amplitudes, stresses and mesh forces.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "geared/truncation.hpp"

namespace rotordeck::geared {

// A cut through one line.
struct Cut {
  std::size_t line = 0;
  std::size_t position = 0;
};

using State = std::span<const Phasor, state_size>;

State state_at(const Model& model, const States& states, std::size_t frequency, Cut cut);

// The size of a vibration, whatever its direction: lateral ones are the semi-major axis of their ellipse.
struct Measure {
  std::string_view key;
  std::string_view label;
  std::string_view unit;
  double (*of)(State);
};

// Torsional and lateral motion, then torque, bending moment and shear force.
std::span<const Measure> measures();

struct Largest {
  double amplitude = 0;
  std::size_t frequency = 0;
  Cut cut{};
};

// Over all positions of a line, and over the frequencies from `first` up to `last`.
Largest largest_on(const Model& model, const States& states, const Measure& measure, std::size_t line,
                   std::size_t first, std::size_t last);
// The same over all lines.
Largest largest_of(const Model& model, const States& states, const Measure& measure, std::size_t first,
                   std::size_t last);

// Along the line of action.
struct MeshForce {
  double mean = 0;
  double largest_amplitude = 0;
  std::size_t frequency = 0;
  double sum_of_amplitudes = 0;
};

MeshForce mesh_force(const Model& model, const States& states, std::size_t mesh);
// For a stiffness that is a short series, so that the spectrum holds all of the force.
ForceRange force_range(const Model& model, const Spectrum& spectrum, std::size_t mesh);

// The largest amplitude of a measure, or of the mesh forces, at any frequency but the mean.
struct LargestFigure {
  std::string_view label;
  std::string_view unit;
  double amplitude = 0;
  std::size_t frequency = 0;
};

// One for each measure, and then the mesh force if there is a mesh.
std::vector<LargestFigure> largest_figures(const Model& model, const States& states);

// One frequency at one cut, as in Table 5.3. The stresses are those of torsion, at the surface of the
// nearest shaft to the left, or else to the right.
struct Amplitudes {
  double torsion = 0;  // rad
  double lateral = 0;  // in
  std::optional<double> shear_stress{};

  std::optional<double> von_mises_stress() const;
};

Amplitudes amplitudes_at(const Model& model, const States& states, std::size_t frequency, Cut cut);

}  // namespace rotordeck::geared
