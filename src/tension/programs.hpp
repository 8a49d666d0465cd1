// The two programs of the family.
#pragma once

#include <utility>

#include "program/program.hpp"
#include "tension/reports.hpp"

namespace rotordeck::tension {

Program natfrq_program();
Program whirl_program();

// Gives the results of either program to the commands.
template <class Results>
class Reported : public Solution {
 public:
  explicit Reported(Results found) : found_(std::move(found)) { failure = found_.failure; }

  const Results& found() const { return found_; }

  void print(report::Printer& printer) const override { print_listing(found_, printer); }
  std::vector<report::Table> tables() const override { return make_tables(found_); }
  std::vector<report::Figure> figures() const override { return make_figures(found_); }
  Json results() const override;  // with the JSON library, in results.cpp

 private:
  Results found_;
};

template <>
Json Reported<Frequencies>::results() const;
template <>
Json Reported<WhirlResults>::results() const;

}  // namespace rotordeck::tension
