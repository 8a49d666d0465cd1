// The forms in which the results of natfrq and whirl are reported.
#pragma once

#include <vector>

#include "report/plot.hpp"
#include "report/printer.hpp"
#include "report/table.hpp"
#include "tension/natfrq.hpp"
#include "tension/whirl.hpp"

namespace rotordeck::tension {

void print_listing(const Frequencies& frequencies, report::Printer& printer);
void print_listing(const WhirlResults& results, report::Printer& printer);

std::vector<report::Table> make_tables(const Frequencies& frequencies);
std::vector<report::Table> make_tables(const WhirlResults& results);

std::vector<report::Figure> make_figures(const Frequencies& frequencies);
std::vector<report::Figure> make_figures(const WhirlResults& results);

}  // namespace rotordeck::tension
