#include "tension/family.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "tension/buckling.hpp"
#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

using formats::indexed;

// These bound the memory and the time of one deck.
constexpr std::size_t most_frequencies = 500'000;
constexpr double most_responses = 10'000;
constexpr double most_modes_in_all = 50'000;

template <class Results>
class TensionSolution final : public Solution {
 public:
  explicit TensionSolution(Results found) : found_(std::move(found)) { failure = found_.failure; }

  const Results& found() const { return found_; }

  void print(report::Printer& printer) const override { print_listing(found_, printer); }
  Json results() const override { return json_of(found_); }
  std::vector<Headline> headlines() const override { return headlines_of(found_); }
  std::vector<report::Table> tables() const override { return tables_of(found_); }
  std::vector<report::Figure> figures() const override { return figures_of(found_); }

  static std::vector<std::string> audit_verdict(const Audit& audit) {
    const auto results_in = [](const Solution* run) {
      return run == nullptr ? nullptr : &dynamic_cast<const TensionSolution&>(*run).found_;
    };
    return verdict(results_in(audit.historical), results_in(audit.corrected));
  }

 private:
  Results found_;
};

void validate_natfrq(const formats::Document& document, const Request& request) {
  const auto& deck = document.as<NatfrqDeck>();
  if (deck.modes_given && deck.runs.size() * deck.modes > most_frequencies) {
    throw FieldError("modes", "runs times modes may not exceed 500,000; split the deck");
  }
  const std::string cause = buckling({.g = deck.shaft.g(), .h = deck.shaft.h()}, deck.shaft, request.mode);
  if (!cause.empty()) throw FieldError("tension", cause);
}

std::unique_ptr<Solution> solve_natfrq(const formats::Document& document, const Request& request) {
  try {
    auto solution = std::make_unique<TensionSolution<Frequencies>>(
        find_frequencies(document.as<NatfrqDeck>(), request.mode));
    if (request.corrected()) return solution;
    solution->notices = notices_of(solution->found());
    solution->danger = danger_of(solution->found());
    return solution;
  } catch (const NumericalError& error) {
    throw NumericalError(fmt::format("{}; check the tension, the weight and the length", error.what()));
  }
}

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

void validate_whirl(const formats::Document& document, const Request& request) {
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

std::unique_ptr<Solution> solve_whirl(const formats::Document& document, const Request& request) {
  const auto& deck = document.as<WhirlDeck>();
  auto solution = std::make_unique<TensionSolution<WhirlResults>>(find_whirl(deck, options_of(request)));
  const Reanalysis exact = reanalyse(solution->found());
  solution->notices = notices_of(deck, solution->found(), exact);
  solution->danger = danger_of(solution->found(), exact);
  return solution;
}

}  // namespace

Family family() {
  const Program natfrq{.id = "natfrq",
                       .summary = "natural frequencies of an upright shaft under linearly varying tension",
                       .format = &natfrq_format(),
                       .solve = solve_natfrq,
                       .validate = validate_natfrq,
                       .verdict = TensionSolution<Frequencies>::audit_verdict};
  const Program whirl{
      .id = "whirl",
      .summary = "steady whirl and stresses of an eccentric or bowed shaft under tension in a fluid",
      .format = &whirl_format(),
      .options = {{"drag", "CD",
                   "also find the damping that agrees with a quadratic drag of this coefficient"},
                  {"modes", "N", "list this many modes instead of KMODE; no mode cards are needed", true}},
      .solve = solve_whirl,
      .validate = validate_whirl,
      .verdict = TensionSolution<WhirlResults>::audit_verdict};
  return {.id = "tension",
          .publication =
              "Prodonoff, 1972, The Effect of Tension on the Dynamic Behavior of Eccentric Shafts "
              "Rotating in Fluid Medium",
          .programs = {natfrq, whirl},
          .notices = notice_catalogue()};
}

}  // namespace rotordeck::tension
