#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/item.hpp"
#include "tension/buckling.hpp"
#include "tension/defects.hpp"
#include "tension/programs.hpp"

namespace rotordeck::tension {
namespace {

using formats::indexed;

constexpr double most_responses = 10'000;
constexpr double most_modes_in_all = 50'000;

class WhirlSolution final : public Reported<WhirlResults> {
 public:
  using Reported::Reported;

  // Over all sets, speeds and given dampings.
  std::optional<double> greatest(Response::Maximum Response::*figure) const {
    std::optional<double> result;
    for (const auto& set : found().sets) {
      for (const auto& speed : set.speeds) {
        for (const auto& response : speed.dampings)
          result = std::max(result, std::optional((response.*figure).value));
      }
    }
    return result;
  }

  std::vector<Headline> headlines() const override {
    std::vector<Headline> headlines{
        {"max_displacement", "Greatest displacement", greatest(&Response::displacement)},
        {"max_bending_stress", "Greatest bending stress", greatest(&Response::bending_stress)},
        {"max_total_stress", "Greatest total stress", greatest(&Response::total_stress)}};
    if (found().sets.empty() || found().sets.front().speeds.empty()) return headlines;
    const SetResult& set = found().sets.front();
    const SpeedResult& speed = set.speeds.front();
    if (speed.nearest_mode) {
      headlines.push_back({"first_resonance_rpm", "First resonance", rpm(set.resonances.front()), "rpm"});
      headlines.push_back({"nearest_resonance_rpm", "Resonance nearest the first speed",
                           rpm(set.resonances[*speed.nearest_mode - 1]), "rpm"});
    }
    if (speed.self_consistent) {
      headlines.push_back({"self_consistent_alpha", "Self-consistent damping at the first speed",
                           speed.self_consistent->alpha, "1/s"});
    }
    return headlines;
  }
};

WhirlOptions options_of(const Request& request) {
  const WhirlOptions options{request.mode, request.integer("modes", 0, most_modes), request.number("drag")};
  if (options.drag_coefficient && !(*options.drag_coefficient >= 1e-6 && *options.drag_coefficient <= 1e3)) {
    throw UsageError("--drag needs a drag coefficient from 1e-6 to 1000, such as 1.2");
  }
  return options;
}

// Corrected mode ignores the mode cards, so only a historical run can find fault with them.
void validate_historical(const DataSet& set, const std::string& prefix) {
  if (set.modes == 0)
    throw FieldError(prefix + "modes", "must be at least 1; only --mode corrected needs no modes");
  for (std::size_t i = 0; i < set.mode_cards.size(); ++i) {
    const auto [last_term, q] = set.mode_cards[i];
    const std::string card = prefix + indexed("mode_cards", i);
    if (last_term < least_last_term || last_term > greatest_last_term) {
      throw FieldError(card + ".last_term",
                       fmt::format("must be from {} to {}", least_last_term, greatest_last_term));
    }
    if (q < 1e-12) throw FieldError(card + ".q", "must be positive, and at least 1e-12");
  }
}

void validate(const formats::Document& document, const Request& request) {
  const auto& deck = document.as<WhirlDeck>();
  const WhirlOptions options = options_of(request);
  double responses = 0;
  double modes = 0;
  for (std::size_t i = 0; i < deck.sets.size(); ++i) {
    const DataSet& set = deck.sets[i];
    const std::string prefix = indexed("sets", i) + ".";
    if (!request.corrected()) validate_historical(set, prefix);
    responses += set.speeds * (set.dampings + (options.drag_coefficient ? 1.0 : 0.0));
    modes += options.modes.value_or(set.modes);
    if (responses > most_responses) {
      throw FieldError(prefix + "speeds",
                       "a deck may ask for 10,000 responses (speeds times dampings); split it");
    }
    if (modes > most_modes_in_all)
      throw FieldError(prefix + "modes", "a deck may ask for 50,000 modes; split it");
  }
  // A later set that buckles ends the run instead, so that the sets before it are still reported.
  const Beam beam = make_beam(deck, deck.sets.front());
  if (const std::string cause = buckling(beam, deck.sets.front().shaft, request.mode); !cause.empty()) {
    throw FieldError("sets[0].tension", cause);
  }
  for (const auto& piece : pieces(beam)) {
    if (request.corrected() && piece.extra_mass <= -1) {
      throw FieldError("discs",
                       fmt::format("overlapping discs leave the shaft massless at x = {:.6g}", piece.from));
    }
  }
}

std::unique_ptr<Solution> solve(const formats::Document& document, const Request& request) {
  const auto& deck = document.as<WhirlDeck>();
  auto solution = std::make_unique<WhirlSolution>(find_whirl(deck, options_of(request)));
  if (!request.corrected()) solution->notices = find_defects(deck, solution->found());
  return solution;
}

// Names the speed and damping at which the original's `figure` is furthest, as a ratio, from the right one.
std::string worst_error(const WhirlResults& historical, const WhirlResults& corrected,
                        Response::Maximum Response::*figure, std::string_view name) {
  double worst = 1e-3;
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

std::vector<std::string> verdict(const Audit& audit) {
  for (const Solution* solution : {audit.historical, audit.corrected}) {
    if (solution == nullptr || !solution->failure.empty()) return {};
  }
  const auto& historical = dynamic_cast<const WhirlSolution&>(*audit.historical).found();
  const auto& corrected = dynamic_cast<const WhirlSolution&>(*audit.corrected).found();
  return {worst_error(historical, corrected, &Response::displacement, "greatest displacement"),
          worst_error(historical, corrected, &Response::bending_stress, "greatest bending stress")};
}

}  // namespace

Program whirl_program() {
  return {
      .id = "whirl",
      .summary = "steady whirl and stresses of an eccentric or bowed shaft under tension in a fluid",
      .format = &whirl_format(),
      .options = {{"drag", "CD",
                   "also find the damping that agrees with a quadratic drag of this coefficient"},
                  {"modes", "N", "list this many modes instead of KMODE; no mode cards are needed", true}},
      .solve = solve,
      .validate = validate,
      .verdict = verdict};
}

}  // namespace rotordeck::tension
