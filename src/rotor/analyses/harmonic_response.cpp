#include "rotor/analyses/harmonic_response.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "numerics/parallel.hpp"
#include "rotor/solvers/dynamic_stiffness.hpp"

namespace rotordeck::rotor {
namespace {

// All that the lines share. Its nodes are those of the mesh.
struct HarmonicProblem {
  const System& system;
  const HarmonicRequest& request;
  Rotor rotor;
  std::vector<BowedSpan> bow = bowed_spans(rotor);
  std::vector<SpanSection> sections = SpanSection::all_of(rotor);
};

// Solves one line at four speeds at a time.
class LineSweep {
 public:
  LineSweep(const HarmonicProblem& problem, const SpectralLine& line)
      : problem_(problem), line_(line), stiffness_(system_), motion_(system_.freedoms.size()) {
    const Rotor& rotor = problem.rotor;
    for (const HarmonicLoad& load : rotor.excitations) {
      const bool belongs = load.frequency ? !line.order && same_order(*load.frequency, line.fixed_frequency)
                                          : line.order && same_order(rotor.train_order(load), *line.order);
      if (belongs) excitations_.push_back(&load);
    }
    if (!line.order) return;
    bow_loads_ = bow_loads(system_, problem.bow, *line.order);
    for (const Unbalance& item : rotor.unbalances) {
      if (turns_with_line(item.node))
        add_turning_load(system_, item.node, Direction::x, phasor(item.amount, item.phase_deg), unbalances_);
    }
  }

  void solve(const Lanes& speeds) {
    for (int lane = 0; lane < lane_count; ++lane) frequencies_.set(lane, line_.frequency_at(speeds[lane]));
    for (int attempt = 0;; ++attempt) {
      excite(speeds);
      Lanes size;
      for (const ComplexLanes& entry : motion_) size += norm(entry);
      if (std::isfinite(size.sum())) return;
      for (int lane = 0; lane < lane_count; ++lane) {
        if (std::isfinite(size[lane])) continue;
        if (attempt == 2)
          throw NumericalError(
              fmt::format("the equations of motion are singular at {:g} rad/s", speeds[lane]));
        frequencies_.set(lane,
                         frequencies_[lane] * (1 + 1e-10));  // off an undamped resonance that was hit exactly
      }
    }
  }

  LineResponse read(int lane) const {
    const HarmonicRequest& request = problem_.request;
    const SteadyMotion motion{.freedoms = system_.freedoms,
                              .displacements = motion_,
                              .lane = lane,
                              .frequency = frequencies_[lane],
                              .loss_factor = request.loss_factor};
    LineResponse response;
    response.nodes.reserve(request.nodes.size());
    for (const int given : request.nodes)
      response.nodes.push_back(orbit_in_lane(system_, system_.mesh_nodes[given], motion_, lane));
    for (int i = 0; i < std::ssize(system_.supports); ++i)
      response.loads.push_back(load_in_lanes(stiffness_, i, motion_)[lane]);
    for (int i = 0; i < std::ssize(problem_.rotor.meshes); ++i)
      response.mesh_forces.push_back(stiffness_.mesh_force(i)[lane]);
    response.sections.reserve(request.sections.size());
    for (const int given : request.sections) response.sections.push_back(section_loads(given, motion));
    return response;
  }

 private:
  bool turns_with_line(int node) const {
    return line_.order && same_order(std::abs(system_.ratio_at(node)), *line_.order);
  }

  void excite(const Lanes& speeds) {
    std::ranges::fill(motion_, ComplexLanes{});
    errors_.assign(problem_.rotor.meshes.size(), {});
    for (const auto& [freedom, amount] : unbalances_)
      motion_[freedom] += all_lanes(amount) * (frequencies_ * frequencies_);
    for (const auto& [freedom, force] : bow_loads_) motion_[freedom] += all_lanes(force);
    for (const HarmonicLoad* load : excitations_) {
      ComplexLanes amplitude;
      for (int lane = 0; lane < lane_count; ++lane) {
        const auto [size, phase_deg] = load->at(std::abs(system_.ratio_at(load->node)) * speeds[lane]);
        amplitude.set(lane, phasor(size, phase_deg));
      }
      if (load->mesh) {
        errors_[*load->mesh] += amplitude;
      } else if (system_.freedoms.has(load->on)) {
        motion_[system_.freedoms.at(load->node, load->on)] += amplitude;
      }
    }
    stiffness_.factorise({.re = {}, .im = frequencies_}, speeds, problem_.request.loss_factor);
    stiffness_.solve(motion_, errors_);
  }

  // Of a span that the mesh divides, the largest of each load over its parts.
  SectionLoads section_loads(int given, const SteadyMotion& motion) const {
    const int first = system_.mesh_nodes[given];
    const bool bowed = !problem_.bow.empty() && turns_with_line(first);
    const double sense = system_.sense_at(first);
    const auto of_part = [&](int node) {
      return problem_.sections[node].loads(motion, bowed ? problem_.bow[node] : BowedSpan{}, sense);
    };
    SectionLoads most = of_part(first);
    for (int node = first + 1; node < system_.mesh_nodes[given + 1]; ++node) {
      const SectionLoads part = of_part(node);
      if (std::norm(part.torque) > std::norm(most.torque)) most.torque = part.torque;
      if (std::norm(part.axial_force) > std::norm(most.axial_force)) most.axial_force = part.axial_force;
      most.moment = std::max(most.moment, part.moment);
      most.shear_stress = std::max(most.shear_stress, part.shear_stress);
      most.bending_stress = std::max(most.bending_stress, part.bending_stress);
    }
    return most;
  }

  const HarmonicProblem& problem_;
  const System& system_ = problem_.system;
  SpectralLine line_;
  std::vector<const HarmonicLoad*> excitations_;
  std::vector<Load> unbalances_;  // per square of the frequency
  std::vector<Load> bow_loads_;
  DynamicStiffness<ComplexLanes> stiffness_;
  Lanes frequencies_;
  std::vector<ComplexLanes> motion_, errors_;
};

void add_amplitudes(std::vector<Orbit>& sums, const std::vector<Orbit>& orbits) {
  sums.resize(orbits.size());
  for (std::size_t i = 0; i < orbits.size(); ++i) {
    sums[i].x += orbits[i].major();
    sums[i].z += std::abs(orbits[i].z);
    sums[i].theta += std::abs(orbits[i].theta);
  }
}

}  // namespace

std::vector<SpectralLine> spectral_lines(const Rotor& rotor) {
  std::vector<double> orders, fixed;
  for (const Unbalance& item : rotor.unbalances) orders.push_back(std::abs(rotor.ratio_at(item.node)));
  for (const Bow& item : rotor.bows) orders.push_back(std::abs(rotor.ratio_at(item.node)));
  for (const HarmonicLoad& load : rotor.excitations)
    load.frequency ? fixed.push_back(*load.frequency) : orders.push_back(rotor.train_order(load));
  std::vector<SpectralLine> lines;
  for (const double order : distinct_orders(orders)) lines.push_back({.order = order});
  for (const double frequency : distinct_orders(fixed)) lines.push_back({.fixed_frequency = frequency});
  return lines;
}

LineResponse total_of(std::span<const LineResponse> lines) {
  LineResponse total;
  for (const LineResponse& line : lines) {
    add_amplitudes(total.nodes, line.nodes);
    add_amplitudes(total.loads, line.loads);
    total.mesh_forces.resize(line.mesh_forces.size());
    for (std::size_t i = 0; i < line.mesh_forces.size(); ++i)
      total.mesh_forces[i] += std::abs(line.mesh_forces[i]);
    total.sections.resize(line.sections.size());
    for (std::size_t i = 0; i < line.sections.size(); ++i) {
      const SectionLoads& part = line.sections[i];
      SectionLoads& sum = total.sections[i];
      sum.torque += std::abs(part.torque);
      sum.axial_force += std::abs(part.axial_force);
      sum.moment += part.moment;
      if (part.shear_stress) sum.shear_stress = sum.shear_stress.value_or(0) + *part.shear_stress;
      if (part.bending_stress) sum.bending_stress = sum.bending_stress.value_or(0) + *part.bending_stress;
    }
  }
  return total;
}

HarmonicResponse harmonic_response(const System& system, const Rotor& rotor, const Divisions& divisions,
                                   const HarmonicRequest& request, unsigned threads) {
  const HarmonicProblem problem{.system = system, .request = request, .rotor = divided(rotor, divisions)};
  const std::vector<double>& speeds = request.speeds;
  HarmonicResponse response{.lines = spectral_lines(rotor)};
  response.at_speeds.assign(speeds.size(), std::vector<LineResponse>(response.lines.size()));
  constexpr std::size_t speeds_in_task = std::size_t{32} * lane_count;
  const std::size_t tasks_in_line = (speeds.size() + speeds_in_task - 1) / speeds_in_task;
  numerics::parallel_for(tasks_in_line * response.lines.size(), threads, [&](std::size_t task) {
    const std::size_t line = task / tasks_in_line;
    const std::size_t begin = task % tasks_in_line * speeds_in_task;
    const std::size_t end = std::min(begin + speeds_in_task, speeds.size());
    LineSweep sweep(problem, response.lines[line]);
    for (std::size_t first = begin; first < end; first += lane_count) {
      Lanes four;  // spare lanes repeat the last speed
      for (int lane = 0; lane < lane_count; ++lane) four.set(lane, speeds[std::min(first + lane, end - 1)]);
      sweep.solve(four);
      for (int lane = 0; lane < lane_count && first + lane < end; ++lane)
        response.at_speeds[first + lane][line] = sweep.read(lane);
    }
  });
  return response;
}

HarmonicAnalysis::HarmonicAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request = {.speeds = keys.speeds(),
             .nodes = keys.find<std::vector<int>>("nodes").value_or(std::vector<int>()),
             .sections = keys.find<std::vector<int>>("sections").value_or(std::vector<int>()),
             .loss_factor = keys.get("loss_factor")};
}

void HarmonicAnalysis::validate(const Run& run) const {
  const Rotor& rotor = run.model.rotor;
  const auto solutions = static_cast<double>(request.speeds.size() * (1 + spectral_lines(rotor).size()));
  const auto figures = static_cast<double>(1 + request.nodes.size() + request.sections.size() +
                                           rotor.bearings.size() + rotor.meshes.size());
  if (solutions * figures > most_reported_orbits)
    throw TooLarge("the response would hold over a million results; ask for fewer speeds, nodes or sections");
}

void HarmonicAnalysis::solve(const Run& run, unsigned threads) {
  if (spectral_lines(run.model.rotor).empty()) throw NoResult("there is no load");
  const auto [lowest, highest] = std::ranges::minmax(request.speeds);
  instability = survey_stability(run.system, {.low = lowest, .high = highest}, threads);
  result = harmonic_response(run.system, run.model.rotor, run.divisions, request, threads);
  for (const SpectralLine& line : result->lines) demand.add_limit(highest, line.frequency_at(highest));
}

}  // namespace rotordeck::rotor
