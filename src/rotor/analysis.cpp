#include "rotor/analysis.hpp"

#include <algorithm>

#include "formats/errors.hpp"
#include "numerics/parallel.hpp"

namespace rotordeck::rotor {
namespace {

// Of the results that are kept and written: mode shapes, or the response at the nodes asked for.
constexpr double most_orbits = 1e6;

std::vector<Spectrum> modes_at_speeds(const System& system, const ModesRequest& request, unsigned threads) {
  const std::size_t count = request.speeds.size();
  const double likely_modes =
      request.count ? *request.count : 2 + 2 * system.modes_below(*request.max_frequency);
  if (!request.count)
    require_affordable(system, radius_for(system, *request.max_frequency, request.max_log_dec), count);
  if (request.with_shapes && likely_modes * system.nodes() * count > most_orbits) {
    throw TooLarge(
        "the mode shapes would hold over a million orbits; ask for fewer speeds, or set shapes to no");
  }
  std::vector<Spectrum> spectra(count);
  numerics::parallel_for(count, threads, [&](std::size_t i) {
    const double speed = request.speeds[i];
    spectra[i] = request.count
                     ? lowest_modes(system, speed, *request.count, request.max_log_dec, true)
                     : modes_up_to(system, speed, *request.max_frequency, request.max_log_dec, true);
    std::erase_if(spectra[i].modes, [&](const Mode& mode) {
      return request.max_frequency && mode.frequency() > *request.max_frequency;
    });
    for (Mode& mode : spectra[i].modes) {
      mode.signature = Signature();
      // The page draws those of the last speed.
      if (!request.with_shapes && i + 1 < count) mode.orbits = std::vector<Orbit>();
    }
  });
  return spectra;
}

UnbalanceResults respond(const System& system, const Rotor& rotor, const ResponseRequest& request,
                         unsigned threads) {
  if (1.0 * request.speeds.size() * (request.nodes.size() + system.supports.size()) > most_orbits) {
    throw TooLarge("the response would hold over a million orbits; ask for fewer speeds or nodes");
  }
  const Excitation excitation{system, rotor.unbalances, request.nodes};
  const auto [lowest, highest] = std::minmax_element(request.speeds.begin(), request.speeds.end());
  UnbalanceResults results{unbalance_response(excitation, request.speeds, threads),
                           resolve_response(excitation, {*lowest, *highest}, threads)};
  results.peaks = response_peaks(excitation, results.curve, threads);
  return results;
}

Margins judge(const System& system, const Results& results, const MarginsRequest& rules, unsigned threads) {
  Margins margins{least_damped_mode(system, rules.operating, threads)};
  margins.damping_met = !margins.least_damped || margins.least_damped->mode.log_dec() > rules.least_log_dec;
  if (!results.unbalance) return margins;
  for (const ResponsePeak& peak : results.unbalance->peaks) {
    margins.separations.push_back(separation(peak, rules));
    margins.separations_met = margins.separations_met && margins.separations.back().met;
  }
  return margins;
}

}  // namespace

Results analyse(Model model, unsigned threads) {
  Results results{std::move(model)};
  const Rotor& rotor = results.model.rotor;
  const Analyses& asked = results.model.analyses;
  results.mass = mass_properties(rotor);
  const System system = assemble(rotor);

  // One analysis that fails does not cost the others.
  const auto run = [&](const std::string& name, const auto& request, auto& result, const auto& analysis) {
    if (!request) return;
    try {
      result = analysis(*request);
    } catch (const TooLarge& error) {
      throw FieldError("analyses." + name, error.what());
    } catch (const NoResult& error) {
      results.failure += (results.failure.empty() ? "" : "; ") + name + ": " + error.what();
    }
  };
  if (asked.statics && system.restrained(asked.statics->speed)) {
    run("static", asked.statics, results.sag,
        [&](const auto& r) { return static_sag(system, rotor.forces, r); });
  }
  run("modes", asked.modes, results.modes,
      [&](const auto& r) { return modes_at_speeds(system, r, threads); });
  run("campbell", asked.campbell, results.campbell,
      [&](const auto& r) { return campbell_diagram(system, r, threads); });
  run("critical_speeds", asked.critical_speeds, results.critical_speeds,
      [&](const auto& r) { return critical_speeds(system, r, threads); });
  run("instability_onset", asked.instability_onset, results.onset,
      [&](const auto& r) { return instability_onset(system, r, threads); });
  run("critical_speed_map", asked.critical_speed_map, results.map,
      [&](const auto& r) { return critical_speed_map(system, r, threads); });
  run("unbalance_response", asked.unbalance_response, results.unbalance,
      [&](const auto& r) { return respond(system, rotor, r, threads); });
  run("margins", asked.margins, results.margins,
      [&](const auto& r) { return judge(system, results, r, threads); });
  return results;
}

}  // namespace rotordeck::rotor
