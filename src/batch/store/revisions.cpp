#include "batch/store/revisions.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace rotordeck::batch {
namespace {

struct Correction {
  std::string_view program;
  std::optional<Mode> mode{};  // nothing: both
  std::string_view what;

  bool touches(std::string_view id, Mode run_in) const {
    return id == program && mode.value_or(run_in) == run_in;
  }
};

// Add a line at the end when a release changes figures, verdicts or dangers that an earlier one stored.
// Records hold their number, so no line is ever removed.
constexpr std::array all_corrections = {
    Correction{.program = "grd",
               .mode = Mode::corrected,
               .what = "the figures of grd in corrected mode have been put right"},
    Correction{.program = "grs",
               .mode = Mode::corrected,
               .what = "the figures of grs in corrected mode have been put right"},
    Correction{.program = "whirl",
               .mode = Mode::corrected,
               .what = "the figures of whirl in corrected mode have been put right"},
    Correction{.program = "rotor", .what = "the verdicts and dangers of rotor have been put right"},
};

}  // namespace

std::uint32_t revision_of(std::string_view program, Mode mode) {
  return std::count_if(all_corrections.begin(), all_corrections.end(),
                       [&](const Correction& correction) { return correction.touches(program, mode); });
}

std::string corrections_since(const Record& record, Mode mode) {
  std::string text;
  std::uint32_t revision = 0;
  for (const Correction& correction : all_corrections) {
    if (correction.touches(record.program, mode) && ++revision > record.revision) {
      text.append(text.empty() ? "" : "; ").append(correction.what);
    }
  }
  return text;
}

}  // namespace rotordeck::batch
