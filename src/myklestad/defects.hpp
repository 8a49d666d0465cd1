// Which defects of the original touch a run, judged against the exact modes of the same masses.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "myklestad/analysis.hpp"
#include "program/program.hpp"

namespace rotordeck::myklestad {

std::span<const NoticeEntry> notice_catalogue();

// For a historical analysis.
std::vector<Notice> find_defects(const Analysis& analysis);

// Why the model has fewer critical speeds than the deck asks for; empty if it has enough.
std::string shortage(const Analysis& analysis);

// Empty if a critical speed was found, or none was asked for.
std::string why_no_speeds(const Analysis& analysis);

}  // namespace rotordeck::myklestad
