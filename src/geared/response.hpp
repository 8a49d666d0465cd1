// GRS: the steady response of a train, by harmonic balance with the states at all stations as unknowns.
#pragma once

#include <optional>
#include <vector>

#include "geared/equations.hpp"
#include "geared/frequencies.hpp"
#include "geared/mesh_ports.hpp"

namespace rotordeck::geared {

// Frequencies times unknowns: the most that one solution may hold.
inline constexpr std::size_t most_states = 10'000'000;

// A train whose meshes have their series, and all of it that depends on no frequency.
struct Model {
  // Throws FieldError if the train is not held.
  Model(Train given, const Defects& rules);

  Train train;
  Defects defects;
  Route route;
  Equations equations;
};

struct Response {
  States states;
  double residual = 0;  // rms, over all equations
};

// Holds what does not change with speed: the couplings, their ports and the factors of the mean.
class ResponseSolver {
 public:
  // Both arguments must outlive the solver. Throws NoResult if the problem is too large.
  ResponseSolver(const Model& model, const FrequencyList& frequencies);

  // With all speeds and error frequencies multiplied by `speed_ratio`. Throws NoResult.
  Response solve(double speed_ratio = 1) const;

 private:
  class Factors;

  numerics::SparseLu factorise(std::size_t frequency, double speed_ratio) const;
  std::vector<bool> excited_frequencies() const;
  States residual(const States& states, double speed_ratio) const;
  void add_dropped_torques(States& states, double speed_ratio) const;

  const Model& model_;
  const FrequencyList& frequencies_;
  std::vector<MeshTerms> meshes_;
  MeshPorts ports_;
  std::vector<bool> excited_;  // the others have no response
  numerics::SparseLu mean_factors_;
};

}  // namespace rotordeck::geared
