// GRS: the steady response of a train, by harmonic balance with the states at all stations as unknowns.
// 1. Factorise each frequency's equations, with the meshes at their mean stiffness.
// 2. Solve by GMRES for the mesh freedoms, through which the varying stiffness joins the frequencies.
// 3. Find the states from the mesh loads, and repeat from 2 on the residual (iterative refinement).
#pragma once

#include <optional>
#include <vector>

#include "geared/equations.hpp"
#include "geared/frequencies.hpp"
#include "geared/mesh_freedoms.hpp"
#include "geared/stepping_stiffness.hpp"

namespace rotordeck::geared {

// Frequencies times unknowns: the most that one solution may hold.
inline constexpr std::size_t most_states = 6'000'000;

// A train whose meshes have their series, and all of it that depends on no frequency.
struct Model {
  // Throws FieldError if the train is not held.
  Model(Train given, const Defects& rules);

  Train train;
  Defects defects;
  Topology topology;
  // The round-off of the stiff teeth would swamp the soft ground spring. So a train that can roll freely is
  // solved with line 1 held, and then turned in these ratios until the spring bears the holding torque.
  std::vector<double> rolling;
  Equations equations;
  // If not empty, each mesh's exact stiffness. Its series then stands for it only in ResponseSolver.
  std::vector<SteppingStiffness> stepping;
};

// Throws NumericalError, for equations that are singular at this frequency.
[[noreturn]] void refuse_singular(const Frequency& frequency, double speed_ratio);

struct Response {
  States states;
  double residual = 0;  // rms, over all equations
};

// Holds what does not change with speed: the modulations, the mesh freedoms, the factors of the mean, and the
// scales, pivots and fill of the other frequencies.
class ResponseSolver {
 public:
  // Both arguments must outlive the solver. Throws NoResult if the problem is too large.
  ResponseSolver(const Model& model, const FrequencyList& frequencies);

  // With all speeds and error frequencies multiplied by `speed_ratio`. Throws NumericalError.
  Response solve(double speed_ratio = 1);

 private:
  class Inverse;

  struct Factors {
    std::optional<numerics::SparseLu> lu;
    double omega = 0;  // rad/s, at which it was factorised
  };

  bool keeps_factors(std::size_t frequency) const;
  // Valid until the next call, unless they are kept.
  const numerics::SparseLu& factors(std::size_t frequency, double speed_ratio);
  std::vector<bool> excited_frequencies() const;
  States residual(const States& states, double speed_ratio) const;
  void add_dropped_torques(States& states, double speed_ratio) const;

  const Model& model_;
  const FrequencyList& frequencies_;
  std::vector<MeshTerms> meshes_;
  MeshFreedoms freedoms_;
  std::vector<bool> excited_;     // the others have no response
  std::vector<Factors> factors_;  // the last serves all frequencies that are not kept
};

}  // namespace rotordeck::geared
