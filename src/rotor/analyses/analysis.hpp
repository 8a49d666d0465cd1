// What every analysis offers, and the run that holds those which a deck asks for.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/rotor/analysis_keys.hpp"
#include "rotor/solvers/mesh.hpp"
#include "rotor/solvers/stability.hpp"

namespace rotordeck::rotor {

struct Run;
struct ComputedBearings;

// Made from its keys and the rotor. validate() and solve() throw TooLarge or FieldError to refuse the deck.
class Analysis {
 public:
  virtual ~Analysis() = default;

  // The checks that need no solving. `check` makes them, and so does every run before it solves anything.
  virtual void validate(const Run&) const {}
  // May use the analyses before it in the list. If it throws NoResult, the others still run.
  // The result must not depend on `threads`.
  virtual void solve(const Run& run, unsigned threads) = 0;
  // Speeds that span all those at which it reads the bearings' tables.
  virtual std::vector<double> speeds() const = 0;
  // False if it takes no film's coefficients from the system.
  virtual bool reads_films() const { return true; }
  // Adds to the model what its result gives to the analyses after it.
  virtual void amend(Rotor&) const {}

  // solve() fills these in. The run turns them into its danger and its judgement of the mesh.
  Instability instability{};
  MeshDemand demand{};
};

template <class RequestType, class ResultType>
struct AnalysisOf : Analysis {
  RequestType request{};
  std::optional<ResultType> result{};  // empty if it failed
};

struct Run {
  Model model;
  Divisions divisions{};
  MassProperties mass = has_shaft() ? mass_properties(model.rotor) : MassProperties{};
  System system = has_shaft() ? assemble_divided(model.rotor, divisions) : System();
  std::vector<std::unique_ptr<Analysis>> analyses{};
  std::shared_ptr<const ComputedBearings> computed{};  // null if every bearing is typed

  // A model without one holds only bearings.
  bool has_shaft() const { return model.rotor.node_count() > 0; }

  MeshDemand demand() const {
    MeshDemand all;
    for (const auto& analysis : analyses) all.merge(analysis->demand);
    return all;
  }
  double error_of_mesh() const { return mesh_error(model.rotor, divisions, demand()); }

  // Null if the deck does not ask for it.
  template <class Kind>
  const Kind* find() const {
    for (const auto& analysis : analyses) {
      if (const auto* found = dynamic_cast<const Kind*>(analysis.get())) return found;
    }
    return nullptr;
  }

  // Null also if it failed, or has not run yet.
  template <class Kind>
  const auto* result_of() const {
    const Kind* found = find<Kind>();
    return found != nullptr && found->result ? &*found->result : nullptr;
  }
};

// Those that the deck gives, or else the rotor's usual ones. They rise.
inline std::vector<double> orders_of(const AnalysisKeys& keys, const Rotor& rotor) {
  return keys.has("orders") ? distinct_orders(keys.get<std::vector<double>>("orders")) : rotor.usual_orders();
}

// In the results of one analysis, which keeps them to some hundreds of megabytes as JSON.
inline constexpr double most_reported_orbits = 1e6;

}  // namespace rotordeck::rotor
