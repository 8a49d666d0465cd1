// The notices about the rotor and its modes, which any analysis may give.
#pragma once

#include <span>
#include <vector>

#include "program/program.hpp"
#include "rotor/analyses/analysis.hpp"

namespace rotordeck::rotor {

// Speeds that differ by less than this share count as equal: cards give only so many digits.
inline constexpr double speed_rounding = 1e-6;

std::span<const NoticeEntry> shared_notices();

void note_uncovered_tables(const Run& run, std::vector<Notice>& found);
void note_divergence(std::vector<Notice>& found);
void note_fewer_modes(std::vector<Notice>& found);
void note_if_capped(const System& system, double max_log_dec, std::vector<Notice>& found);

}  // namespace rotordeck::rotor
