// The element's shape functions solve the static equations exactly. What a mesh leaves out is therefore the
// motion of each element between clamped ends, and the sum of Dunkerley (1894) bounds its effect:
//   1 / true^2 <= 1 / computed^2 + 1 / clamped^2,
// where `clamped` is the lowest frequency of any element with both ends clamped. Axial forces, layers and
// tapers are not exact in statics, and add a term each. With spin and damping the bound is an estimate.
#include "rotor/solvers/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "rotor/elements/cone.hpp"

namespace rotordeck::rotor {
namespace {

constexpr double pi_squared = std::numbers::pi * std::numbers::pi;
constexpr double clamped_eigenvalue = 500.56;  // 4.7300^4, of an Euler-Bernoulli beam
constexpr int most_divided_elements = 2000;    // beyond this a search holds too few modes

std::vector<int> nodes_of_mesh(const Divisions& divisions) {
  std::vector<int> nodes(divisions.size() + 1);
  std::partial_sum(divisions.begin(), divisions.end(), nodes.begin() + 1);
  return nodes;
}

class MeshErrors {
 public:
  MeshErrors(const Rotor& rotor, const MeshDemand& demand)
      : demand_(demand),
        spans_(rotor.node_count() - 1),
        mass_(total_mass(rotor)),
        bends_(rotor.motions.lateral) {
    for (const Element& element : rotor.elements) {
      Layers& span = spans_[element.node];
      span.add(element);
      span.spin = std::max(1.0, std::abs(rotor.ratio_at(element.node)));
      if (rotor.motions.torsional) span.twist.add(bar_of(element, Direction::theta));
      if (rotor.motions.axial) span.stretch.add(bar_of(element, Direction::z));
    }
    for (const Coupling& coupling : rotor.couplings) spans_[coupling.node].coupled = true;
    for (const Layers& span : spans_) layered_length_ += span.beams.size() > 1 ? span.length : 0;
    if (std::ranges::any_of(spans_, [](const Layers& span) { return span.axial_force < 0; })) {
      // Near buckling the stiffness is a small difference, which magnifies its error.
      magnification_ = std::max(1.0, std::pow(assemble(rotor).frequency_scale(0) / demand.lowest, 2));
    }
  }

  int spans() const { return static_cast<int>(spans_.size()); }

  bool divisible(int index) const { return !spans_[index].coupled; }

  double of_span(int index, int parts) const {
    const Layers& span = spans_[index];
    // Lumped masses are the model, not its mesh.
    if (span.lumped || span.beams.empty() || demand_.highest == 0) return 0;
    const double bars =
        demand_.translation * std::max(span.twist.squared_period(), span.stretch.squared_period());
    const double taper = span.taper * span.taper / 12;  // the variance of ln I along the span
    return std::sqrt(1 + std::max(bars / (parts * parts), bends_ ? in_bending(span, parts) : 0) +
                     taper / (parts * parts)) -
           1;
  }

 private:
  // A span in torsion or stretch.
  struct Bars {
    double stiffness = 0;
    double inertia = 0;

    void add(const Bar& bar) {
      stiffness += bar.stiffness;
      inertia += bar.inertia[0] + bar.inertia[1];
    }
    // 1 / frequency^2 between clamped ends.
    double squared_period() const { return stiffness > 0 ? inertia / (pi_squared * stiffness) : 0; }
  };

  struct Layers {
    struct Beam {
      double bending_stiffness = 0;
      double shear_flexibility = 0;  // 1 / (k G A), or 0
    };
    std::vector<Beam> beams{};
    double length = 0;
    double bending_stiffness = 0;
    double shear_stiffness = 0;  // infinite if a layer has no shear deformation
    double mass_per_length = 0;
    double inertia_per_length = 0;
    double axial_force = 0;
    bool lumped = false;
    bool coupled = false;
    double spin = 1;   // its speed ratio, if that is above 1
    double taper = 0;  // the change of ln I along its first layer
    Bars twist{}, stretch{};

    void add(const Element& element) {
      const numerics::BeamElement beam = beam_of(element);
      if (beams.empty())
        taper = std::log(section_at(element, 1).second_moment / section_at(element, 0).second_moment);
      beams.push_back({beam.bending_stiffness, shear_flexibility(beam)});
      length = element.length;
      bending_stiffness += beam.bending_stiffness;
      shear_stiffness += 1 / shear_flexibility(beam);
      mass_per_length += beam.mass_per_length;
      if (element.rotary_inertia || element.gyroscopic) inertia_per_length += beam.inertia_per_length;
      axial_force += element.axial_force;
      lumped = lumped || element.lumped_mass;
    }
  };

  double in_bending(const Layers& span, int parts) const {
    const double squared_length = std::pow(span.length / parts, 2);
    const double bending = squared_length / span.bending_stiffness;
    const double shear = 1 / span.shear_stiffness;
    const double translation =
        span.mass_per_length * squared_length * (bending / clamped_eigenvalue + shear / pi_squared);
    // Without shear the sections' tilt must make a whole wave between the clamps; with much, half of one.
    const double phi = 12 * shear / bending;
    const double rotation = span.inertia_per_length * bending / pi_squared * (0.25 + phi) / (1 + phi);
    const double share_of_buckling_load = std::abs(span.axial_force) * bending / (4 * pi_squared);
    return demand_.translation * translation + demand_.rotation * span.spin * rotation +
           magnification_ * share_of_buckling_load + slip_of_layers(span, squared_length);
  }

  // Layers are joined only at the nodes, so they yield more to a shear force than one beam would. That force
  // is at most the inertia force of the whole rotor.
  double slip_of_layers(const Layers& span, double squared_length) const {
    if (span.beams.size() < 2) return 0;
    double apart = 0;  // the stiffness against sway, times the length
    for (const Layers::Beam& beam : span.beams)
      apart += 1 / (squared_length / (12 * beam.bending_stiffness) + beam.shear_flexibility);
    const double joined = 1 / (squared_length / (12 * span.bending_stiffness) + 1 / span.shear_stiffness);
    const double slip = std::max(0.0, 1 / apart - 1 / joined);
    return slip * std::min(joined, demand_.translation * mass_ * layered_length_);
  }

  MeshDemand demand_;
  std::vector<Layers> spans_;
  double mass_;
  bool bends_;
  double layered_length_ = 0;
  double magnification_ = 1;
};

}  // namespace

Rotor divided(const Rotor& rotor, const Divisions& divisions) {
  if (divisions.empty()) return rotor;
  const std::vector<int> nodes = nodes_of_mesh(divisions);
  Rotor fine = rotor;
  fine.elements.clear();
  for (const Element& element : rotor.elements) {
    const double parts = divisions[element.node];
    for (int part = 0; part < divisions[element.node]; ++part) {
      Element& piece = fine.elements.emplace_back(element);
      piece.node = nodes[element.node] + part;
      piece.length /= parts;
      if (!element.tapered()) continue;
      piece.outer_diameter = element.outer_at(part / parts);
      piece.inner_diameter = element.inner_at(part / parts);
      piece.outer_right = element.outer_at((part + 1) / parts);
      piece.inner_right = element.inner_at((part + 1) / parts);
    }
  }
  const auto renumber = [&](auto&... lists) {
    (std::ranges::for_each(lists, [&](auto& part) { part.node = nodes[part.node]; }), ...);
  };
  renumber(fine.disks, fine.bearings, fine.unbalances, fine.forces, fine.stages, fine.shafts, fine.couplings,
           fine.bows, fine.excitations);
  for (Bearing& bearing : fine.bearings) {
    if (bearing.to_node) bearing.to_node = nodes[*bearing.to_node];
  }
  for (GearMesh& mesh : fine.meshes) {
    mesh.driver = nodes[mesh.driver];
    mesh.driven = nodes[mesh.driven];
  }
  return fine;
}

System assemble_divided(const Rotor& rotor, const Divisions& divisions) {
  if (divisions.empty()) return assemble(rotor);
  System system = assemble(divided(rotor, divisions));
  system.mesh_nodes = nodes_of_mesh(divisions);
  return system;
}

void MeshDemand::add(double speed, std::complex<double> eigenvalue) {
  const double frequency = eigenvalue.imag();
  if (2 * std::numbers::pi * std::abs(eigenvalue.real()) >= 10 * frequency) return;
  const double size = std::abs(eigenvalue);
  // A damped frequency is more sensitive than the undamped one, by the square of their ratio.
  const double sensitivity = std::pow(size / frequency, 2);
  merge({.lowest = frequency,
         .highest = frequency,
         .translation = sensitivity * size * size,
         .rotation = sensitivity * size * (size + 2 * speed)});
}

void MeshDemand::merge(const MeshDemand& other) {
  lowest = std::min(lowest, other.lowest);
  highest = std::max(highest, other.highest);
  translation = std::max(translation, other.translation);
  rotation = std::max(rotation, other.rotation);
}

double mesh_error(const Rotor& rotor, const Divisions& divisions, const MeshDemand& demand) {
  const MeshErrors errors(rotor, demand);
  double worst = 0;
  for (int i = 0; i < errors.spans(); ++i)
    worst = std::max(worst, errors.of_span(i, divisions.empty() ? 1 : divisions[i]));
  return worst;
}

Divisions divisions_for(const Rotor& rotor, const Divisions& present, const MeshDemand& demand,
                        double tolerance) {
  const MeshErrors errors(rotor, demand);
  Divisions divisions = present.empty() ? Divisions(errors.spans(), 1) : present;
  if (divisions.empty()) return divisions;
  // Always the worst span next, so that the error is as even as it can be if the elements run out.
  std::vector<double> error(divisions.size());
  for (int i = 0; i < errors.spans(); ++i)
    error[i] = errors.divisible(i) ? errors.of_span(i, divisions[i]) : 0;
  for (int total = std::reduce(divisions.begin(), divisions.end()); total < most_divided_elements; ++total) {
    const int worst = static_cast<int>(std::ranges::max_element(error) - error.begin());
    if (error[worst] <= tolerance) break;
    error[worst] = errors.of_span(worst, ++divisions[worst]);
  }
  return divisions;
}

}  // namespace rotordeck::rotor
