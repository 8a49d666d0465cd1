#include "rotor/analyses/modes.hpp"

#include "numerics/parallel.hpp"

namespace rotordeck::rotor {

ModesAnalysis::ModesAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request = {.speeds = keys.find<std::vector<double>>("speeds").value_or(std::vector{0.0}),
             .max_frequency = keys.find("max_frequency"),
             .count = keys.find<int>("count"),
             .with_shapes = keys.get<bool>("shapes"),
             .max_log_dec = keys.get("max_log_dec")};
  if (!request.max_frequency && !request.count) request.count = usual_mode_count;
}

void ModesAnalysis::solve(const Run& run, unsigned threads) {
  const System& system = run.system;
  const std::size_t count = request.speeds.size();
  const double likely_modes =
      request.count ? *request.count : 2 + 2 * system.modes_below(*request.max_frequency);
  if (!request.count)
    require_affordable(system, radius_for(system, *request.max_frequency, request.max_log_dec), count);
  if (request.with_shapes && likely_modes * system.nodes() * count > most_reported_orbits) {
    throw TooLarge(
        "the mode shapes would hold over a million orbits; ask for fewer speeds, or set shapes to no");
  }
  std::vector<Spectrum> spectra(count);
  numerics::parallel_for(count, threads, [&](std::size_t i) {
    const double speed = request.speeds[i];
    spectra[i] = request.count
                     ? lowest_modes(system, speed, *request.count, request.max_log_dec, true)
                     : modes_up_to(system, speed, *request.max_frequency, request.max_log_dec, true);
    std::erase_if(spectra[i].modes, [&](const DampedMode& mode) {
      return request.max_frequency && mode.frequency() > *request.max_frequency;
    });
    for (DampedMode& mode : spectra[i].modes) {
      mode.signature = Signature();
      // The shapes at the last speed are always drawn.
      if (!request.with_shapes && i + 1 < count) mode.orbits = std::vector<Orbit>();
    }
  });
  result = std::move(spectra);
}

}  // namespace rotordeck::rotor
