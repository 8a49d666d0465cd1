#include "shaft1/family.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "shaft1/defects.hpp"
#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

class ShaftSolution final : public Solution {
 public:
  explicit ShaftSolution(Study run) : run_(std::move(run)) {
    notices = notices_of(run_);
    failure = failure_of(run_);
    if (failure.empty()) danger = danger_of(run_);
  }

  void print(report::Printer& printer) const override { print_listing(run_, printer); }
  Json results() const override { return json_of(run_); }
  std::vector<Headline> headlines() const override { return headlines_of(run_); }
  std::vector<report::Table> tables() const override { return tables_of(run_); }
  std::vector<report::Figure> figures() const override { return figures_of(run_); }

  const Study& run() const { return run_; }

 private:
  Study run_;
};

std::optional<std::vector<double>> given_diameters(const Request& request) {
  return request.has("diameters") ? std::optional(request.numbers("diameters")) : std::nullopt;
}

void check_given(const Shaft& shaft, const std::vector<double>& given) {
  if (given.size() != shaft.free_sections.size()) {
    std::vector<double> starts;
    starts.reserve(shaft.free_sections.size());
    for (const std::size_t section : shaft.free_sections) starts.push_back(shaft.sections[section].from);
    throw UsageError(starts.empty()
                         ? "--diameters has nothing to set: every section of this deck is fixed or linked"
                         : fmt::format("--diameters needs {}, not {}: one for each free section, from {}",
                                       starts.size(), given.size(), places(starts)));
  }
  for (const double diameter : given) {
    if (diameter < shortest || diameter > longest) {
      throw UsageError(
          fmt::format("--diameters must be from {} to {:g} in, not {}", shortest, longest, diameter));
    }
  }
}

// With every form of output asked for, a row takes about 7 kB.
void check_report_size(const Shaft& shaft) {
  constexpr std::size_t most_rows = 120'000;
  if (shaft.rows.size() <= most_rows) return;
  throw FieldError("span", fmt::format("the cards make {} rows along this shaft; a report can hold {}",
                                       shaft.rows.size(), most_rows));
}

// The original's search analyses the whole shaft for each free diameter. Corrected mode's takes seconds
// for each thousand of them.
void check_search_size(const Shaft& shaft, Mode mode) {
  constexpr std::size_t most_rows_per_pass = 50'000'000;
  constexpr std::size_t most_free_corrected = 10'000;
  const std::size_t free = shaft.free_sections.size();
  const std::size_t rows = shaft.rows.size() + shaft.least_steps.size();
  const std::size_t most_free = mode == Mode::historical ? most_rows_per_pass / rows : most_free_corrected;
  if (free <= most_free) return;
  throw FieldError("diameters",
                   fmt::format("{} free diameters are too many to search: with {} rows, {} mode takes {}. "
                               "Link or fix some sections, or analyse one design with --diameters",
                               free, rows, to_string(mode), most_free));
}

void validate(const formats::Document& document, const Request& request) {
  const Deck& deck = document.as<Deck>();
  const Shaft shaft = make_shaft(deck);
  const auto given = given_diameters(request);
  check_report_size(shaft);
  if (!request.corrected()) check_original_can_run(deck, shaft, !given);
  given ? check_given(shaft, *given) : check_search_size(shaft, request.mode);
}

std::unique_ptr<Solution> solve(const formats::Document& document, const Request& request) {
  return std::make_unique<ShaftSolution>(study(document.as<Deck>(), request.mode, given_diameters(request)));
}

std::vector<std::string> audit_verdict(const Audit& audit) {
  const auto run_of = [](const Solution* solution) {
    return solution != nullptr ? &static_cast<const ShaftSolution*>(solution)->run() : nullptr;
  };
  return verdict(run_of(audit.historical), run_of(audit.corrected));
}

}  // namespace

Family family() {
  const Program shaft1{.id = "shaft1",
                       .summary = "least-weight stepped shaft on two bearings",
                       .format = &deck_format(),
                       .options = {{"diameters", "A,B,...",
                                    "analyse these free diameters, from left to right, and skip the search"}},
                       .solve = solve,
                       .validate = validate,
                       .verdict = audit_verdict};
  return {.id = "shaft1",
          .publication = "Popa (1978), Design Optimization of a Shaft on Two Bearings",
          .programs = {shaft1},
          .notices = notice_catalogue()};
}

}  // namespace rotordeck::shaft1
