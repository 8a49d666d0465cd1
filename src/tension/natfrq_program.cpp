#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "tension/buckling.hpp"
#include "tension/defects.hpp"
#include "tension/programs.hpp"

namespace rotordeck::tension {
namespace {

constexpr std::size_t most_frequencies = 500'000;
constexpr std::size_t headline_modes = 11;  // as many as Table 1 has

class NatfrqSolution final : public Reported<Frequencies> {
 public:
  using Reported::Reported;

  const std::vector<NaturalMode>& first_modes() const { return found().runs.front().modes; }

  std::vector<Headline> headlines() const override {
    const auto& modes = first_modes();
    std::vector<Headline> headlines{{"mode_count", "Frequencies found", static_cast<double>(modes.size())}};
    for (std::size_t i = 0; i < std::min(modes.size(), headline_modes); ++i) {
      headlines.push_back({fmt::format("rpm_{}", i + 1), fmt::format("Frequency {}", i + 1),
                           rpm(found().omega(modes[i].q)), "cpm"});
    }
    return headlines;
  }
};

void validate(const formats::Document& document, const Request& request) {
  const auto& deck = document.as<NatfrqDeck>();
  if (deck.modes_given && deck.runs.size() * deck.modes > most_frequencies) {
    throw FieldError("modes", "runs times modes may not exceed 500,000; split the deck");
  }
  const std::string cause = buckling({deck.shaft.g(), deck.shaft.h()}, deck.shaft, request.mode);
  if (!cause.empty()) throw FieldError("tension", cause);
}

std::unique_ptr<Solution> solve(const formats::Document& document, const Request& request) {
  try {
    auto solution =
        std::make_unique<NatfrqSolution>(find_frequencies(document.as<NatfrqDeck>(), request.mode));
    if (!request.corrected()) solution->notices = find_defects(solution->found());
    return solution;
  } catch (const NumericalError& error) {
    throw FieldError("tension", error.what());
  }
}

std::vector<std::string> verdict(const Audit& audit) {
  if (audit.historical == nullptr) return {};
  if (audit.corrected == nullptr)
    return {"Do not rely on the original's frequencies: it does not see that the shaft buckles."};
  const auto& historical = dynamic_cast<const NatfrqSolution&>(*audit.historical).found();
  const auto& exact = dynamic_cast<const NatfrqSolution&>(*audit.corrected).first_modes();
  std::vector<std::string> sentences;
  for (std::size_t r = 0; r < historical.runs.size() && sentences.size() < 10; ++r) {
    const FrequencyRun& run = historical.runs[r];
    const std::string name =
        fmt::format("Run {} (N = {}, MIT = {})", r + 1, run.card.last_term, run.card.iterations);
    double error = 0;
    for (std::size_t i = 0; i < std::min(run.modes.size(), exact.size()); ++i) {
      error = std::max(error, std::abs(run.modes[i].q / exact[i].q - 1));
    }
    if (run.modes.size() != exact.size()) {
      sentences.push_back(
          fmt::format("{} finds {} of {} frequencies.", name, run.modes.size(), exact.size()));
    } else if (error > 1e-6) {
      sentences.push_back(
          fmt::format("{} has frequencies that are off by up to {:.3g} %.", name, 100 * error));
    }
  }
  if (sentences.empty()) sentences.emplace_back("The original's frequencies are complete and right to 1e-6.");
  return sentences;
}

}  // namespace

Program natfrq_program() {
  return {.id = "natfrq",
          .summary = "natural frequencies of an upright shaft under linearly varying tension",
          .format = &natfrq_format(),
          .solve = solve,
          .validate = validate,
          .verdict = verdict};
}

}  // namespace rotordeck::tension
