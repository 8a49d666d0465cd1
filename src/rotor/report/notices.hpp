// The notices about the rotor and its modes, which any analysis may give.
#pragma once

#include <span>
#include <vector>

#include "program/program.hpp"
#include "rotor/analyses/analysis.hpp"

namespace rotordeck::rotor {

std::span<const NoticeEntry> shared_notices();

// `used` is in the speeds of the table's own shaft.
void note_if_uncovered(const std::string& name, int node, const std::vector<double>& table, Range used,
                       std::vector<Notice>& found);
void note_uncovered_tables(const Run& run, std::vector<Notice>& found);
// What all the analyses have met between them.
Instability instability_of(const Run& run);
void note_instability(const Instability& met, std::vector<Notice>& found);
// Empty if the rotor is stable.
std::string danger_of(const Instability& met);
void note_fewer_modes(std::vector<Notice>& found);
void note_if_capped(const System& system, double max_log_dec, std::vector<Notice>& found);

}  // namespace rotordeck::rotor
