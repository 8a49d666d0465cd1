#include "geared/response.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "formats/errors.hpp"
#include "geared/restraint.hpp"
#include "numerics/gmres.hpp"

namespace rotordeck::geared {
namespace {

// Residuals are summed in this: a mesh's force is a small difference of large rotations.
using Wide = long double;

constexpr std::size_t gmres_steps = 600;
constexpr double first_tolerance = 1e-13;  // near round-off, so that one correction usually suffices
constexpr double later_tolerance = 1e-4;   // of a correction
// A table of receptances takes a solution for each freedom, so its cost grows as the square of the train.
constexpr std::size_t most_tabulated_freedoms = 30;

constexpr int most_passes = 20;
constexpr double converged_change = 1e-9;   // a correction this small leaves a far smaller error
constexpr double acceptable_change = 1e-7;  // where round-off stops the refinement
// For each of those two tests: a response below this share of the largest may be nothing but round-off.
constexpr double converged_floor = 1e-12;
constexpr double acceptable_floor = 1e-4;
constexpr double largest_square = 1e300;      // of a phasor: just short of overflow
constexpr std::size_t most_kept = 1'500'000;  // states whose factors are kept between passes

std::vector<MeshTerms> terms_of(const Model& model, const FrequencyList& frequencies) {
  const std::size_t unknowns = model.equations.numbering().size();
  if (frequencies.size() * unknowns > most_states) {
    throw NoResult(fmt::format("the train has {} unknowns at each of {} frequencies; their product may be {}",
                               unknowns, frequencies.size(), most_states));
  }
  std::vector<MeshTerms> terms;
  terms.reserve(model.train.meshes.size());
  for (std::size_t m = 0; m < model.train.meshes.size(); ++m) {
    terms.push_back(mesh_terms(model.train, m, frequencies, model.defects));
  }
  return terms;
}

double part_of(Phasor phasor, bool sine) {
  return sine ? sine_of(phasor) : cosine_of(phasor);
}

// Adds the loads that the modulations of a mesh make from `states`.
void modulate(const MeshSeries& series, const MeshPlace& place, const MeshTerms& terms, const States& states,
              States& loads) {
  for (const auto& [to, from, term, factor, next_variable] : terms.modulations) {
    Vector6 motion{};
    for (std::size_t j = 0; j < motion.size(); ++j) {
      motion[j] = part_of(states[from.frequency][place.motions[j] + next_variable], from.sine);
    }
    if (motion == Vector6{}) continue;
    for (std::size_t i = 0; i < motion.size(); ++i) {
      Wide load = 0;
      for (std::size_t j = 0; j < motion.size(); ++j) load += Wide{series[term][i].stiffness[j]} * motion[j];
      loads[to.frequency][place.loads[i]] -=
          static_cast<double>(factor * load) * (to.sine ? Phasor(0, -1) : 1.0);
    }
  }
}

// The largest of each frequency's motions.
std::vector<double> motion_sizes(const States& states) {
  std::vector<double> sizes;
  for (const auto& state : states) {
    double largest = 0;
    for (std::size_t k = 0; k + 1 < state.size(); ++k) {
      if (k % state_size >= motion_size) continue;
      largest = std::max(largest, std::abs(state[k].real()) + std::abs(state[k].imag()));
    }
    sizes.push_back(largest);
  }
  return sizes;
}

// The correction's share of the solution, at the frequency where it is largest. A frequency counts as at
// least `least_share` of the largest.
double relative_change(const States& correction, const States& states, double least_share) {
  const std::vector<double> changes = motion_sizes(correction);
  const std::vector<double> sizes = motion_sizes(states);
  const double floor = least_share * *std::max_element(sizes.begin(), sizes.end());
  double worst = 0;
  for (std::size_t f = 0; f < sizes.size(); ++f) {
    if (changes[f] > 0) worst = std::max(worst, changes[f] / std::max(sizes[f], floor));
  }
  return worst;
}

void add_to(States& sum, const States& part) {
  for (std::size_t f = 0; f < sum.size(); ++f) {
    for (std::size_t k = 0; k < sum[f].size(); ++k) {
      sum[f][k] += part[f][k];
      if (std::norm(sum[f][k]) < largest_square) continue;
      throw NumericalError("the response is too large to work with; check the magnitudes in the deck");
    }
  }
}

double root_mean_square(const States& states) {
  Wide sum = 0;
  for (const auto& state : states) {
    for (const Phasor x : state) sum += Wide{x.real()} * x.real() + Wide{x.imag()} * x.imag();
  }
  return static_cast<double>(std::sqrt(sum / (states[0].size() * (2 * states.size() - 1))));
}

void roll_onto_ground_spring(const Model& model, std::vector<Phasor>& mean) {
  const Numbering& numbering = model.equations.numbering();
  const Phasor angle = -std::exchange(mean[numbering.datum_torque()], 0) / ground_spring_rate;
  for (std::size_t line = 0; line < model.rolling.size(); ++line) {
    for (std::size_t position = 0; position <= model.topology.lines[line].size(); ++position) {
      mean[numbering(line, position, theta_z)] += model.rolling[line] * angle;
    }
  }
}

}  // namespace

Model::Model(Train given, const Defects& rules)
    : train(std::move(given)),
      defects(rules),
      topology(topology_of(train)),
      rolling(defects.ground_spring ? free_rolling(train, topology, defects) : std::vector<double>{}),
      equations(train, topology, defects, !rolling.empty() || has_datum(train, topology, defects)) {
  check_restraint(train, topology, defects);
}

void refuse_singular(const Frequency& frequency, double speed_ratio) {
  throw NumericalError(
      fmt::format("the equations at {:.6g} rad/s ({}) are singular: the train resonates there "
                  "without damping, or its magnitudes are out of range",
                  frequency.omega * speed_ratio, frequency.id));
}

// The inverse of the whole system at one speed: each frequency's factors, joined through the mesh freedoms.
class ResponseSolver::Inverse {
 public:
  Inverse(ResponseSolver& solver, double speed_ratio)
      : solver_(solver), freedoms_(solver.freedoms_), speed_ratio_(speed_ratio) {
    for (std::size_t f = 0; f < solver.frequencies_.size(); ++f) {
      if (!solver.excited_[f] || freedoms_.count(f) == 0) continue;
      if (freedoms_.count(f) > most_tabulated_freedoms && solver.keeps_factors(f)) {
        untabulated_.push_back(f);
      } else {
        freedoms_.add_receptances(f, solver.factors(f, speed_ratio), receptances_);
      }
    }
  }

  // Replaces the right-hand sides by the solution.
  void apply(States& sides, double tolerance) {
    std::vector<double> free_motions(freedoms_.size());
    for (std::size_t f = 0; f < sides.size(); ++f) {
      if (solver_.excited_[f] && freedoms_.count(f) > 0) respond(f, sides[f], free_motions);
    }
    // The mesh freedoms y obey y - H C y = free motions, with receptances H and modulations C. LU factors of
    // this would fill in, but C is a fraction of the mean stiffness, so GMRES needs few steps.
    const auto product = [&](const std::vector<double>& motions) {
      std::vector<double> result = motions_for(freedoms_.loads_for(motions));
      for (std::size_t k = 0; k < result.size(); ++k) result[k] = motions[k] - result[k];
      return result;
    };
    const auto loads =
        freedoms_.loads_for(numerics::solve_by_gmres(product, free_motions, tolerance, gmres_steps));
    for (std::size_t f = 0; f < sides.size(); ++f) {
      if (!solver_.excited_[f]) continue;
      freedoms_.apply(f, loads, sides[f]);
      solver_.factors(f, speed_ratio_).solve(sides[f]);
    }
  }

 private:
  void respond(std::size_t frequency, std::vector<Phasor> side, std::vector<double>& motions) {
    solver_.factors(frequency, speed_ratio_).solve(side);
    freedoms_.read(frequency, side, motions);
  }

  std::vector<double> motions_for(const std::vector<double>& loads) {
    std::vector<double> motions = MeshFreedoms::motions_for(loads, receptances_);
    for (const std::size_t f : untabulated_) {
      std::vector<Phasor> side(solver_.model_.equations.numbering().size());
      freedoms_.apply(f, loads, side);
      respond(f, std::move(side), motions);
    }
    return motions;
  }

  ResponseSolver& solver_;
  const MeshFreedoms& freedoms_;
  double speed_ratio_;
  std::vector<MeshFreedoms::Receptance> receptances_;
  std::vector<std::size_t> untabulated_;  // frequencies that are solved anew in each step of GMRES
};

ResponseSolver::ResponseSolver(const Model& model, const FrequencyList& frequencies)
    : model_(model),
      frequencies_(frequencies),
      meshes_(terms_of(model, frequencies)),
      freedoms_(model.train, model.equations, meshes_, frequencies.size()),
      excited_(excited_frequencies()),
      factors_(frequencies.size() + 1) {}

bool ResponseSolver::keeps_factors(std::size_t frequency) const {
  return frequency * model_.equations.numbering().size() <= most_kept;
}

const numerics::SparseLu& ResponseSolver::factors(std::size_t frequency, double speed_ratio) {
  const double omega = frequencies_[frequency].omega * speed_ratio;
  Factors& slot = keeps_factors(frequency) ? factors_[frequency] : factors_.back();
  if (slot.lu && slot.omega == omega && keeps_factors(frequency)) return *slot.lu;
  const std::vector<Phasor> values = model_.equations.values({0, omega}, speed_ratio);
  if (slot.lu) {
    slot.lu->update(values);
  } else {
    slot.lu.emplace(model_.equations.pattern(), values);
  }
  if (slot.lu->singular()) {
    slot.lu.reset();
    refuse_singular(frequencies_[frequency], speed_ratio);
  }
  slot.omega = omega;
  return *slot.lu;
}

std::vector<bool> ResponseSolver::excited_frequencies() const {
  std::vector<std::vector<std::size_t>> feeds(frequencies_.size());
  std::vector<std::size_t> pending = {0};
  for (const Equations::Load& load : model_.equations.loads()) {
    if (load.turning && load.phasor != 0.0) pending.push_back(frequencies_.running_speed(load.line));
  }
  for (const MeshTerms& mesh : meshes_) {
    for (const Modulation& modulation : mesh.modulations)
      feeds[modulation.from.frequency].push_back(modulation.to.frequency);
    for (const MeshLoad& load : mesh.loads) {
      if (load.phasors != MeshLoad{}.phasors) pending.push_back(load.frequency);
    }
  }
  std::vector<bool> excited(frequencies_.size());
  while (!pending.empty()) {
    const std::size_t frequency = pending.back();
    pending.pop_back();
    if (excited[frequency]) continue;
    excited[frequency] = true;
    pending.insert(pending.end(), feeds[frequency].begin(), feeds[frequency].end());
  }
  return excited;
}

States ResponseSolver::residual(const States& states, double speed_ratio) const {
  const Equations& equations = model_.equations;
  States sides(states.size(), std::vector<Phasor>(states[0].size()));
  for (const auto& [row, turning, line, phasor, power] : equations.loads()) {
    if (phasor != 0.0)
      sides[turning ? frequencies_.running_speed(line) : 0][row] += phasor * std::pow(speed_ratio, power);
  }
  for (std::size_t m = 0; m < meshes_.size(); ++m) {
    const MeshPlace& place = equations.mesh(m);
    for (const auto& [frequency, phasors, viscous] : meshes_[m].loads) {
      for (std::size_t i = 0; i < phasors.size(); ++i) {
        sides[frequency][place.loads[i]] += phasors[i] * (viscous ? speed_ratio : 1);
      }
    }
    modulate(model_.train.meshes[m].series, place, meshes_[m], states, sides);
  }
  for (std::size_t f = 0; f < states.size(); ++f) {
    if (std::all_of(states[f].begin(), states[f].end(), [](Phasor x) { return x == 0.0; })) continue;
    const std::vector<Phasor> values =
        equations.values({0, frequencies_[f].omega * speed_ratio}, speed_ratio);
    equations.subtract_product(values, states[f], sides[f]);
  }
  return sides;
}

Response ResponseSolver::solve(double speed_ratio) {
  Inverse inverse(*this, speed_ratio);
  Response response;
  States& states = response.states;
  states.assign(frequencies_.size(), std::vector<Phasor>(model_.equations.numbering().size()));
  double change = std::numeric_limits<double>::infinity();
  for (int pass = 1;; ++pass) {
    States correction = residual(states, speed_ratio);
    response.residual = root_mean_square(correction);
    inverse.apply(correction, pass == 1 ? first_tolerance : later_tolerance);
    add_to(states, correction);
    const double before = std::exchange(change, relative_change(correction, states, converged_floor));
    if (change < converged_change) break;
    if (pass < most_passes && change < before / 2) continue;
    if (relative_change(correction, states, acceptable_floor) < acceptable_change) break;
    if (pass < most_passes) continue;
    throw NumericalError(
        "the equations are too near to singular to be solved: the train resonates without damping, "
        "or a spring that holds it is too weak beside the others");
  }
  if (!model_.rolling.empty()) roll_onto_ground_spring(model_, states[0]);
  if (model_.defects.left_torque_dropped) add_dropped_torques(states, speed_ratio);
  return response;
}

// The original solves without these torques, but includes them when it steps from the left ends to print
// the states. So their effect is stepped through likewise, and the right ends are left unbalanced.
void ResponseSolver::add_dropped_torques(States& states, double speed_ratio) const {
  const auto& lines = model_.train.lines;
  const auto dropped = [](const Line& line) { return is_dropped_left_torque(line.left_torque); };
  if (std::none_of(lines.begin(), lines.end(), dropped)) return;

  const Equations& equations = model_.equations;
  const Topology& topology = model_.topology;
  States effect(states.size(), std::vector<Phasor>(states[0].size()));
  std::vector<std::size_t> station_of(states[0].size());
  for (std::size_t line = 0; line < lines.size(); ++line) {
    if (dropped(lines[line])) effect[0][equations.numbering()(line, 0, mz)] = lines[line].left_torque;
    for (std::size_t p = 0; p <= topology.lines[line].size(); ++p) {
      std::fill_n(station_of.begin() + equations.numbering()(line, p, 0), state_size,
                  topology.station(line, p));
    }
  }
  std::vector<std::vector<std::size_t>> entries(topology.stations.size());
  for (std::size_t k = 0; k < equations.places().size(); ++k) {
    const auto [row, column] = equations.places()[k];
    if (row != column) entries[station_of[row]].push_back(k);
  }
  for (std::size_t s = 1; s < topology.stations.size(); ++s) {
    for (std::size_t f = 0; f < effect.size(); ++f) {
      for (const std::size_t k : entries[s]) {
        const auto [row, column] = equations.places()[k];
        effect[f][row] -= equations.coefficient(k).at({0, frequencies_[f].omega * speed_ratio}, speed_ratio) *
                          effect[f][column];
      }
    }
    if (topology.stations[s].kind != Station::Kind::mesh) continue;
    const std::size_t m = topology.stations[s].number - 1;
    modulate(model_.train.meshes[m].series, equations.mesh(m), meshes_[m], effect, effect);
  }
  add_to(states, effect);
}

}  // namespace rotordeck::geared
