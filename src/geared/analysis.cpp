#include "geared/analysis.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "geared/restraint.hpp"

namespace rotordeck::geared {
namespace {

// Limits on FloquetTest::work(): without --floquet, for one speed and for a run-up; and with it.
constexpr double default_floquet_work = 3e8;
constexpr double default_run_up_work = 2e9;
constexpr double most_floquet_work = 1e11;
constexpr double most_run_up_states = 3e9;
constexpr double most_run_up_responses = 5e6;
constexpr double solves_per_peak = 15;
constexpr double highest_frequency = 1e12;  // rad/s; not far above, doubles cannot hold the resolution

// The polar inertia of the disks at the gear, with no length of shaft between.
double inertia_at_gear(const Train& train, const std::vector<LineElement>& elements, std::size_t position) {
  const auto is_shaft = [&](std::size_t k) {
    return elements[k].part == Part::shaft && train.shafts[elements[k].index].length > 0;
  };
  while (position > 0 && !is_shaft(position - 1)) --position;
  double inertia = 0;
  for (; position < elements.size() && !is_shaft(position); ++position) {
    if (elements[position].part == Part::disk)
      inertia += train.disks[elements[position].index].polar_inertia();
  }
  return inertia;
}

// 2 sqrt(k m), with m the two gears' inertias as masses in series on the line of action.
double critical_damping(const Train& train, const Topology& topology, std::size_t index) {
  const Mesh& mesh = train.meshes[index];
  const MeshTable& mean = mesh.series[0];
  double omega_squared = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    const int line = mesh.sides[side].line;
    const double inertia =
        inertia_at_gear(train, topology.lines[line - 1], topology.gear_positions[index][side]);
    if (inertia == 0) {
      throw FieldError(
          formats::indexed("meshes", index),
          fmt::format("--mesh-damping needs the inertia of both gears, but line {} has no disk at "
                      "mesh {}; add one, or use --mesh-dashpot",
                      line, index + 1));
    }
    omega_squared += mean[3 * side + 2].stiffness[3 * side + 2] / inertia;
  }
  return 2 * line_stiffness(mean) / std::sqrt(omega_squared);
}

void add_mesh_damping(Train& train, const Topology& topology, const Options& options) {
  if (options.damping_ratio == 0 && options.dashpot == 0) return;
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    Mesh& mesh = train.meshes[m];
    mesh.damping =
        options.dashpot > 0 ? options.dashpot : options.damping_ratio * critical_damping(train, topology, m);
    if (std::isfinite(mesh.damping) && line_stiffness(mesh.series[0]) > 0) continue;
    throw FieldError(formats::indexed("meshes", m),
                     fmt::format("mesh {} cannot be damped: it has no positive mean stiffness", m + 1));
  }
}

void check_frequencies(const Train& train) {
  const auto check = [](double rpm, const std::string& field) {
    if (std::abs(radians_per_second(rpm)) < highest_frequency) return;
    throw FieldError(field, fmt::format("this gives a frequency above {:g} rad/s", highest_frequency));
  };
  for (std::size_t i = 0; i < train.lines.size(); ++i)
    check(train.lines[i].rpm, formats::indexed("lines", i) + ".rpm");
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    for (std::size_t s = 0; s < 2; ++s) {
      const Mesh::Side& side = train.meshes[m].sides[s];
      check(train.line_of(side).rpm * train.gear_of(side).teeth,
            formats::indexed("lines", side.line - 1) + ".rpm");
      check(side.error.given * side.error.rpm,
            formats::indexed("meshes", m) + (s == 0 ? ".driver" : ".driven") + ".error.rpm");
    }
  }
}

std::size_t observed_station(const Topology& topology, const Options& options) {
  if (options.line >= topology.lines.size()) {
    throw UsageError(
        fmt::format("--line {}: the lines run from 1 to {}", options.line + 1, topology.lines.size()));
  }
  const std::size_t last = topology.stations.size() - 1;
  const std::size_t station = options.station.value_or(last);
  if (station > last)
    throw UsageError(fmt::format("--station {}: the stations run from 0 to {}", station, last));
  return station;
}

Model model_of(Train train, const Options& options) {
  add_mesh_damping(train, topology_of(train), options);
  return {std::move(train), Defects::of_mode(options.corrected)};
}

Train with_converged_series(Train train, const Options& options) {
  const std::size_t harmonics = options.stiffness_harmonics.value_or(stiffness_harmonics);
  for (std::size_t m = 0; m < train.meshes.size(); ++m)
    train.meshes[m].series = converged_series(train, m, harmonics);
  return train;
}

// The estimate is an aid: a longer list that cannot be solved must not cost the user the result.
std::optional<Truncation> try_estimate(const Model& exact, const Spectrum& spectrum) {
  try {
    return estimate_truncation(exact, spectrum);
  } catch (const NoResult&) {
    return std::nullopt;
  }
}

Vibration respond(Model model, const Options& options) {
  if (options.auto_harmonics) {
    auto [spectrum, truncation, converged] = converge_harmonics(model);
    return {.model = std::move(model),
            .spectrum = std::move(spectrum),
            .unconverged = !converged,
            .truncation = std::move(truncation)};
  }
  Spectrum spectrum = solve_on(model, options.harmonics ? with_harmonics(model.train, *options.harmonics)
                                                        : FrequencyList(model.train));
  return {std::move(model), std::move(spectrum)};
}

void add_run_up(Vibration& vibration, const std::vector<double>& speeds) {
  const double frequencies = vibration.frequencies().size();
  const double states = frequencies * vibration.model.equations.numbering().size();
  if (states * (speeds.size() + solves_per_peak * most_peaks) > most_run_up_states ||
      frequencies * speeds.size() > most_run_up_responses) {
    throw NoResult(
        fmt::format("a run-up of {} speeds with {} frequencies is too much work for this train; ask "
                    "for fewer speeds or harmonics",
                    speeds.size(), frequencies));
  }
  vibration.run_up = run_up(vibration.model, vibration.frequencies(), vibration.observed, speeds);
}

void test_stability(Vibration& vibration, bool insist) {
  const FloquetTest test(vibration.model, vibration.frequencies());
  const auto affordable = [&](std::size_t speeds) {
    const double work = test.work() * speeds;
    if (work <= (insist ? most_floquet_work : speeds > 1 ? default_run_up_work : default_floquet_work))
      return true;
    vibration.untested = fmt::format("The Floquet test{} was left out: with {} states it would take {}.",
                                     speeds > 1 ? " of the run-up" : "", test.order(),
                                     work <= most_floquet_work ? "long; --floquet runs it" : "too long");
    if (insist)
      throw NoResult(fmt::format("the Floquet test of {} states would take too long", test.order()));
    return false;
  };
  try {
    if (!affordable(1)) return;
    vibration.stability = test.at();
    if (vibration.run_up && affordable(vibration.run_up->points.size())) {
      add_stability(*vibration.run_up, vibration.model, test);
    }
  } catch (const NoResult& error) {
    if (insist) throw;
    vibration.untested = fmt::format("Stability is not known: {}.", error.what());
  }
}

}  // namespace

Train as_stored(Train typed, const Defects& defects) {
  if (!defects.bearing_cross_terms_swapped) return typed;
  for (auto& [stiffness, damping] : typed.bearings) {
    for (Coefficients* rate :
         {&stiffness.translation, &stiffness.rotation, &damping.translation, &damping.rotation}) {
      std::swap(rate->xy, rate->yx);
    }
  }
  return typed;
}

// Transposing mesh and side exchanges just two pairs of amplitudes.
Train as_written(Train stored, const Defects& defects) {
  if (!defects.error_amplitudes_transposed || stored.meshes.empty()) return stored;
  GearError none;
  GearError& first = stored.meshes[0].sides[1].error;
  GearError& second = stored.meshes.size() > 1 ? stored.meshes[1].sides[0].error : none;
  std::swap(first.sine, second.sine);
  std::swap(first.cosine, second.cosine);
  return stored;
}

Train with_series(Train train, const std::vector<MeshStiffness>& meshes, const Defects& defects) {
  for (std::size_t m = 0; m < meshes.size(); ++m) {
    train.meshes[m].series =
        defects.stiffness_harmonics_dropped ? as_in_unit9(meshes[m].series) : meshes[m].series;
  }
  return train;
}

void check_analysis(Train train, const Options& options) {
  check_frequencies(train);
  const Topology topology = topology_of(train);
  observed_station(topology, options);
  add_mesh_damping(train, topology, options);
  check_restraint(train, topology, Defects::of_mode(options.corrected));
}

Vibration analyse(Train train, SeriesSource series, const Options& options) {
  check_frequencies(train);
  const bool can_refine = series == SeriesSource::from_gears && !train.meshes.empty();
  const bool refine = can_refine && options.extends_list();
  Vibration vibration =
      respond(model_of(refine ? with_converged_series(std::move(train), options) : std::move(train), options),
              options);
  const Model& model = vibration.model;
  vibration.corrected = options.corrected;
  vibration.refined_increments = refine;
  vibration.observed_station = observed_station(model.topology, options);
  vibration.observed = {options.line, model.topology.position(options.line, vibration.observed_station)};
  if (!options.run_up.empty()) add_run_up(vibration, options.run_up);
  if (!options.corrected) return vibration;

  if (can_refine && !refine) {
    vibration.truncation =
        try_estimate(model_of(with_converged_series(model.train, options), options), vibration.spectrum);
  } else if (!options.auto_harmonics) {
    vibration.truncation = try_estimate(model, vibration.spectrum);
  }
  if (!model.train.meshes.empty()) test_stability(vibration, options.always_floquet);
  return vibration;
}

}  // namespace rotordeck::geared
