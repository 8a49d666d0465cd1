// The defects of the five listings, and which of them touch a deck. Both modes give the same notices.
#pragma once

#include <span>
#include <vector>

#include "formats/spindle/deck.hpp"
#include "program/program.hpp"

namespace rotordeck::spindle {

std::span<const NoticeEntry> notice_catalogue();

std::vector<Notice> notices_for(const LatheDeck& deck, Analysis analysis);
std::vector<Notice> notices_for(const SearchDeck& deck);

}  // namespace rotordeck::spindle
