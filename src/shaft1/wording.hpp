// Findings in an engineer's words, for notices, failures and the audit.
#pragma once

#include <string>
#include <vector>

#include "shaft1/study.hpp"

namespace rotordeck::shaft1 {

// "stress", "slope at A", "step at x = 16.875"
std::string margin_name(const Shaft& shaft, std::size_t margin);
std::string_view margin_unit(std::size_t margin);
// What a design sets against the limit of a margin.
double margin_figure(const Shaft& shaft, const Analysis& analysis, std::size_t margin);

// "a, b and c"; a long list is cut short.
std::string listed(const std::vector<std::string>& items);
// "x = 3, 12.5 and 40"
std::string places(const std::vector<double>& x);
// "25,702 lb"
std::string pounds(double weight);

// "stress 10,144 psi (limit 8,000) and deflection ...", or nothing for a feasible design.
std::string broken_limits(const Shaft& shaft, const Analysis& analysis);

// Why a study has no feasible design, or nothing if it has one or was not asked for one.
std::string failure_of(const Study& run);

// The conclusions of `audit`. Either study is null if its mode refused the deck.
std::vector<std::string> verdict_on(const Study* historical, const Study* corrected);

}  // namespace rotordeck::shaft1
