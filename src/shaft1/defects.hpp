// The original's defects: which decks it could not run, and which defects touch a run.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "program/program.hpp"
#include "shaft1/study.hpp"

namespace rotordeck::shaft1 {

std::span<const NoticeEntry> notice_catalogue();

// The first free section that comes anywhere after a linked one.
std::optional<std::size_t> free_after_linked(const Shaft& shaft);

// Throws FieldError, naming the defect, for a deck on which the original gave no meaningful result.
void refuse_if_original_failed(const Deck& deck, const Shaft& shaft, bool searching);

std::vector<Notice> notices_for(const Study& run);

}  // namespace rotordeck::shaft1
