// Which defects of the originals touch a historical run, judged against the exact roots.
#pragma once

#include <span>
#include <vector>

#include "program/program.hpp"
#include "tension/natfrq.hpp"
#include "tension/whirl.hpp"

namespace rotordeck::tension {

std::span<const NoticeEntry> notice_catalogue();

std::vector<Notice> find_defects(const Frequencies& frequencies);
std::vector<Notice> find_defects(const WhirlDeck& deck, const WhirlResults& results);

}  // namespace rotordeck::tension
