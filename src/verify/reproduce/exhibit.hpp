// A table or figure of a publication, computed afresh.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "report/plot.hpp"
#include "verify/reproduce/recipes.hpp"
#include "verify/reproduce/statement.hpp"

namespace rotordeck::verify {

// What is known of a table or figure without computing it.
struct Item {
  bool is_figure = false;
  std::string number{};  // as --table and --figure take it: "3.2"
  std::string label{};   // "Table 3.2"
  std::string title{};
  std::string page{};
  std::string not_redone{};  // the reason, if it cannot be

  // Part "5.2a" also answers to "5.2(a)", and to the whole, "5.2".
  bool answers_to(std::string_view wanted) const;
  std::string heading() const;
};

Item item_of(const Statement& statement);

// One cell. The texts are in the publication's units and digits, and empty where there is nothing.
struct Entry {
  std::string published{};
  std::string computed{};
  std::string corrected{};
  double computed_value = NAN;
  double corrected_value = NAN;
  std::string mark{};        // of its footnote
  bool contradicts = false;  // more than round-off or a poor scan lies between the two
  std::string remark{};      // the case's whole note
};

struct Block {
  struct Heading {
    std::string group;  // stands over neighbouring columns that share it
    std::string text;   // may have several lines
  };
  struct Row {
    std::vector<std::string> labels;
    std::vector<Entry> entries{};
  };
  std::string title{};
  std::vector<std::string> label_headings{};
  std::vector<Heading> headings{};
  std::vector<Row> rows{};
};

struct Footnote {
  std::string mark;
  std::string text;
};

struct Exhibit {
  Item item;
  std::vector<std::string> notes{};
  std::vector<Block> blocks{};
  std::vector<Footnote> footnotes{};
  std::vector<report::Plot> plots{};       // historical, then corrected
  std::vector<report::Figure> drawings{};  // a program's own, likewise
  std::string deck{};
  std::vector<CommandLine> commands{};
  RunLog log{};
  std::vector<std::pair<std::string, std::string>> figures_shown{};  // each one's case and pointer
  bool off = false;  // a published figure differs, and nothing says why

  bool holds() const { return !off && log.failures.empty(); }
};

// Corrected mode adds its figures to the historical ones. What goes wrong is among the log's failures.
Exhibit make_exhibit(const Statement& statement, Mode mode);

}  // namespace rotordeck::verify
