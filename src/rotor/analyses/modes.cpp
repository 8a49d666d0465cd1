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

void ModesAnalysis::validate(const Run& run) const {
  const System& system = run.system;
  const std::size_t count = request.speeds.size();
  const double likely_modes =
      request.count ? *request.count : 2 + 2 * system.modes_below(*request.max_frequency);
  const double radius =
      request.count ? first_search(system, request.speeds.front(), *request.count, request.max_log_dec).radius
                    : radius_for(system, *request.max_frequency, request.max_log_dec);
  require_affordable(system, radius, count);
  if (request.with_shapes && likely_modes * system.nodes() * count > most_reported_orbits) {
    throw TooLarge(
        "the mode shapes would hold over a million orbits; ask for fewer speeds, or set shapes to no");
  }
}

void ModesAnalysis::solve(const Run& run, unsigned threads) {
  const System& system = run.system;
  const std::size_t count = request.speeds.size();
  instability.diverges = buckles(system, request.speeds);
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
  for (std::size_t i = 0; i < count; ++i) {
    instability.meet(request.speeds[i], spectra[i]);
    for (const DampedMode& mode : spectra[i].modes) demand.add(request.speeds[i], mode.eigenvalue);
    const bool counted_out = request.count && std::ssize(spectra[i].modes) == *request.count;
    if (request.max_frequency && !counted_out) demand.add_limit(request.speeds[i], *request.max_frequency);
  }
  result = std::move(spectra);
}

}  // namespace rotordeck::rotor
