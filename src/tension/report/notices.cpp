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
     "Nothing checks that N terms are enough. Given by natfrq if roots are missing, extra or off by more "
     "than 1e-6, and by whirl if 2N + 100 terms move the frequency function at a mode card by more than "
     "1e-6; but not together with negative-terms-dropped.",
     "Uses no series."},
    {"negative-terms-dropped",
     "A guard against underflow lacks an absolute value, so it sets every negative term of the series to 0. "
     "Given if there is such a term at the lowest root or at a mode card, which takes compression.",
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
     "greatest bending stress of the thesis's problems is off by up to 14 %. Always given by whirl.",
     "Solves the boundary-value problem directly."},
    {"coarse-quadrature",
     "The norms of the modes come from 51 points although the loads are exact, which puts mode 10 off by "
     "about 1 %. Given by whirl unless the shaft is PINNED.",
     "Needs no norms."},
    {"disc-mass-ignored",
     "A disc multiplies the eccentricity but adds no inertia, so the resonances are those of the bare shaft. "
     "Given if a disc's lambda is not 1.",
     "Includes the mass of the discs."},
});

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
    if (error <= worst) continue;
    worst = error;
    const char* remark = run.modes[i].converged ? "" : ", and more iterations may be all that it needs";
    fault = fmt::format("frequency {} is {:.7g} rpm instead of {:.7g}{}", i + 1,
                        rpm(frequencies.omega(run.modes[i].q)), rpm(frequencies.omega(exact[i])), remark);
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

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

std::vector<Notice> notices_of(const Frequencies& frequencies) {
  std::vector<Notice> notices;
  if (drops_terms(frequencies)) {
    notices.push_back({"negative-terms-dropped", std::string(dropped_terms)});
  } else {
    const auto exact = wanted_roots(frequencies.deck);
    for (const auto& run : frequencies.runs) {
      const std::string fault = truncation(frequencies, run, exact);
      if (fault.empty()) continue;
      notices.push_back({"series-truncated", fmt::format("With N = {} {}.", run.card.last_term, fault)});
      break;
    }
  }
  for (const auto& run : frequencies.runs) {
    const auto unconverged =
        std::find_if(run.modes.begin(), run.modes.end(), [](const auto& m) { return !m.converged; });
    if (unconverged == run.modes.end()) continue;
    notices.push_back(
        {"no-convergence",
         fmt::format("With MIT = {} frequency {} has not converged, but is printed as {:.7g} rpm.",
                     run.card.iterations, unconverged - run.modes.begin() + 1,
                     rpm(frequencies.omega(unconverged->q)))});
    break;
  }
  return notices;
}

std::vector<Notice> notices_of(const WhirlDeck& deck, const WhirlResults& results) {
  std::vector<Notice> notices;
  check_series(results, notices);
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
  notices.push_back(
      {"modal-truncation",
       fmt::format("The sum stops at mode {}, which can put the bending stress off by a tenth or more.",
                   deck.sets.front().modes)});
  if (!deck.pinned) {
    notices.push_back({"coarse-quadrature",
                       "The norms of the modes come from only 51 points: mode 10 is off by about 1 %, and "
                       "higher ones by more."});
  }
  if (std::any_of(deck.discs.begin(), deck.discs.end(),
                  [](const auto& disc) { return disc.mass_ratio != 1; })) {
    notices.push_back(
        {"disc-mass-ignored",
         "The discs add no inertia, so the resonances and the response are those of the bare shaft."});
  }
  return notices;
}

}  // namespace rotordeck::tension
