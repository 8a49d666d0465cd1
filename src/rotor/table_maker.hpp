// Tables whose numbers are given in model units and shown in the deck's.
#pragma once

#include <string>
#include <vector>

#include "formats/rotor/units.hpp"
#include "report/table.hpp"

namespace rotordeck::rotor {

class TableMaker {
 public:
  struct Heading {
    std::string name;
    Unit unit = {};
  };

  TableMaker(std::string name, std::string title, const std::vector<Heading>& headings) {
    table.name = std::move(name);
    table.title = std::move(title);
    for (const Heading& heading : headings) {
      table.columns.push_back({heading.name, std::string(heading.unit.name), decimals_of(heading)});
      sizes_.push_back(heading.unit.size);
    }
  }

  void row(std::vector<report::Cell> cells) {
    cells.resize(sizes_.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (const double* number = cells[i].number()) cells[i] = *number / sizes_[i];
    }
    table.rows.push_back(std::move(cells));
  }

  // Appends the table, unless it is empty and has nothing to say.
  void add_to(std::vector<report::Table>& tables) {
    if (!table.rows.empty() || !table.note.empty()) tables.push_back(std::move(table));
  }

  report::Table table;

 private:
  static std::optional<int> decimals_of(const Heading& heading) {
    if (heading.name == "log_dec" || heading.name == "forward_share") return 4;
    if (heading.name == "amplification") return 2;
    if (heading.unit.name == "deg" || heading.unit.name == "%") return 1;
    return std::nullopt;
  }

  std::vector<double> sizes_;
};

}  // namespace rotordeck::rotor
