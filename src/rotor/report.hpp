// The forms in which results are given. The JSON is in SI units; all else is in those of the deck.
#pragma once

#include <string>
#include <vector>

#include "program/program.hpp"
#include "rotor/analysis.hpp"

namespace rotordeck::rotor {

Json results_json(const Results& results);

std::vector<report::Table> model_tables(const Results& results);
std::vector<report::Table> result_tables(const Results& results);

void print_listing(const Results& results, report::Printer& printer);
std::vector<report::Figure> figures(const Results& results);
std::vector<Headline> headlines(const Results& results);

std::vector<Notice> notices(const Results& results);
std::span<const NoticeEntry> notice_catalogue();

// Its own name, or else its place in the model: "bearings[1]", "seals[0]".
std::string support_name(const Rotor& rotor, std::size_t index);

// In (-180, 180].
double phase_deg(Complex amplitude);

}  // namespace rotordeck::rotor
