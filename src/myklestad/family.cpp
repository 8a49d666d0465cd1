#include "myklestad/family.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/errors.hpp"
#include "myklestad/defects.hpp"
#include "myklestad/reports.hpp"

namespace rotordeck::myklestad {
namespace {

constexpr double most_shape_entries = 5e6;

class CriticalSpeeds final : public Solution {
 public:
  CriticalSpeeds(const Deck& deck, Mode mode) : analysis_(analyse(deck, mode)) {
    if (mode == Mode::historical) notices = find_defects(analysis_);
    failure = why_no_speeds(analysis_);
  }

  const std::vector<CriticalSpeed>& speeds() const { return analysis_.speeds; }

  void print(report::Printer& printer) const override { print_listing(analysis_, printer); }
  std::vector<report::Table> tables() const override { return make_tables(analysis_); }
  std::vector<report::Figure> figures() const override { return make_figures(analysis_); }

  Json results() const override {
    Json sections = Json::array();
    for (const auto& section : analysis_.model.sections) {
      sections.push_back(
          {{"length", section.length}, {"diameter", section.diameter}, {"ei", section.rigidity}});
    }
    Json stations = Json::array();
    for (const auto& station : analysis_.model.stations) {
      stations.push_back({{"position", station.position}, {"mass", station.mass}});
    }
    Json modes = Json::array();
    for (const auto& [omega, shape] : speeds()) {
      modes.push_back(
          {{"omega", omega}, {"cps", cycles_per_second(omega)}, {"rpm", rpm(omega)}, {"shape", shape}});
    }
    return {{"sections", std::move(sections)},
            {"stations", std::move(stations)},
            {"rigid_body_modes", rigid_body_modes(analysis_.model)},
            {"mode_count", speeds().size()},
            {"modes", std::move(modes)}};
  }

  std::vector<Headline> headlines() const override {
    std::vector<Headline> headlines{
        {"mode_count", "Critical speeds found", static_cast<double>(speeds().size())}};
    for (int i = 0; i < std::min(analysis_.deck.count, 6); ++i) {
      headlines.push_back({fmt::format("rpm_{}", i + 1), fmt::format("Critical speed {}", i + 1), {}, "rpm"});
      if (i < std::ssize(speeds())) headlines.back().value = rpm(speeds()[i].omega);
    }
    return headlines;
  }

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
    throw FieldError("modulus",
                     std::string(error.what()) + "; check the units of the stiffnesses and masses");
  }
}

std::vector<std::string> verdict(const Audit& audit) {
  if (audit.historical == nullptr || audit.corrected == nullptr) return {};
  const auto& reported = dynamic_cast<const CriticalSpeeds&>(*audit.historical).speeds();
  const auto& exact = dynamic_cast<const CriticalSpeeds&>(*audit.corrected).speeds();
  if (exact.empty()) return {"There is no critical speed to compare."};
  if (reported.empty()) {
    return {fmt::format("The original finds no critical speed. The lowest is {} rpm.",
                        report::readable(rpm(exact.front().omega)))};
  }
  for (std::size_t i = 0; i < std::min(exact.size(), reported.size()); ++i) {
    if (std::abs(reported[i].omega / exact[i].omega - 1) > 1e-3) {
      return {fmt::format(
          "Do not rely on the original's list: it gives critical speed {} as {} rpm, and the right "
          "figure is {} rpm.",
          i + 1, report::readable(rpm(reported[i].omega)), report::readable(rpm(exact[i].omega)))};
    }
  }
  if (reported.size() != exact.size()) {
    return {fmt::format("The original lists {} critical speeds; the right list has {}.", reported.size(),
                        exact.size())};
  }
  return {"The original's critical speeds are complete, in order and right to 0.1 %."};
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
                    .verdict = verdict}},
      .notices = notice_catalogue()};
}

}  // namespace rotordeck::myklestad
