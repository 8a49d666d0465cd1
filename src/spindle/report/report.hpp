// The forms in which the results of the five spindle programs are reported.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/units.hpp"
#include "program/program.hpp"
#include "spindle/forced_response.hpp"
#include "spindle/free_vibration.hpp"
#include "spindle/optimum.hpp"

namespace rotordeck::spindle {

// Turns a figure from the deck's unit into the report's.
struct Conversion {
  units::Unit from{};
  units::Unit to = from;

  double operator()(double value) const { return value * (from.size / to.size); }
  std::string name() const { return std::string(to.name); }
};

// The units of a report: the deck's inches and pounds, or the SI of the thesis's tables.
struct Units {
  bool si = false;
  Conversion length = choose({"in", units::inch}, "m");
  Conversion force = choose({"lb", units::pound_force}, "N");
  Conversion impulse = choose({"lb s", units::pound_force}, "N s");
  Conversion stiffness = choose({"lb/in", units::pound_force / units::inch}, "N/m");
  Conversion damping = choose({"lb s/in", units::pound_force / units::inch}, "N s/m");
  Conversion modulus = choose({"psi", units::pound_force / (units::inch * units::inch)}, "Pa");

  Conversion choose(units::Unit deck, std::string_view si_name) const {
    return {.from = deck, .to = si ? units::Unit{si_name} : deck};
  }
  // Of a deflection or a slope.
  Conversion of_freedom(int freedom) const { return freedom % 2 == 0 ? length : Conversion{{"rad"}}; }
};

struct Tables {
  std::string title;
  std::vector<report::Table> printed;
  std::vector<report::Table> unprinted{};  // too long for the listing
};

// Both modes tell what the original's defects do to its own answer. Corrected mode adds the error of its
// mesh.
std::span<const NoticeEntry> notice_catalogue();
std::vector<Notice> notices_of(const FreeVibration& result);
std::vector<Notice> notices_of(const ForcedResponse& result);
std::vector<Notice> notices_of(const Optimum& result);

Tables tables_of(const FreeVibration& result, const Units& units);
Tables tables_of(const ForcedResponse& result, const Units& units);
Tables tables_of(const Optimum& result, const Units& units);

// Always in the deck's units.
Json json_of(const FreeVibration& result);
Json json_of(const ForcedResponse& result);
Json json_of(const Optimum& result);

std::vector<report::Figure> figures_of(const FreeVibration& result, const Units& units);
std::vector<report::Figure> figures_of(const ForcedResponse& result, const Units& units);
std::vector<report::Figure> figures_of(const Optimum& result, const Units& units);

std::vector<formats::TextFile> files_of(const FreeVibration& result);
std::vector<formats::TextFile> files_of(const ForcedResponse& result);
std::vector<formats::TextFile> files_of(const Optimum& result);

std::vector<Headline> headlines_of(const FreeVibration& result, const Units& units);
std::vector<Headline> headlines_of(const ForcedResponse& result, const Units& units);
std::vector<Headline> headlines_of(const Optimum& result, const Units& units);

using Verdict = std::vector<std::string>;
Verdict verdict(const FreeVibration& historical, const FreeVibration& corrected, const Units& units);
Verdict verdict(const ForcedResponse& historical, const ForcedResponse& corrected, const Units& units);
Verdict verdict(const Optimum& historical, const Optimum& corrected, const Units& units);

void print_listing(const Tables& tables, const std::vector<Headline>& headlines, report::Printer& printer);

// Shared by the files of this folder.
std::string describe_freedom(int freedom);  // "deflection of joint 3"
std::string describe(Support::Role role);
std::string search_log(const Optimum& result);

}  // namespace rotordeck::spindle
