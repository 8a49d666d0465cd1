// One run of a deck, from the search to the analysis of the design that is reported.
#pragma once

#include <optional>
#include <vector>

#include "program/request.hpp"
#include "shaft1/analysis.hpp"
#include "shaft1/loading.hpp"
#include "shaft1/optimum.hpp"
#include "shaft1/pattern_search.hpp"

namespace rotordeck::shaft1 {

// Where the reported diameters come from.
enum class Origin {
  given,
  searched,    // the mode's search, or the deck if it leaves nothing free
  no_feasible  // the same, but they break a limit
};

struct Study {
  Deck deck;
  Shaft shaft;
  Mode mode = Mode::historical;
  std::vector<Row> loading{};  // at the diameters of the cards
  Origin origin = Origin::given;
  std::vector<double> free_diameters{};
  Analysis analysis{};  // by the mode's own method

  // Historical mode only.
  LostLoad lost{};
  std::optional<PatternSearch> search{};
  std::optional<Analysis> reanalysis{};  // of the same design, by corrected mode

  // Corrected mode only.
  std::vector<Conflict> conflicts{};

  const Analysis& exact() const { return reanalysis ? *reanalysis : analysis; }
};

// Analyses the `given` free diameters, or else searches for the lightest.
Study study(const Deck& deck, Mode mode, const std::optional<std::vector<double>>& given = std::nullopt);

}  // namespace rotordeck::shaft1
