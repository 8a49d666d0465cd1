// What `verify` prints. Each kind of evidence is counted apart, since they are not equally strong.
#pragma once

#include <string>
#include <vector>

#include "verify/cases.hpp"
#include "verify/reproduce/exhibit.hpp"

namespace rotordeck::verify {

// Each level adds to the one before. Figures that are off are shown at any of them.
enum class Detail { counts, line_per_table, published, all };

// The tables of a publication all of whose cases were rerun.
struct PublishedTables {
  std::string family;
  std::string name;  // "Reddy"
  std::string citation;
  std::vector<Exhibit> tables{};
};

// Only those that hold figures of a case.
PublishedTables published_tables_of(const Statement& publication);

struct Verification {
  std::vector<Case> cases{};
  std::vector<PublishedTables> publications{};

  bool holds() const;
};

std::string summary_text(const Verification& verification, Detail detail);
std::string summary_page(const Verification& verification, Detail detail);

}  // namespace rotordeck::verify
