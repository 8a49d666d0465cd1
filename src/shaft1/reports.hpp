// The forms in which a study is reported.
#pragma once

#include <vector>

#include "program/program.hpp"
#include "shaft1/study.hpp"

namespace rotordeck::shaft1 {

// The original's report, in its columns.
void print_listing(const Study& run, report::Printer& printer);

Json results_of(const Study& run);
std::vector<Headline> headlines_of(const Study& run);
std::vector<report::Table> tables_of(const Study& run);

// The reported design to scale, with its dimensions: the successor of the original's plot.
report::Figure draw_shaft(const Study& run);
// The drawing, then loads, moment, deflection and stress along the shaft.
std::vector<report::Figure> figures_of(const Study& run);

}  // namespace rotordeck::shaft1
