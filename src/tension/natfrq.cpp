#include "tension/natfrq.hpp"

#include <fmt/core.h>

#include "formats/units.hpp"
#include "tension/exact.hpp"

namespace rotordeck::tension {
namespace {

constexpr std::size_t most_listing_lines = 3'000'000;

std::size_t listing_lines(const FrequencyRun& run) {
  std::size_t lines = run.modes.size();
  for (const auto& point : run.scan.points) {
    lines += 1 + point.terms.size() + point.sums.size() + (point.root ? point.root->iterations.size() : 0);
  }
  return lines;
}

FrequencyRun series_run(const NatfrqDeck& deck, const Beam& beam, NatfrqDeck::Run card) {
  const ScanLimits limits{.last_term = card.last_term,
                          .iterations = card.iterations,
                          .highest_q = deck.modes_given ? highest_q_with_modes : default_highest_q,
                          .roots = deck.modes_given ? std::optional(deck.modes) : std::nullopt};
  FrequencyRun run{card, scan_series(beam, limits)};
  for (const auto& point : run.scan.points) {
    if (point.root) run.modes.push_back({point.root->q, point.root->converged});
  }
  return run;
}

}  // namespace

std::optional<double> Frequencies::constant_tension_rpm(const NaturalMode& natural) const {
  if (!natural.constant_tension_q) return std::nullopt;
  return units::rpm(omega(*natural.constant_tension_q));
}

std::vector<double> wanted_roots(const NatfrqDeck& deck) {
  const FreeVibration vibration(Beam{.g = deck.shaft.g(), .h = deck.shaft.h()});
  return vibration.roots(deck.modes_given ? deck.modes : vibration.roots_below(default_highest_q));
}

Frequencies find_frequencies(const NatfrqDeck& deck, Mode mode) {
  Frequencies result{deck, mode, {.g = deck.shaft.g(), .h = deck.shaft.h()}};
  std::vector<NaturalMode> exact;
  if (mode == Mode::corrected) {
    for (const double q : wanted_roots(deck)) exact.push_back({q});
  }
  std::size_t lines = 0;
  for (const auto& card : deck.runs) {
    if (lines > most_listing_lines) {
      result.failure = fmt::format("the listing has passed 3,000,000 lines after run {}; split the deck",
                                   result.runs.size());
      break;
    }
    FrequencyRun run =
        mode == Mode::corrected ? FrequencyRun{card, {}, exact} : series_run(deck, result.beam, card);
    for (int i = 0; i < std::ssize(run.modes); ++i) {
      run.modes[i].constant_tension_q = constant_tension_root(result.beam.tension(0.5), i + 1);
    }
    if (run.scan.out_of_reach) {
      result.failure = fmt::format(
          "the series of run {} overflows or loses its digits, as the shaft is too long or too taut for it; "
          "use --mode corrected",
          result.runs.size() + 1);
    }
    lines += listing_lines(run);
    result.runs.push_back(std::move(run));
  }
  return result;
}

}  // namespace rotordeck::tension
