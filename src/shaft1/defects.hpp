// The original's rounded constants, and the decks that it could not run.
#pragma once

#include "shaft1/shaft.hpp"

namespace rotordeck::shaft1 {

inline constexpr Constants historical_constants{.pi = 3.1415926, .gravity = 385.92};

// The first free section that comes anywhere after a linked one.
std::optional<std::size_t> free_after_linked(const Shaft& shaft);

// Where two sections of unlike cards are fixed at one size, so that the original took them for linked.
std::vector<double> equal_fixed_neighbours(const Shaft& shaft);

// Throws FieldError, naming the defect, for a deck on which the original gave no meaningful result.
void check_original_can_run(const Deck& deck, const Shaft& shaft, bool searching);

}  // namespace rotordeck::shaft1
