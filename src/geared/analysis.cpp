#include "geared/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "geared/error_loads.hpp"
#include "geared/mesh_mode.hpp"
#include "geared/restraint.hpp"
#include "geared/stepping_response.hpp"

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
constexpr double detuning = 0.005;
constexpr double comparison_tolerance = 0.02;  // of a run that only stands beside the result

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
  add_mesh_damping(train, options.damping_ratio, options.dashpot);
  return {std::move(train), Defects::of_mode(options.corrected)};
}

Train with_converged_series(Train train, std::size_t harmonics) {
  for (std::size_t m = 0; m < train.meshes.size(); ++m)
    train.meshes[m].series = converged_series(train, m, harmonics);
  return train;
}

// With the best stiffness that the deck allows.
Model best_model(Train train, SeriesSource source, const Options& options) {
  if (source == SeriesSource::given) return model_of(std::move(train), options);
  Model model = model_of(with_converged_series(std::move(train), stiffness_harmonics), options);
  for (std::size_t m = 0; m < model.train.meshes.size(); ++m)
    model.stepping.push_back(stepping_stiffness(model.train, m));
  return model;
}

ConvergedSpectrum converge(const Model& model, const FrequencyList& head, double tolerance) {
  return model.stepping.empty() ? converge_harmonics(model, head) : converge_stepping(model, head, tolerance);
}

// What stands beside the result is an aid: if it cannot be had, that must not cost the user the result.
template <class Work>
void if_possible(Work work) {
  try {
    work();
  } catch (const NoResult&) {
    return;
  } catch (const FieldError&) {
    return;
  }
}

Vibration vibration_of(Model model, ConvergedSpectrum found) {
  Vibration vibration = {
      .model = std::move(model),
      .spectrum = std::move(found.spectrum),
      .force_ranges = std::move(found.force_ranges),
      .unconverged = found.converged ? "" : "it still changed on the longest list that could be solved",
      .truncation = std::move(found.truncation),
      .left_out = found.left_out};
  vibration.solved_frequencies = std::max(found.solved_frequencies, vibration.frequencies().size());
  for (std::size_t m = vibration.force_ranges.size(); m < vibration.model.train.meshes.size(); ++m)
    vibration.force_ranges.push_back(force_range(vibration.model, vibration.spectrum, m));
  return vibration;
}

Vibration on_list(Model model, FrequencyList list) {
  Spectrum spectrum = solve_on(model, std::move(list));
  return vibration_of(std::move(model), {.spectrum = std::move(spectrum), .converged = true});
}

Vibration converged_response(Model model, const FrequencyList& head, double tolerance) {
  std::optional<ConvergedSpectrum> found;
  std::string failure;
  try {
    found = converge(model, head, tolerance);
  } catch (const NoResult& error) {
    failure = fmt::format("{}, so only the original's frequencies are used", error.what());
  }
  if (found) return vibration_of(std::move(model), std::move(*found));
  Vibration vibration = on_list(std::move(model), head);
  vibration.unconverged = failure;
  return vibration;
}

bool cuts_short(const Options& options) {
  return options.harmonics || options.original_list || options.stiffness_harmonics;
}

Vibration short_response(Train train, SeriesSource source, const Options& options) {
  const bool refine =
      source == SeriesSource::from_gears && (options.harmonics || options.stiffness_harmonics);
  if (refine)
    train =
        with_converged_series(std::move(train), options.stiffness_harmonics.value_or(stiffness_harmonics));
  const FrequencyList list =
      options.harmonics ? with_harmonics(train, *options.harmonics) : FrequencyList(train);
  Model model = model_of(std::move(train), options);
  Vibration vibration = options.harmonics || options.original_list
                            ? on_list(std::move(model), list)
                            : converged_response(std::move(model), list, settled_change);
  vibration.refined_increments = refine;
  vibration.fixed_list = true;
  return vibration;
}

// Of a response that the options cut short: its distance from the converged one.
void estimate_error(Vibration& vibration, const Model& best) {
  const ConvergedSpectrum found = converge(best, vibration.frequencies(), settled_change);
  if (!found.truncation) return;
  Truncation error =
      compare(vibration.states(), found.spectrum.response.states, vibration.frequencies().original_size());
  error.overall += found.truncation->overall;
  error.largest += found.truncation->largest;
  for (std::size_t f = 0; f < error.errors.size(); ++f) error.errors[f] += found.truncation->errors[f];
  error.compared_with = std::max(error.compared_with, found.solved_frequencies);
  vibration.truncation = std::move(error);
}

void add_run_up(Vibration& vibration, const FrequencyList& list, const std::vector<double>& speeds) {
  const double frequencies = list.size();
  const double states = frequencies * vibration.model.equations.numbering().size();
  if (states * (speeds.size() + solves_per_peak * most_peaks) > most_run_up_states ||
      frequencies * speeds.size() > most_run_up_responses) {
    throw NoResult(
        fmt::format("a run-up of {} speeds with {} frequencies is too much work for this train; ask "
                    "for fewer speeds or harmonics",
                    speeds.size(), frequencies));
  }
  vibration.run_up = run_up(vibration.model, list, vibration.observed, speeds);
}

Train at_speed(Train train, double rpm) {
  const double ratio = rpm / std::abs(train.lines[0].rpm);
  for (Line& line : train.lines) line.rpm *= ratio;
  for (Mesh& mesh : train.meshes) {
    for (Mesh::Side& side : mesh.sides) side.error.rpm *= ratio;
  }
  return train;
}

// Converging every speed would take minutes, so a run-up keeps one list, and is checked at a few speeds.
void check_run_up(Vibration& vibration, const RunUp& run_up, const Options& options) {
  const std::size_t last = run_up.points.size() - 1;
  for (std::size_t i = 0; i <= last; i += std::max<std::size_t>(last / 2, 1)) {
    const RunUp::Point& point = run_up.points[i];
    const Model model = best_model(at_speed(vibration.model.train, point.rpm), vibration.source, options);
    const ConvergedSpectrum found = converge(model, FrequencyList(model.train), comparison_tolerance);
    const States& states = found.spectrum.response.states;
    for (const auto motion : {&Amplitudes::torsion, &Amplitudes::lateral}) {
      RunUpCheck check = {.rpm = point.rpm, .lateral = motion == &Amplitudes::lateral};
      for (std::size_t f = 1; f < point.responses.size(); ++f)
        check.found = std::max(check.found, point.responses[f].*motion);
      for (std::size_t f = 1; f < states.size(); ++f)
        check.converged =
            std::max(check.converged, amplitudes_at(model, states, f, vibration.observed).*motion);
      if (!vibration.run_up_check || check.error() > vibration.run_up_check->error())
        vibration.run_up_check = check;
    }
  }
}

void test_stability(Vibration& vibration, bool insist) {
  const FloquetTest test(vibration.model, vibration.frequencies());
  const auto affordable = [&](double work, bool of_run_up) {
    if (work <= (insist ? most_floquet_work : of_run_up ? default_run_up_work : default_floquet_work))
      return true;
    vibration.untested = fmt::format("The Floquet test{} was left out: with {} states it would take {}.",
                                     of_run_up ? " of the run-up" : "", test.order(),
                                     work <= most_floquet_work ? "long; --floquet runs it" : "too long");
    if (insist)
      throw NoResult(fmt::format("the Floquet test of {} states would take too long", test.order()));
    return false;
  };
  try {
    if (!affordable(test.work(), false)) return;
    vibration.stability = test.at();
    if (!vibration.run_up) return;
    double work = 0;
    for (const RunUp::Point& point : vibration.run_up->points)
      work += test.work(point.rpm / std::abs(vibration.model.train.lines[0].rpm));
    if (affordable(work, true)) add_stability(*vibration.run_up, vibration.model, test);
  } catch (const NoResult& error) {
    if (insist) throw;
    vibration.untested = fmt::format("Stability is not known: {}.", error.what());
  }
}

// Each of the largest figures under the same loads at a slightly different frequency: the lesser of two.
std::vector<double> detuned_figures(const Model& model, const Spectrum& spectrum) {
  const States& states = spectrum.response.states;
  const std::vector<LargestFigure> figures = largest_figures(model, states);
  std::vector<double> detuned;
  for (std::size_t k = 0; k < figures.size(); ++k) {
    const std::size_t f = figures[k].frequency;
    const double omega = spectrum.frequencies[f].omega;
    double& least = detuned.emplace_back(figures[k].amplitude);
    if (k >= measures().size()) continue;  // a mesh force is not in the states alone, but in its loads too
    std::vector<Phasor> loads(states[f].size());
    model.equations.subtract_product(model.equations.values({0, omega}, 1), states[f], loads);
    for (const double ratio : {1 - detuning, 1 + detuning}) {
      const numerics::SparseLu factors(model.equations.pattern(),
                                       model.equations.values({0, omega * ratio}, ratio));
      if (factors.singular()) continue;
      States moved = {loads};
      factors.solve(moved[0]);
      least = std::min(least, largest_of(model, moved, measures()[k], 0, 1).amplitude);
    }
  }
  return detuned;
}

DampedRun damped_run(const Vibration& vibration, Options options) {
  options.damping_ratio = DampedRun::ratio;
  Model model = model_of(vibration.model.train, options);
  model.stepping = vibration.model.stepping;
  ConvergedSpectrum found = vibration.fixed_list
                                ? ConvergedSpectrum{.spectrum = solve_on(model, vibration.frequencies())}
                                : converge(model, FrequencyList(model.train), comparison_tolerance);
  const Vibration damped = vibration_of(std::move(model), std::move(found));
  DampedRun run = {.figures = largest_figures(damped.model, damped.states()),
                   .force_ranges = damped.force_ranges};
  const auto stable = [](const Stability& group) { return group.stable(); };
  if (std::all_of(vibration.stability.begin(), vibration.stability.end(), stable)) return run;
  for (const Stability& group : FloquetTest(damped.model, damped.frequencies()).at())
    run.multiplier = std::max(run.multiplier.value_or(0), group.multiplier);
  return run;
}

// Returns the meshes whose loads needed it.
std::vector<std::size_t> mend_error_loads(Train& train) {
  std::vector<std::size_t> mended;
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    if (tooth_error_loads_reversed(train.meshes[m].series)) mended.push_back(m);
    balance_error_loads(train.meshes[m].series);
  }
  return mended;
}

// The run-up's list is the head of the response's.
Vibration corrected_response(const Train& train, SeriesSource source, const Options& options,
                             FrequencyList& run_up_list) {
  if (cuts_short(options) && !train.meshes.empty()) {
    Vibration vibration = short_response(train, source, options);
    vibration.truncation.reset();
    if_possible([&] { estimate_error(vibration, best_model(train, source, options)); });
    run_up_list = vibration.frequencies();
    return vibration;
  }
  Model model = best_model(train, source, options);
  if (options.settled_run_up) run_up_list = converge_harmonics(model, run_up_list).spectrum.frequencies;
  Vibration vibration = converged_response(std::move(model), run_up_list, settled_change);
  vibration.refined_increments = !vibration.model.stepping.empty();
  return vibration;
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
  add_mesh_damping(train, options.damping_ratio, options.dashpot);
  check_restraint(train, topology, Defects::of_mode(options.corrected));
}

Vibration original_list_response(Train train) {
  check_frequencies(train);
  std::vector<std::size_t> mended = mend_error_loads(train);
  Vibration vibration = on_list(Model(train, Defects::none()), FrequencyList(train));
  vibration.corrected = vibration.fixed_list = true;
  vibration.mended = std::move(mended);
  return vibration;
}

Vibration analyse(Train train, SeriesSource series, const Options& options) {
  check_frequencies(train);
  std::vector<std::size_t> mended = options.corrected ? mend_error_loads(train) : std::vector<std::size_t>{};
  FrequencyList list(train);
  Vibration vibration = options.corrected ? corrected_response(train, series, options, list)
                                          : on_list(model_of(train, options), list);
  const Model& model = vibration.model;
  vibration.source = series;
  vibration.corrected = options.corrected;
  vibration.mended = std::move(mended);
  vibration.observed_station = observed_station(model.topology, options);
  vibration.observed = {options.line, model.topology.position(options.line, vibration.observed_station)};
  if (!options.run_up.empty()) add_run_up(vibration, list, options.run_up);
  if (!options.corrected) return vibration;

  vibration.detuned = detuned_figures(model, vibration.spectrum);
  if (train.meshes.empty()) return vibration;
  if (vibration.run_up) if_possible([&] { check_run_up(vibration, *vibration.run_up, options); });
  test_stability(vibration, options.always_floquet);
  if (options.damping_ratio == 0 && options.dashpot == 0)
    if_possible([&] { vibration.damped = damped_run(vibration, options); });
  return vibration;
}

}  // namespace rotordeck::geared
