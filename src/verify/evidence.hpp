// How strong the evidence of a figure is. The kinds are counted apart (docs/verification.md).
#pragma once

#include <cstddef>
#include <string_view>

#include "verify/cases.hpp"

namespace rotordeck::verify {

enum class Evidence { as_printed, round_off, repaired, second_hand, erratum, unexplained, recomputed, off };
inline constexpr std::size_t kinds_of_evidence = 8;

// The power of ten of the last digit: -2 for "27.03", -7 for "9.4723e-3".
int last_digit_place(std::string_view printed);

bool agrees_to_last_digit(std::string_view printed, double computed);

// Also sets whether the figure holds.
void set_computed(ExpectedFigure& figure, double computed);

// A program without an original has no publication of its own, so what is published for it is second-hand.
Evidence evidence_of(const ExpectedFigure& figure, const Program& program);

}  // namespace rotordeck::verify
