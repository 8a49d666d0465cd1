// The headlines of a run, and what `audit` concludes from the two runs of a deck.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "tension/buckling.hpp"
#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

// Over all sets, speeds and given dampings.
std::optional<double> greatest(const WhirlResults& results, Response::Maximum Response::*figure) {
  std::optional<double> result;
  for (const auto& set : results.sets) {
    for (const auto& speed : set.speeds) {
      for (const auto& response : speed.dampings)
        result = std::max(result, std::optional((response.*figure).value));
    }
  }
  return result;
}

// Names the speed and damping at which the original's `figure` is furthest, as a ratio, from the right one.
std::string worst_error(const WhirlResults& historical, const WhirlResults& corrected,
                        Response::Maximum Response::*figure, std::string_view name) {
  double worst = 1e-3;  // the 0.1 % of the sentence below
  std::string sentence = fmt::format("The original's {} is right to 0.1 % at every speed and damping.", name);
  for (std::size_t s = 0; s < historical.sets.size(); ++s) {
    for (std::size_t k = 0; k < historical.sets[s].speeds.size(); ++k) {
      const SpeedResult& speed = historical.sets[s].speeds[k];
      for (std::size_t j = 0; j < speed.dampings.size(); ++j) {
        const double given = (speed.dampings[j].*figure).value;
        const double right = (corrected.sets[s].speeds[k].dampings[j].*figure).value;
        if (given == right || std::abs(std::log(given / right)) <= worst) continue;
        worst = std::abs(std::log(given / right));
        sentence = fmt::format(
            "The original's {} is furthest off in set {} at {} rpm and alpha = {:g}: {} where the "
            "right figure is {}.",
            name, s + 1, report::readable(rpm(speed.omega)), speed.dampings[j].alpha, report::readable(given),
            report::readable(right));
      }
    }
  }
  return sentence;
}

// Empty if the shaft stands, or if that cannot be computed.
std::string unseen_buckling(const Beam& beam, const Shaft& shaft) {
  try {
    return buckling(beam, shaft, Mode::corrected);
  } catch (const NumericalError&) {
    return {};
  }
}

}  // namespace

std::string describe(const Discrepancy& found) {
  return fmt::format("in set {} at {} rpm and alpha = {:g}, the greatest {} is {} where it should be {}",
                     found.set + 1, report::readable(rpm(found.omega), 4), found.alpha, found.figure,
                     report::readable(found.given, 5), report::readable(found.right, 5));
}

std::string danger_of(const Frequencies& frequencies) {
  const std::string cause = unseen_buckling(frequencies.beam, frequencies.deck.shaft);
  return cause.empty() ? "" : "THESE FREQUENCIES MEAN NOTHING, because " + cause;
}

std::string danger_of(const WhirlResults& results, const Reanalysis& exact) {
  for (std::size_t s = 0; s < results.sets.size() && results.options.mode == Mode::historical; ++s) {
    const std::string cause = unseen_buckling(results.sets[s].beam, results.sets[s].data.shaft);
    if (!cause.empty()) return fmt::format("THE RESPONSE OF SET {} MEANS NOTHING, because {}", s + 1, cause);
  }
  if (exact.understated) {
    return fmt::format("THIS RESPONSE IS TOO LOW: {}. Use --mode corrected", describe(*exact.understated));
  }
  if (exact.stations.right > unsafe_ratio * exact.stations.given)
    return "THE STATIONS MISS THE PEAK: " + describe(exact.stations);
  return {};
}

std::vector<Headline> headlines_of(const Frequencies& frequencies) {
  constexpr std::size_t headline_modes = 11;  // as many as Table 1 has
  const auto& modes = frequencies.runs.front().modes;
  std::vector<Headline> headlines{{"mode_count", "Frequencies found", static_cast<double>(modes.size())}};
  for (std::size_t i = 0; i < std::min(modes.size(), headline_modes); ++i) {
    headlines.push_back({fmt::format("rpm_{}", i + 1), fmt::format("Frequency {}", i + 1),
                         rpm(frequencies.omega(modes[i].q)), "cpm"});
  }
  return headlines;
}

std::vector<Headline> headlines_of(const WhirlResults& results) {
  std::vector<Headline> headlines{
      {"max_displacement", "Greatest displacement", greatest(results, &Response::displacement)},
      {"max_bending_stress", "Greatest bending stress", greatest(results, &Response::bending_stress)},
      {"max_total_stress", "Greatest total stress", greatest(results, &Response::total_stress)}};
  if (results.sets.empty() || results.sets.front().speeds.empty()) return headlines;
  const SetResult& set = results.sets.front();
  const SpeedResult& speed = set.speeds.front();
  headlines.push_back({"first_resonance_rpm", "First resonance", rpm(set.first_resonance), "rpm"});
  headlines.push_back(
      {"nearest_resonance_rpm", "Resonance nearest the first speed", rpm(speed.nearest.omega), "rpm"});
  if (speed.self_consistent) {
    headlines.push_back({"self_consistent_alpha", "Self-consistent damping at the first speed",
                         speed.self_consistent->alpha, "1/s"});
  }
  return headlines;
}

std::vector<std::string> verdict(const Frequencies* historical, const Frequencies* corrected) {
  constexpr std::size_t most_sentences = 10;
  if (historical == nullptr) return {};
  if (corrected == nullptr) {
    if (unseen_buckling(historical->beam, historical->deck.shaft).empty())
      return {"The original's frequencies could not be checked."};
    return {"Do not rely on the original's frequencies: it does not see that the shaft buckles."};
  }
  const auto& exact = corrected->runs.front().modes;
  std::vector<std::string> sentences;
  for (std::size_t r = 0; r < historical->runs.size() && sentences.size() < most_sentences; ++r) {
    const FrequencyRun& run = historical->runs[r];
    const std::string name =
        fmt::format("Run {} (N = {}, MIT = {})", r + 1, run.card.last_term, run.card.iterations);
    double error = 0;
    for (std::size_t i = 0; i < std::min(run.modes.size(), exact.size()); ++i) {
      error = std::max(error, std::abs(run.modes[i].q / exact[i].q - 1));
    }
    if (run.modes.size() != exact.size()) {
      sentences.push_back(
          fmt::format("{} finds {} of {} frequencies.", name, run.modes.size(), exact.size()));
    } else if (error > root_accuracy) {
      sentences.push_back(
          fmt::format("{} has frequencies that are off by up to {:.3g} %.", name, 100 * error));
    }
  }
  if (sentences.empty()) sentences.emplace_back("The original's frequencies are complete and right to 1e-6.");
  return sentences;
}

std::vector<std::string> verdict(const WhirlResults* historical, const WhirlResults* corrected) {
  for (const WhirlResults* run : {historical, corrected}) {
    if (run == nullptr || !run->failure.empty()) return {};
  }
  return {worst_error(*historical, *corrected, &Response::displacement, "greatest displacement"),
          worst_error(*historical, *corrected, &Response::bending_stress, "greatest bending stress")};
}

}  // namespace rotordeck::tension
