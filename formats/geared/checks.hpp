// What must hold between the fields of a deck, in both modes.
#pragma once

#include "formats/deck/layout_format.hpp"
#include "formats/geared/answers.hpp"

namespace rotordeck::geared {

void check_answers(const Answers& answers, formats::Faults& faults);
void check_unit1(const Train& train, formats::Faults& faults);
void check_unit3(const Train& train, formats::Faults& faults);

// Warn of values that are legal but absurd, in a deck that has passed its check.
void screen_answers(const Answers& answers, formats::Faults& faults);
void screen_unit1(const Train& train, formats::Faults& faults);
void screen_unit3(const Train& train, formats::Faults& faults);

}  // namespace rotordeck::geared
