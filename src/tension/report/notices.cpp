// The defects of the two originals, and which of them touch a deck.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/errors.hpp"
#include "tension/exact.hpp"
#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

constexpr auto catalogue = std::to_array<NoticeEntry>({
    {"series-truncated",
     "Nothing checks that N terms are enough. Given by natfrq if roots are missing or extra, or a converged "
     "one is off by more than 1e-6, and by whirl if 2N + 100 terms move the frequency function at a mode "
     "card by more than 1e-6; but not together with negative-terms-dropped.",
     "Uses no series."},
    {"negative-terms-dropped",
     "A guard against underflow lacks an absolute value, so it sets every negative term of the series to 0. "
     "Given if there is such a term at the lowest root or at a mode card, which takes compression; by natfrq "
     "only if the roots are then wrong.",
     "Handles compression, and refuses a shaft that buckles."},
    {"no-convergence",
     "After MIT steps of false position the last estimate is printed as a frequency. Given if that happens.",
     "Finds every root to full accuracy."},
    {"mode-card-unchecked",
     "whirl believes its mode cards, even those of another shaft. Given if card n is more than 1e-6 from "
     "root n.",
     "Ignores the cards, and needs none."},
    {"modal-truncation",
     "The response is summed over KMODE modes only, and the moments converge slowly: with 11 modes the "
     "greatest bending stress of the thesis's problems is off by up to 14 %. Given if that changes a maximum "
     "by 0.1 %, if the resonance nearest a speed is not among the modes, or if the exact response cannot be "
     "found.",
     "Solves the boundary-value problem directly."},
    {"coarse-quadrature",
     "The norms of the modes come from 51 points although the loads are exact, which puts mode 10 off by "
     "about 1 %. Given if a norm or a maximum is off by 0.1 %.",
     "Needs no norms."},
    {"disc-mass-ignored",
     "A disc multiplies the eccentricity but adds no inertia, so the resonances are those of the bare shaft. "
     "Given if a disc's lambda is not 1.",
     "Includes the mass of the discs."},
    {"peak-between-stations",
     "The maxima are taken over 51 stations. Given if the exact displacement or bending stress is 1 % higher "
     "between them.",
     "The same stations, and the same notice with the true peak."},
});

// Small enough that no handful of defects can add up to 1 % unremarked.
constexpr double noticeable = 1e-3;
constexpr double noticeable_between_stations = 0.01;

constexpr std::string_view dropped_terms =
    "Compression makes terms of the series negative, and the original sets them to 0: its frequencies and "
    "shapes cannot be trusted.";

// Empty if the shaft is compressed so far beyond buckling that its roots cannot be computed.
std::vector<double> exact_roots(const Beam& beam, int count) {
  try {
    return FreeVibration(Beam{beam.g, beam.h}).roots(count);
  } catch (const NumericalError&) {
    return {};
  }
}

bool drops_terms(const Frequencies& frequencies) {
  const Beam& beam = frequencies.beam;
  if (beam.g >= 0 && beam.h >= 0) return false;
  int last_term = 0;
  for (const auto& run : frequencies.runs) last_term = std::max(last_term, run.card.last_term);
  const auto lowest = exact_roots(beam, 1);
  return has_negative_terms(beam, last_term, lowest.empty() ? 0 : lowest.front());
}

// How the roots of a run fall short of the exact ones; empty if they do not.
std::string truncation(const Frequencies& frequencies, const FrequencyRun& run,
                       const std::vector<double>& exact) {
  if (run.modes.size() != exact.size()) {
    const bool out_of_reach =
        run.modes.size() < exact.size() && exact[run.modes.size()] > highest_q_with_modes;
    return fmt::format("the scan finds {} roots instead of {}{}", run.modes.size(), exact.size(),
                       out_of_reach ? ", as it ends at q = 10000" : "");
  }
  double worst = root_accuracy;
  std::string fault;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    const double error = std::abs(run.modes[i].q / exact[i] - 1);
    if (error <= worst || !run.modes[i].converged) continue;
    worst = error;
    fault = fmt::format("frequency {} is {:.7g} rpm instead of {:.7g}", i + 1,
                        rpm(frequencies.omega(run.modes[i].q)), rpm(frequencies.omega(exact[i])));
  }
  return fault;
}

// Adds a notice for the first mode card for which `describe_fault(set, index)` is not empty.
template <class DescribeFault>
bool check_cards(const WhirlResults& results, const char* id, std::vector<Notice>& notices,
                 DescribeFault describe_fault) {
  for (std::size_t s = 0; s < results.sets.size(); ++s) {
    for (std::size_t i = 0; i < results.sets[s].data.mode_cards.size(); ++i) {
      const std::string fault = describe_fault(results.sets[s], i);
      if (fault.empty()) continue;
      notices.push_back({id, fmt::format("Data set {}, mode card {}: {}", s + 1, i + 1, fault)});
      return true;
    }
  }
  return false;
}

void check_series(const WhirlResults& results, std::vector<Notice>& notices) {
  const auto negative = [](const SetResult& set, std::size_t i) {
    const auto [last_term, q] = set.data.mode_cards[i];
    return std::string(has_negative_terms(set.beam, last_term, q) ? dropped_terms : "");
  };
  const auto truncated = [](const SetResult& set, std::size_t i) -> std::string {
    const auto [last_term, q] = set.data.mode_cards[i];
    const double change =
        frequency_function(set.beam, 2 * last_term + 100, q) - frequency_function(set.beam, last_term, q);
    return std::abs(change) <= root_accuracy
               ? ""
               : fmt::format("the series has not converged at N = {}.", last_term);
  };
  if (!check_cards(results, "negative-terms-dropped", notices, negative)) {
    check_cards(results, "series-truncated", notices, truncated);
  }
}

std::optional<Notice> first_truncation(const Frequencies& frequencies, const std::vector<double>& exact) {
  for (const auto& run : frequencies.runs) {
    const std::string fault = truncation(frequencies, run, exact);
    if (!fault.empty())
      return Notice{"series-truncated", fmt::format("With N = {} {}.", run.card.last_term, fault)};
  }
  return std::nullopt;
}

// Names the unconverged root that is furthest off, where the exact roots are known and pair with the run's.
void check_convergence(const Frequencies& frequencies, const std::vector<double>& exact,
                       std::vector<Notice>& notices) {
  double worst = -1;
  std::string message;
  for (const auto& run : frequencies.runs) {
    const bool paired = run.modes.size() == exact.size();
    for (std::size_t i = 0; i < run.modes.size(); ++i) {
      const double error = paired ? std::abs(run.modes[i].q / exact[i] - 1) : 0;
      if (run.modes[i].converged || error <= worst) continue;
      worst = error;
      message = fmt::format("With MIT = {} frequency {} has not converged, but is printed as {:.7g} rpm{}.",
                            run.card.iterations, i + 1, rpm(frequencies.omega(run.modes[i].q)),
                            paired ? fmt::format("; it is {:.7g}", rpm(frequencies.omega(exact[i]))) : "");
    }
  }
  if (!message.empty()) notices.push_back({"no-convergence", message});
}

void check_roots(const WhirlResults& results, std::vector<Notice>& notices) {
  std::vector<double> exact;
  check_cards(results, "mode-card-unchecked", notices,
              [&](const SetResult& set, std::size_t i) -> std::string {
                if (i == 0) exact = exact_roots(set.beam, set.data.modes);
                const double q = set.data.mode_cards[i].q;
                if (exact.empty()) return "the shaft buckles, and has no such root.";
                return std::abs(q / exact[i] - 1) > root_accuracy
                           ? fmt::format("QR is {:.9g}, but the root is {:.9g}.", q, exact[i])
                           : "";
              });
}

// Faulty cards spoil the sum as well, and their share is not told apart.
void check_sum(const WhirlDeck& deck, const Reanalysis& exact, bool faulty_cards,
               std::vector<Notice>& notices) {
  const bool off = exact.truncation.size() > noticeable;
  if (!off && !exact.left_out && exact.complete) return;
  const std::size_t set = off ? exact.truncation.set : exact.left_out ? exact.left_out->set : 0;
  std::string message = fmt::format("The sum stops at mode {}", deck.sets[set].modes);
  if (off)
    message +=
        fmt::format("{}: {}", faulty_cards ? ", and has those faulty modes" : "", describe(exact.truncation));
  if (const auto& left_out = exact.left_out) {
    message +=
        fmt::format(". The resonance nearest {} rpm is that of mode {}, at {} rpm, which set {} leaves out",
                    report::readable(rpm(left_out->omega), 4), left_out->nearest.mode,
                    report::readable(rpm(left_out->nearest.omega), 4), left_out->set + 1);
  }
  if (!exact.complete)
    message += ". Not every response could be set against the exact one, and others may be far off";
  notices.push_back({"modal-truncation", message + "."});
}

void check_original(const WhirlDeck& deck, const WhirlResults& results, const Reanalysis& exact,
                    std::vector<Notice>& notices) {
  check_series(results, notices);
  check_roots(results, notices);
  check_sum(deck, exact, !notices.empty(), notices);
  if (std::max(exact.norm_error, exact.quadrature.size()) > noticeable) {
    notices.push_back(
        {"coarse-quadrature", fmt::format("The norms of the modes come from only 51 points: that of mode {} "
                                          "is off by {} %, and the maxima move by up to {} %.",
                                          exact.norm_error_mode, report::readable(100 * exact.norm_error, 2),
                                          report::readable(100 * exact.quadrature.size(), 2))});
  }
  if (std::ranges::any_of(deck.discs, [](const auto& disc) { return disc.mass_ratio != 1; })) {
    notices.push_back(
        {"disc-mass-ignored",
         fmt::format("The discs add no inertia, so the resonances are those of the bare shaft{}.",
                     exact.discs.size() > noticeable ? ". By that alone, " + describe(exact.discs) : "")});
  }
}

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

std::vector<Notice> notices_of(const Frequencies& frequencies) {
  const bool dropping = drops_terms(frequencies);
  const bool buckled = dropping && FreeVibration(frequencies.beam).buckles();
  const std::vector<double> exact = buckled ? std::vector<double>() : wanted_roots(frequencies.deck);
  std::vector<Notice> notices;
  if (buckled) {
    notices.push_back({"negative-terms-dropped", std::string(dropped_terms)});
  } else if (const std::optional<Notice> fault = first_truncation(frequencies, exact)) {
    notices.push_back(
        dropping ? Notice{"negative-terms-dropped", fmt::format("{} {}", dropped_terms, fault->message)}
                 : *fault);
  }
  check_convergence(frequencies, exact, notices);
  return notices;
}

std::vector<Notice> notices_of(const WhirlDeck& deck, const WhirlResults& results, const Reanalysis& exact) {
  std::vector<Notice> notices;
  if (results.options.mode == Mode::historical) check_original(deck, results, exact, notices);
  if (exact.stations.size() > noticeable_between_stations) {
    notices.push_back(
        {"peak-between-stations",
         fmt::format("The stations miss a peak of the exact response: {}.", describe(exact.stations))});
  }
  return notices;
}

}  // namespace rotordeck::tension
