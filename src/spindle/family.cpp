#include "spindle/family.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/errors.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

using formats::Document;

constexpr std::array<std::string_view, 4> analysis_ids{"fviba", "fvibc", "tvibi", "tvibe"};

std::vector<OptionSpec> options() {
  return {{"units", "inch|si", "the units of the report, tables and plots; JSON stays in the deck's"},
          {"shear", "", "include shear deformation", true},
          {"rotary-inertia", "", "include the rotary inertia of the sections", true},
          {"poisson", "RATIO", "Poisson's ratio for --shear (0.3)", true}};
}

Units units_of(const Request& request) {
  const std::string name = request.text("units").value_or("inch");
  if (name == "si" || name == "SI") return {.si = true};
  if (name != "inch") throw UsageError(fmt::format("--units must be inch or si, not '{}'", name));
  return {};
}

Rules rules_of(const Request& request) {
  if (!request.corrected()) return {};
  BeamTheory theory{.shear = request.has("shear"), .rotary_inertia = request.has("rotary-inertia")};
  if (const std::optional<double> ratio = request.number("poisson")) {
    if (!theory.shear) throw UsageError("--poisson has no effect without --shear");
    if (*ratio <= -1 || *ratio > 0.5) throw UsageError("--poisson must be above -1 and at most 0.5");
    theory.poisson_ratio = *ratio;
  }
  return {.corrected = true, .theory = theory};
}

template <class Result>
class SpindleSolution final : public Solution {
 public:
  SpindleSolution(Result result, const Units& units) : result_(std::move(result)), units_(units) {
    notices = notices_of(result_);
  }

  void print(report::Printer& printer) const override {
    print_listing(tables_of(result_, units_), headlines(), printer);
  }
  Json results() const override { return json_of(result_); }
  std::vector<Headline> headlines() const override { return headlines_of(result_, units_); }
  std::vector<report::Figure> figures() const override { return figures_of(result_, units_); }
  std::vector<formats::TextFile> files() const override { return files_of(result_); }

  std::vector<report::Table> tables() const override {
    Tables all = tables_of(result_, units_);
    for (report::Table& table : all.unprinted) all.printed.push_back(std::move(table));
    return std::move(all.printed);
  }

  static Verdict audit_verdict(const Audit& audit) {
    if (audit.historical == nullptr || audit.corrected == nullptr) return {};
    const auto& historical = dynamic_cast<const SpindleSolution&>(*audit.historical);
    const auto& corrected = dynamic_cast<const SpindleSolution&>(*audit.corrected);
    return verdict(historical.result_, corrected.result_, historical.units_);
  }

 private:
  Result result_;
  Units units_;
};

// Runs `solver` on a deck; `which` is the Analysis, for the solvers that serve two.
template <class Deck, auto solver, auto... which>
std::unique_ptr<Solution> solve(const Document& document, const Request& request) {
  const Deck& deck = document.as<Deck>();
  try {
    auto result = solver(deck, which..., rules_of(request));
    return std::make_unique<SpindleSolution<decltype(result)>>(std::move(result), units_of(request));
  } catch (const NumericalError& error) {
    throw NumericalError(
        fmt::format("this spindle cannot be solved: {}; look for a size, stiffness or damping that is "
                    "many powers of ten out",
                    error.what()));
  }
}

void validate_options(const Document& /*document*/, const Request& request) {
  units_of(request);
  rules_of(request);
}

void validate_load(const Document& document, const Request& request) {
  validate_options(document, request);
  const int point = document.as<LatheDeck>().load_point;
  if (request.corrected() && point > element_count) {
    throw FieldError("load_point", fmt::format("is {}, but in corrected mode it is a joint, from 1 to {}",
                                               point, element_count));
  }
}

template <class Result, auto solver, Analysis analysis>
Program lathe_program(std::string_view summary) {
  return {.id = analysis_ids[static_cast<std::size_t>(analysis)],
          .summary = summary,
          .format = &deck_format(analysis),
          .options = options(),
          .solve = solve<LatheDeck, solver, analysis>,
          .validate = validate_load,
          .verdict = SpindleSolution<Result>::audit_verdict};
}

}  // namespace

Family family() {
  return {
      .id = "spindle",
      .publication =
          "Reddy (1984), Dynamic Analysis and Optimal Design of Lathe Spindles Using Finite Element Method",
      .programs = {lathe_program<FreeVibration, free_vibration, Analysis::fviba>(
                       "static deflection and free vibration of a lathe spindle"),
                   lathe_program<FreeVibration, free_vibration, Analysis::fvibc>(
                       "free vibration and decay time of a condensed lathe spindle"),
                   lathe_program<ForcedResponse, forced_response, Analysis::tvibi>(
                       "largest response of a lathe's workpiece to an impulse"),
                   lathe_program<ForcedResponse, forced_response, Analysis::tvibe>(
                       "largest response of a lathe's workpiece to a decaying pulse"),
                   {.id = "optm",
                    .summary = "bearing and damper design of a lathe spindle for least impulse response",
                    .format = &search_format(),
                    .options = options(),
                    .solve = solve<SearchDeck, optimise>,
                    .validate = validate_options,
                    .verdict = SpindleSolution<Optimum>::audit_verdict}},
      .notices = notice_catalogue()};
}

Model corrected_model(std::string_view program, const Document& document) {
  const auto* const id = std::find(analysis_ids.begin(), analysis_ids.end(), program);
  if (id == analysis_ids.end()) {
    const SearchDeck& deck = document.as<SearchDeck>();
    return corrected_design_model(clamped(deck.start, deck), {});
  }
  return lathe_model(document.as<LatheDeck>().lathe, static_cast<Analysis>(id - analysis_ids.begin()),
                     {.corrected = true});
}

}  // namespace rotordeck::spindle
