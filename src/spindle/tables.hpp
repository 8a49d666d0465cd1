// The results as headlines and tables, from which the listing, the page and the CSV files are made.
#pragma once

#include <string>
#include <vector>

#include "program/program.hpp"
#include "spindle/forced_response.hpp"
#include "spindle/free_vibration.hpp"
#include "spindle/optimum.hpp"
#include "spindle/units.hpp"

namespace rotordeck::spindle {

// "deflection of joint 3"
std::string describe_freedom(int freedom);

std::string describe(Support::Role role);

std::vector<Headline> headlines_of(const FreeVibration& result, const Units& units);
std::vector<Headline> headlines_of(const ForcedResponse& result, const Units& units);
std::vector<Headline> headlines_of(const Optimum& result, const Units& units);

struct Report {
  std::string title;
  std::vector<report::Table> printed;
  std::vector<report::Table> unprinted{};  // too long for the listing
};

Report report_of(const FreeVibration& result, const Units& units);
Report report_of(const ForcedResponse& result, const Units& units);
Report report_of(const Optimum& result, const Units& units);

}  // namespace rotordeck::spindle
