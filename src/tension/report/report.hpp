// The forms in which the results of natfrq and whirl are reported.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/units.hpp"
#include "program/program.hpp"
#include "tension/natfrq.hpp"
#include "tension/reanalysis.hpp"
#include "tension/whirl.hpp"

namespace rotordeck::tension {

using units::rpm;

// A historical root this close to the exact one, relatively, counts as right.
inline constexpr double root_accuracy = 1e-6;

// Which defects of the originals touch a historical run, judged against the exact roots.
std::span<const NoticeEntry> notice_catalogue();
std::vector<Notice> notices_of(const Frequencies& frequencies);
std::vector<Notice> notices_of(const WhirlDeck& deck, const WhirlResults& results, const Reanalysis& exact);

// Empty unless the shaft buckles unseen, or a maximum is unsafely low.
std::string danger_of(const Frequencies& frequencies);
std::string danger_of(const WhirlResults& results, const Reanalysis& exact);

std::vector<report::Table> tables_of(const Frequencies& frequencies);
std::vector<report::Table> tables_of(const WhirlResults& results);

Json json_of(const Frequencies& frequencies);
Json json_of(const WhirlResults& results);

std::vector<report::Figure> figures_of(const Frequencies& frequencies);
std::vector<report::Figure> figures_of(const WhirlResults& results);

void print_listing(const Frequencies& frequencies, report::Printer& printer);
void print_listing(const WhirlResults& results, report::Printer& printer);

std::vector<Headline> headlines_of(const Frequencies& frequencies);
std::vector<Headline> headlines_of(const WhirlResults& results);

// What `audit` concludes. A run is null if its mode refused the deck.
std::vector<std::string> verdict(const Frequencies* historical, const Frequencies* corrected);
std::vector<std::string> verdict(const WhirlResults* historical, const WhirlResults* corrected);

// "in set 1 at 75.92 rpm and alpha = 0, the greatest bending stress is 11,354 where it should be 89,591"
std::string describe(const Discrepancy& found);

// One response, as both the tables and the JSON state it: a single row, and a row for each station.
report::Table maxima_table(const Response& response);
report::Table station_table(const Response& response);

}  // namespace rotordeck::tension
