#include "myklestad/family.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/errors.hpp"
#include "myklestad/report/report.hpp"

namespace rotordeck::myklestad {
namespace {

constexpr double most_shape_entries = 5e6;  // bounds the memory that the mode shapes and their reports take

class CriticalSpeeds final : public Solution {
 public:
  CriticalSpeeds(const Deck& deck, Mode mode) : analysis_(analyse(deck, mode)) {
    notices = notices_of(analysis_);
    failure = failure_of(analysis_);
  }

  void print(report::Printer& printer) const override { print_listing(analysis_, printer); }
  std::vector<report::Table> tables() const override { return tables_of(analysis_); }
  std::vector<report::Figure> figures() const override { return figures_of(analysis_); }
  Json results() const override { return json_of(analysis_); }
  std::vector<Headline> headlines() const override { return headlines_of(analysis_); }

  const Analysis& analysis() const { return analysis_; }

 private:
  Analysis analysis_;
};

void validate(const formats::Document& document, const Request&) {
  const auto& deck = document.as<Deck>();
  const auto stations = static_cast<double>(deck.stations.size());
  if (stations * std::min<double>(deck.count, stations) > most_shape_entries) {
    throw FieldError("count", fmt::format("stations times critical speeds may not exceed 5,000,000; with {} "
                                          "stations ask for at most {}",
                                          stations, std::floor(most_shape_entries / stations)));
  }
}

std::unique_ptr<Solution> solve(const formats::Document& document, const Request& request) {
  try {
    return std::make_unique<CriticalSpeeds>(document.as<Deck>(), request.mode);
  } catch (const NumericalError& error) {
    throw NumericalError(std::string(error.what()) + "; check the units of the stiffnesses and masses");
  }
}

std::vector<std::string> audit_verdict(const Audit& audit) {
  if (audit.historical == nullptr || audit.corrected == nullptr) return {};
  return verdict(dynamic_cast<const CriticalSpeeds&>(*audit.historical).analysis(),
                 dynamic_cast<const CriticalSpeeds&>(*audit.corrected).analysis());
}

}  // namespace

Family family() {
  return {
      .id = "myklestad",
      .publication =
          "Paran and Si, A Computer Program to Determine the Lateral Critical Speeds of Flexible Rotors",
      .programs = {{.id = "myklestad",
                    .summary = "critical speeds and mode shapes of a stepped shaft with discs, on springs",
                    .format = &deck_format(),
                    .solve = solve,
                    .validate = validate,
                    .verdict = audit_verdict}},
      .notices = notice_catalogue()};
}

}  // namespace rotordeck::myklestad
