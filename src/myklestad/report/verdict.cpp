#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "myklestad/report/report.hpp"

namespace rotordeck::myklestad {

std::vector<Headline> headlines_of(const Analysis& analysis) {
  constexpr int most_speeds = 6;
  std::vector<Headline> headlines{
      {"mode_count", "Critical speeds found", static_cast<double>(analysis.speeds.size())}};
  for (int i = 0; i < std::min(analysis.deck.count, most_speeds); ++i) {
    headlines.push_back({fmt::format("rpm_{}", i + 1), fmt::format("Critical speed {}", i + 1), {}, "rpm"});
    if (i < std::ssize(analysis.speeds)) headlines.back().value = rpm(analysis.speeds[i].omega);
  }
  return headlines;
}

std::vector<std::string> verdict(const Analysis& historical, const Analysis& corrected) {
  constexpr double agreement = 1e-3;  // lets the original's rounded g pass
  const auto& reported = historical.speeds;
  const auto& exact = corrected.speeds;
  if (exact.empty()) return {"There is no critical speed to compare."};
  if (reported.empty()) {
    return {fmt::format("The original finds no critical speed. The lowest is {} rpm.",
                        report::readable(rpm(exact.front().omega)))};
  }
  for (std::size_t i = 0; i < std::min(exact.size(), reported.size()); ++i) {
    if (std::abs(reported[i].omega / exact[i].omega - 1) > agreement) {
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

}  // namespace rotordeck::myklestad
