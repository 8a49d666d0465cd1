// The forms in which an analysis is reported.
#pragma once

#include <numbers>
#include <vector>

#include "myklestad/analysis.hpp"
#include "report/printer.hpp"
#include "report/svg.hpp"
#include "report/table.hpp"

namespace rotordeck::myklestad {

inline double cycles_per_second(double omega) {
  return omega / (2 * std::numbers::pi);
}
inline double rpm(double omega) {
  return 60 * cycles_per_second(omega);
}

// The original's screens, one after another.
void print_listing(const Analysis& analysis, report::Printer& printer);

std::vector<report::Table> make_tables(const Analysis& analysis);
std::vector<report::Figure> make_figures(const Analysis& analysis);

}  // namespace rotordeck::myklestad
