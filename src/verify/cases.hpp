// A case: a deck, and the figures that it must give (docs/verification.md).
#pragma once

#include <string>
#include <vector>

#include "program/program.hpp"

namespace rotordeck::verify {

enum class Origin { published, historical, corrected };

struct ExpectedFigure : CheckedFigure {
  Origin origin = Origin::published;

  // Errata and unexplained figures are reported, but cannot fail.
  bool checked() const { return status == "match" || status == "misread"; }
  Mode mode() const { return origin == Origin::corrected ? Mode::corrected : Mode::historical; }
};

struct Case {
  std::string name;  // "FAMILY/CASE"
  std::string title{};
  const Program* program = nullptr;
  std::string deck{};
  std::vector<std::string> arguments{};
  std::vector<std::string> corrected_arguments{};  // follow `arguments`, in corrected mode only
  std::vector<ExpectedFigure> figures{};
  std::vector<std::string> failures{};  // runs that gave no results

  std::vector<std::string> arguments_in(Mode mode) const;
};

// Every case at or below `folder`, by name. Its tables lie beside its case.json or, for a case under
// testdecks/, in the same place under reference_outputs/. Throws DeckError.
std::vector<Case> load_cases(const std::string& folder);

// The testdecks folder that came with this program. Throws NoResult.
std::string shipped_cases();

}  // namespace rotordeck::verify
