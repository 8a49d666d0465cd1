// Every form in which the results of GRD, GMS and GRS are handed over.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "geared/analysis.hpp"
#include "program/program.hpp"

namespace rotordeck::geared {

std::span<const NoticeEntry> notice_catalogue();
// The originals' defects that touch the deck, or the cautions of corrected mode.
std::vector<Notice> notices_of(const Results& results, bool corrected);
std::vector<report::Table> tables_of(const Results& results);
// docs/geared-method.md lists the keys. Throws NoResult if the JSON would be too large to hold.
Json json_of(const Results& results);
std::vector<report::Figure> figures_of(const Results& results);
void print_listing(report::Printer& printer, const Results& results);
std::vector<Headline> headlines_of(const Results& results);
// Empty unless corrected mode finds that the teeth separate, or that the Floquet test fails.
std::string danger_of(const Results& results);
std::vector<std::string> verdict(const Results& historical, const Results& corrected);

// ---- Shared by the files of this folder

std::vector<Notice> cautions_of(const Vibration& vibration);
// The entries that the listing shows: the original's, then the few others with the largest response.
std::vector<std::size_t> listed_frequencies(const Vibration& vibration);

// The columns of a run-up's tables, which are also the keys of its JSON.
struct AmplitudeColumn {
  const char* name;
  const char* unit;
  std::optional<double> (*of)(const Amplitudes&);
};
std::span<const AmplitudeColumn> amplitude_columns();

// The few tables that the page opens with, and that follow the listing in corrected mode.
std::vector<report::Table> leading_tables(const Vibration& vibration);
// A row for each speed and frequency.
report::Table run_up_table(const Vibration& vibration, const RunUp& run_up);
// The entries that a run-up reports: the original's, and the added ones that are not negligible.
std::vector<std::size_t> run_up_frequencies(const FrequencyList& list, const RunUp& run_up);
// An entry's frequency when line 1 turns at `rpm`.
double omega_at(const Vibration& vibration, std::size_t frequency, double rpm);
// "line 1, station 7 (disk 1)"
std::string observed_place(const Vibration& vibration);
std::string in_words(const Truncation& truncation);
// The lines one below another, shifted so that the gears of each mesh face each other.
report::Figure draw_train(const Train& train, const Topology& topology);

}  // namespace rotordeck::geared
