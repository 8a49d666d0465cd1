// The forms in which an analysis is reported.
#pragma once

#include "formats/units.hpp"
#include "myklestad/analysis.hpp"
#include "program/program.hpp"

namespace rotordeck::myklestad {

std::span<const NoticeEntry> notice_catalogue();
// The defects of the original that touch a run, judged against the exact modes of the same masses.
std::vector<Notice> notices_of(const Analysis& analysis);
std::vector<report::Table> tables_of(const Analysis& analysis);
Json json_of(const Analysis& analysis);
std::vector<report::Figure> figures_of(const Analysis& analysis);
// The original's screens, one after another.
void print_listing(const Analysis& analysis, report::Printer& printer);
std::vector<Headline> headlines_of(const Analysis& analysis);
// Empty if a critical speed was found, or none was asked for.
std::string failure_of(const Analysis& analysis);
// The conclusions of `audit`.
std::vector<std::string> verdict(const Analysis& historical, const Analysis& corrected);

// ---- Shared among the reports.

// Why the model has fewer critical speeds than the deck asks for; empty if it has enough.
std::string why_too_few_speeds(const Analysis& analysis);

// By way of cycles per second, as the original has it. units::rpm may differ in the last bit.
inline double rpm(double omega) {
  return 60 * units::hertz(omega);
}

}  // namespace rotordeck::myklestad
