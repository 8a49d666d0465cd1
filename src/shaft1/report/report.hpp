// The forms in which a study is reported.
#pragma once

#include "program/program.hpp"
#include "shaft1/study.hpp"

namespace rotordeck::shaft1 {

std::span<const NoticeEntry> notice_catalogue();
std::vector<Notice> notices_of(const Study& run);
std::vector<report::Table> tables_of(const Study& run);
Json json_of(const Study& run);
// The drawing, then loads, moment, deflection and stress along the shaft.
std::vector<report::Figure> figures_of(const Study& run);
// The original's report, in its columns.
void print_listing(const Study& run, report::Printer& printer);
std::vector<Headline> headlines_of(const Study& run);
// Why a study has no feasible design, and why its design is unsafe. Each is empty if there is no cause.
std::string failure_of(const Study& run);
std::string danger_of(const Study& run);
// The conclusions of `audit`. Either study is null if its mode refused the deck.
std::vector<std::string> verdict(const Study* historical, const Study* corrected);

// ---- Shared among the reports.

report::Table section_table(const Study& run);
report::Table reaction_table(const Study& run);
report::Table loading_table(const Study& run);
report::Table station_table(const Study& run);
// The reported design to scale, with its dimensions: the successor of the original's plot.
report::Figure draw_shaft(const Study& run);

// "a flywheel of 33.2 in from x = 18.5 to 19.75 (2.812 in on its card)", for each section that the search has
// left without the proportions of a shaft. Empty if there is none.
std::string odd_sections_of(const Study& run);

std::string margin_name(const Shaft& shaft, std::size_t margin);  // "slope at A", "step at x = 16.875"
std::string_view margin_unit(std::size_t margin);
std::string places(const std::vector<double>& x);  // "x = 3, 12.5 and 40"
std::string pounds(double weight);                 // "25,702 lb"

}  // namespace rotordeck::shaft1
