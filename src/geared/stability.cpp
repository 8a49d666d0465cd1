// The monodromy matrix maps a free vibration over one tooth. It comes from Radau IIA steps of order 5 (Hairer
// and Wanner 1996), which allow massless stations, and damp the modes that are too fast for the step where
// other rules would alias them into false growth.
#include "geared/stability.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <map>

#include "formats/errors.hpp"
#include "geared/mesh_mode.hpp"
#include "geared/mesh_stiffness.hpp"
#include "numerics/eigenpairs.hpp"

namespace rotordeck::geared {
namespace {

using Eigen::Index;
using Matrix = Eigen::MatrixXd;

constexpr int doublings = 4;
constexpr int steps = 1 << doublings;  // in one block
constexpr double fewest_blocks = 4;    // in one tooth
// Of the gears' own mode in one step, rad. The rule then takes 1e-6 a cycle from that mode.
constexpr double longest_turn = 0.25;
constexpr double shortest_stretch = 1e-6;  // of a tooth: closer jumps count as one
constexpr Index stages = 3;
// A soft spring on every inertia, as a fraction of tooth passing. It separates the double multiplier 1 of
// the free rotation, which round-off would otherwise split into growth and decay.
constexpr double soft_spring_frequency = 1e-3;
constexpr double least_soft_turn = 1e-6;  // rad in one step, or round-off would swallow the spring

// For each unknown that is a motion, the same motion at the first position of its node.
std::vector<int> node_unknowns(const Model& model) {
  const Numbering& numbering = model.equations.numbering();
  std::vector<int> first(numbering.size());
  for (std::size_t line = 0; line < model.topology.lines.size(); ++line) {
    const auto& elements = model.topology.lines[line];
    for (std::size_t position = 0, node = 0; position < elements.size(); ++position) {
      for (std::size_t v = 0; v < motion_size; ++v)
        first[numbering(line, position, v)] = numbering(line, node, v);
      if (elements[position].part == Part::shaft) node = position + 1;
    }
  }
  return first;
}

}  // namespace

// The inverse of Radau's matrix is the sum of eigenvalue times projector, over one real eigenvalue and a
// conjugate pair. So a step needs the train's response at two complex exponents only.
struct Radau {
  struct Part {
    Phasor eigenvalue;
    std::array<std::array<Phasor, stages>, stages> projector{};  // doubled for the pair

    Phasor from_start(Index stage) const {
      return projector[stage][0] + projector[stage][1] + projector[stage][2];
    }
  };

  Radau() {
    const double r = std::sqrt(6.0);
    times = {(4 - r) / 10, (4 + r) / 10, 1};
    const double inverse[stages][stages] = {{2 + r / 2, (29 * r - 36) / 30, (6 - 4 * r) / 15},
                                            {(-29 * r - 36) / 30, 2 - r / 2, (6 + 4 * r) / 15},
                                            {8 * r / 3 - 1, -8 * r / 3 - 1, 5}};
    const double a = std::cbrt(9.0);
    const double b = std::cbrt(3.0);
    const Phasor pair(3 + (b - a) / 2, std::sqrt(3.0) * (a + b) / 2);
    const std::array<Phasor, stages> roots = {3 + a - b, pair, std::conj(pair)};
    for (std::size_t p = 0; p < parts.size(); ++p) {
      const Phasor second = roots[(p + 1) % stages];
      const Phasor third = roots[(p + 2) % stages];
      const Phasor weight = (p + 1.0) / ((roots[p] - second) * (roots[p] - third));
      parts[p].eigenvalue = roots[p];
      for (Index i = 0; i < stages; ++i) {
        for (Index j = 0; j < stages; ++j) {
          Phasor sum = (i == j ? second * third : 0) - (second + third) * inverse[i][j];
          for (Index k = 0; k < stages; ++k) sum += inverse[i][k] * inverse[k][j];
          parts[p].projector[i][j] = weight * sum;
        }
      }
    }
  }

  std::array<double, stages> times{};
  std::array<Part, 2> parts{};
};

// One step is z' = P z + U f, with mesh loads f at its stages. The mesh freedoms move by W z + H f.
// z holds the motions, then the step times the velocities, each weighted by the root of its inertia.
// `unit_step` is common to all stretches of a tooth, and sets the weights and the soft spring.
class FloquetTest::Stretch {
 public:
  Stretch(const FloquetTest& test, const Stability& group, const Division& division, double unit_step,
          double speed_ratio)
      : test_(test),
        equations_(test.model_.equations),
        division_(division),
        speed_ratio_(speed_ratio),
        share_((division.to - division.from) / (division.blocks * steps)),
        step_(2 * std::numbers::pi * share_ / group.tooth_passing),
        unit_step_(unit_step),
        soft_frequency_(std::max(soft_spring_frequency * group.tooth_passing, least_soft_turn / unit_step)) {
    for (const std::size_t mesh : group.meshes) {
      for (const Vector6& direction : varying_directions(test.model_.train.meshes[mesh].series)) {
        freedoms_.push_back({mesh, direction});
      }
    }
    for (const Motion& motion : test.moving_) {
      double inertia = 0;
      for (const std::size_t k : motion.places) {
        const Coefficient& c = equations_.coefficient(k);
        inertia += std::abs(c.acceleration) + unit_step * (std::abs(c.rate) + std::abs(c.gyroscopic));
      }
      weights_.push_back(std::sqrt(inertia));
    }
    const Index order = test.order();
    const Index loads = stages * freedoms_.size();
    p_ = Matrix::Zero(order, order);
    u_ = Matrix::Zero(order, loads);
    w_ = Matrix::Zero(loads, order);
    h_ = Matrix::Zero(loads, loads);
    for (const Radau::Part& part : radau_.parts) add_part(part);
  }

  // Takes the columns of `states`, whose velocities are times the unit step, through the stretch.
  // A block is P^N plus a correction of low rank for each step, which costs far less than N products.
  void advance(Matrix& states) const {
    const Index loads = h_.rows();
    Matrix later_effects(p_.rows(), steps * loads);  // P^(N-1-k) U, for k from 0
    Matrix free_motions(steps * loads, p_.rows());   // W P^k
    Matrix effect = u_;
    Matrix motion = w_;
    for (int k = 0; k < steps; ++k, effect = p_ * effect, motion = motion * p_) {
      later_effects.middleCols((steps - 1 - k) * loads, loads) = effect;
      free_motions.middleRows(k * loads, loads) = motion;
    }
    const Matrix later_motions = w_ * later_effects;
    Matrix power = p_;
    for (int k = 0; k < doublings; ++k) power = power * power;

    const auto velocities = static_cast<Index>(test_.massive_);
    states.bottomRows(velocities) *= step_ / unit_step_;
    for (int block = 0; block < static_cast<int>(division_.blocks); ++block) {
      Matrix forces = free_motions * states;  // each step's rows hold its motions until its forces are known
      for (int k = 0; k < steps && loads > 0; ++k) {
        const Matrix motions = forces.middleRows(k * loads, loads) +
                               later_motions.rightCols(k * loads) * forces.topRows(k * loads);
        const Matrix change = stiffness_change(block * steps + k);
        const Matrix feedback = Matrix::Identity(loads, loads) + change * h_;
        forces.middleRows(k * loads, loads) = -Matrix(feedback.partialPivLu().solve(change)) * motions;
      }
      states = power * states + later_effects * forces;
    }
    states.bottomRows(velocities) *= unit_step_ / step_;
  }

 private:
  struct Freedom {
    std::size_t mesh = 0;
    Vector6 direction{};
  };
  // What one solution adds: to the next state, and to the mesh freedoms.
  struct Outputs {
    std::vector<Phasor> state;
    std::vector<Phasor> freedoms;
  };

  Outputs outputs(const numerics::SparseLu& factors, std::vector<Phasor> side, Phasor eigenvalue) const {
    factors.solve(side);
    Outputs out;
    for (std::size_t j = 0; j < weights_.size(); ++j)
      out.state.push_back(weights_[j] * side[test_.moving_[j].unknown]);
    for (std::size_t j = 0; j < test_.massive_; ++j) out.state.push_back(eigenvalue * out.state[j]);
    for (const auto& [mesh, direction] : freedoms_) {
      Phasor& motion = out.freedoms.emplace_back();
      for (std::size_t i = 0; i < direction.size(); ++i)
        motion += direction[i] * side[equations_.mesh(mesh).motions[i]];
    }
    return out;
  }

  template <class ShareOf>
  void add_column(const Outputs& out, Index column, Matrix& states, Matrix& motions, ShareOf share_of) const {
    for (Index i = 0; i < states.rows(); ++i)
      states(i, column) += (share_of(stages - 1) * out.state[i]).real();
    for (Index i = 0; i < motions.rows(); ++i) {
      motions(i, column) += (share_of(i / freedoms_.size()) * out.freedoms[i % freedoms_.size()]).real();
    }
  }

  // (s^2 M + s C + K) Q = (s^2 M + s C) q + s M v + f, with s the eigenvalue over the step.
  void add_part(const Radau::Part& part) {
    const Phasor s = part.eigenvalue / step_;
    const double soft = soft_frequency_ * soft_frequency_;
    std::vector<Phasor> values = equations_.values(s, speed_ratio_);
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] += soft * equations_.coefficient(k).acceleration;
    const numerics::SparseLu factors(equations_.pattern(), values);
    if (factors.singular()) throw NumericalError("the equations of the Floquet test are singular");

    const std::size_t unknowns = equations_.numbering().size();
    for (std::size_t column = 0; column < test_.order(); ++column) {
      const std::size_t j = column % weights_.size();
      std::vector<Phasor> side(unknowns);
      for (const std::size_t k : test_.moving_[j].places) {
        Coefficient c = equations_.coefficient(k);
        c.value = 0;
        side[equations_.places()[k].row] +=
            (column == j ? c.at(s, speed_ratio_) : s * c.acceleration / step_) / weights_[j];
      }
      Outputs out = outputs(factors, std::move(side), part.eigenvalue);
      if (column < test_.massive_) out.state[weights_.size() + j] -= part.eigenvalue;
      add_column(out, column, p_, w_, [&](Index stage) { return part.from_start(stage); });
    }
    for (std::size_t p = 0; p < freedoms_.size(); ++p) {
      std::vector<Phasor> side(unknowns);
      const auto& rows = equations_.mesh(freedoms_[p].mesh).loads;
      for (std::size_t i = 0; i < rows.size(); ++i) side[rows[i]] = freedoms_[p].direction[i];
      const Outputs out = outputs(factors, std::move(side), part.eigenvalue);
      for (Index from = 0; from < stages; ++from) {
        add_column(out, from * freedoms_.size() + p, u_, h_,
                   [&](Index stage) { return part.projector[stage][from]; });
      }
    }
  }

  MeshTable stiffness_at(std::size_t mesh, double fraction) const {
    const Model& model = test_.model_;
    const MeshSeries& series = model.train.meshes[mesh].series;
    if (model.stepping.empty()) return evaluate(series, 2 * std::numbers::pi * fraction);
    const double middle = (division_.from + division_.to) / 2;
    const double factor = model.stepping[mesh].at(fraction, middle) / line_stiffness(series[0]);
    MeshTable table = series[0];
    for (MeshRow& row : table) {
      for (double& entry : row.stiffness) entry *= factor;
    }
    return table;
  }

  // The stiffness between the freedoms, less its mean, at the stages of step k.
  Matrix stiffness_change(int k) const {
    Matrix change = Matrix::Zero(h_.rows(), h_.rows());
    const std::size_t count = freedoms_.size();
    for (Index stage = 0; stage < stages; ++stage) {
      const double fraction = division_.from + (k + radau_.times[stage]) * share_;
      for (std::size_t a = 0; a < count; ++a) {
        const MeshSeries& series = test_.model_.train.meshes[freedoms_[a].mesh].series;
        const MeshTable now = stiffness_at(freedoms_[a].mesh, fraction);
        for (std::size_t b = 0; b < count; ++b) {
          if (freedoms_[b].mesh != freedoms_[a].mesh) continue;
          change(stage * count + a, stage * count + b) =
              projected(freedoms_[a].direction, now, freedoms_[b].direction) -
              projected(freedoms_[a].direction, series[0], freedoms_[b].direction);
        }
      }
    }
    return change;
  }

  const FloquetTest& test_;
  const Equations& equations_;
  Division division_;
  double speed_ratio_;
  double share_;  // of a tooth, in one step
  double step_;
  double unit_step_;
  double soft_frequency_;
  Radau radau_;
  std::vector<Freedom> freedoms_;
  std::vector<double> weights_;
  Matrix p_;
  Matrix u_;
  Matrix w_;
  Matrix h_;
};

FloquetTest::FloquetTest(const Model& model, const FrequencyList& frequencies) : model_(model) {
  const std::vector<int> node_unknown = node_unknowns(model);
  std::map<int, Motion> motions;
  for (std::size_t k = 0; k < model.equations.places().size(); ++k) {
    const Coefficient& c = model.equations.coefficient(k);
    const int unknown = node_unknown[model.equations.places()[k].column];
    // Spur gears do not reach the axial motion.
    if ((c.rate == 0 && c.acceleration == 0 && c.gyroscopic == 0) || unknown % state_size == wz) continue;
    Motion& motion = motions.try_emplace(unknown, Motion{unknown}).first->second;
    motion.massive = motion.massive || c.acceleration != 0;
    motion.places.push_back(k);
  }
  for (auto& [unknown, motion] : motions) moving_.push_back(std::move(motion));
  const auto is_massive = [](const Motion& motion) { return motion.massive; };
  massive_ = std::stable_partition(moving_.begin(), moving_.end(), is_massive) - moving_.begin();

  std::map<std::size_t, Stability> by_entry;
  for (std::size_t m = 0; m < model.train.meshes.size(); ++m) {
    Stability& group = by_entry[frequencies.of_mesh(m).tooth_passing];
    group.meshes.push_back(m);
    group.tooth_passing = frequencies.tooth_passing(m);
  }
  for (auto& [entry, group] : by_entry) groups_.push_back(std::move(group));
}

// The jumps of the exact stiffness reach the gears' own mode, however high it lies, so the steps follow that.
std::vector<FloquetTest::Division> FloquetTest::divisions(const Stability& group, double speed_ratio) const {
  double blocks = fewest_blocks;
  std::vector<double> ends = {1};
  for (const std::size_t mesh : group.meshes) {
    blocks = std::max(blocks, static_cast<double>(harmonics_of_stiffness(model_.train.meshes[mesh].series)));
    if (model_.stepping.empty()) continue;
    const double cycles =
        mesh_mode(model_.train, model_.topology, mesh) / (group.tooth_passing * speed_ratio);
    blocks = std::max(blocks, 2 * std::numbers::pi * cycles / (longest_turn * steps));
    ends.push_back(model_.stepping[mesh].jump);
  }
  std::sort(ends.begin(), ends.end());
  std::vector<Division> parts;
  for (const double to : ends) {
    const double from = parts.empty() ? 0 : parts.back().to;
    if (to - from > shortest_stretch)
      parts.push_back({.from = from, .to = to, .blocks = std::ceil(blocks * (to - from))});
  }
  return parts;
}

double FloquetTest::work(double speed_ratio) const {
  const auto size = static_cast<double>(order());
  const auto unknowns = static_cast<double>(model_.equations.numbering().size());
  double sum = 0;
  for (const Stability& group : groups_) {
    const auto loads = static_cast<double>(stages * group.meshes.size());
    // In units of an eigenproblem's size cubed, which is some thirty products of two such matrices.
    const double block = size * (size * size + steps * loads * (steps * loads + 2 * size)) / 30 + 200 * steps;
    sum += size * size * size;
    for (const Division& part : divisions(group, speed_ratio))
      sum += part.blocks * block + 10 * (size + loads) * unknowns;
  }
  return sum;
}

std::vector<Stability> FloquetTest::at(double speed_ratio) const {
  std::vector<Stability> groups = groups_;
  for (Stability& group : groups) {
    const std::vector<Division> parts = divisions(group, speed_ratio);
    group.tooth_passing *= speed_ratio;
    if (order() == 0) continue;
    double blocks = 0;
    for (const Division& part : parts) blocks += part.blocks;
    const double unit_step = 2 * std::numbers::pi / (group.tooth_passing * blocks * steps);
    const auto size = static_cast<Index>(order());
    Matrix monodromy = Matrix::Identity(size, size);
    for (const Division& part : parts) Stretch(*this, group, part, unit_step, speed_ratio).advance(monodromy);
    if (!monodromy.allFinite()) throw NumericalError("the Floquet test overflows");
    const std::vector<numerics::Eigenpair> pairs = numerics::eigenpairs(monodromy);
    if (pairs.empty()) throw NumericalError("the Floquet multipliers did not converge");
    for (const auto& pair : pairs) group.multiplier = std::max(group.multiplier, std::abs(pair.value));
  }
  return groups;
}

}  // namespace rotordeck::geared
