// The figures of a solution that go into the summary.
#pragma once

#include <string>
#include <vector>

#include "batch/store/record.hpp"
#include "batch/study/study.hpp"

namespace rotordeck::batch {

// Adds the headlines and the chosen results to the record. A `*` for an index stands for every element, and
// a list or an object for all that it holds. Throws UsageError if that is too much for a table.
void gather_quantities(const Solution& solution, const Recipe& recipe, Record& record);

}  // namespace rotordeck::batch
