// What `verify` prints. Each kind of evidence is counted apart, since they are not equally strong.
#pragma once

#include <string>
#include <vector>

#include "verify/cases.hpp"

namespace rotordeck::verify {

// Figures that are off are shown at any detail.
enum class Detail { faults, published, all };

bool all_hold(const std::vector<Case>& cases);
std::string summary_text(const std::vector<Case>& cases, Detail detail);
std::string summary_page(const std::vector<Case>& cases, Detail detail);

}  // namespace rotordeck::verify
