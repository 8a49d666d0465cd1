// Each bearing by itself, solved afresh at each speed.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/analysis.hpp"
#include "rotor/bearings/film.hpp"

namespace rotordeck::rotor {

struct BearingAtSpeed {
  Coefficients coefficients{};  // with the typed part
  std::optional<Coefficients> pedestal{};
  std::optional<BearingLoad> load{};  // of a film or rolling bearing
  std::optional<bearings::OperatingPoint> film{};
};

struct PerformanceAtSpeed {
  double speed = 0;
  std::vector<BearingAtSpeed> bearings{};  // without the seals
};

struct PerformanceRequest {
  std::vector<double> speeds{};
};

struct PerformanceAnalysis final : AnalysisOf<PerformanceRequest, std::vector<PerformanceAtSpeed>> {
  PerformanceAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.speeds; }
  bool reads_films() const override { return false; }
};

}  // namespace rotordeck::rotor
