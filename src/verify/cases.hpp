// A case: a deck, and the figures that it must give (docs/verification.md).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "program/program.hpp"

namespace rotordeck::verify {

enum class Origin { published, historical, corrected };

// One row of a case's tables, with what was computed.
struct ExpectedFigure {
  Origin origin = Origin::published;
  std::string pointer{};
  std::string expected{};  // as written in the case
  double tolerance = 0;
  std::string status{};  // match, misread, erratum or open
  std::string source{};
  std::string note{};
  std::optional<double> computed{};
  std::string computed_text{};  // also set for a figure that is no number
  bool holds = false;

  // Errata and unexplained figures are reported, but cannot fail.
  bool checked() const { return status == "match" || status == "misread"; }
  Mode mode() const { return origin == Origin::corrected ? Mode::corrected : Mode::historical; }
};

struct Case {
  std::string name;     // "FAMILY/CASE"
  std::string group{};  // under which it is counted: its folder in testdecks/, or else its family
  std::string title{};
  const Program* program = nullptr;
  std::string deck{};
  std::vector<std::string> arguments{};
  std::vector<std::string> corrected_arguments{};  // follow `arguments`, in corrected mode only
  std::vector<ExpectedFigure> figures{};
  std::vector<std::string> failures{};  // runs that gave no results

  std::vector<std::string> arguments_in(Mode mode) const;
};

// What the case.json in `folder` says, without the figures. Throws DeckError.
Case describe_case(const std::string& folder);

// Every case at or below `folder`, by name. Its tables lie beside its case.json or, for a case under
// testdecks/, in the same place under reference_outputs/. Throws DeckError.
std::vector<Case> load_cases(const std::string& folder);

// The testdecks folder that came with this program. Throws NoResult.
std::string shipped_cases();

}  // namespace rotordeck::verify
