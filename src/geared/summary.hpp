// The results in brief: headline figures, tables, and the conclusions of an audit.
#pragma once

#include <string>
#include <vector>

#include "geared/analysis.hpp"
#include "program/program.hpp"

namespace rotordeck::geared {

std::vector<Headline> gms_headlines(const std::vector<MeshStiffness>& meshes);
std::vector<Headline> grs_headlines(const Vibration& vibration);

// The few tables that the page opens with, and that follow the listing in corrected mode.
std::vector<report::Table> leading_tables(const Vibration& vibration);
// A row for each speed and frequency.
report::Table run_up_table(const Vibration& vibration, const RunUp& run_up);
// Every line's own states.
report::Table state_table(const Vibration& vibration);
std::vector<report::Table> gms_tables(const std::vector<MeshStiffness>& meshes);

std::vector<std::string> compare_modes(const Vibration& historical, const Vibration& corrected);
std::string compare_modes(const std::vector<MeshStiffness>& historical,
                          const std::vector<MeshStiffness>& corrected);

// The entries that a run-up reports: the original's, and those of the rest that come to something.
std::vector<std::size_t> run_up_frequencies(const FrequencyList& list, const RunUp& run_up);
// An entry's frequency when line 1 turns at `rpm`.
double omega_at(const Vibration& vibration, std::size_t frequency, double rpm);
// "line 1, station 7"
std::string observed_place(const Vibration& vibration);

}  // namespace rotordeck::geared
