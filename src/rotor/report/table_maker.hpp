// Tables whose numbers are given in model units and shown in the deck's.
#pragma once

#include <string>
#include <vector>

#include "formats/rotor/units.hpp"
#include "report/table.hpp"

namespace rotordeck::rotor {

struct Heading {
  std::string name;
  Unit unit{};
  std::optional<int> decimals{};  // in the listing; by default they follow from the largest number
};

using Headings = std::vector<Heading>;
using report::Cell;
using Cells = std::vector<Cell>;

template <class Item>
std::vector<Item> joined(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class TableMaker {
 public:
  TableMaker(std::string name, std::string title, const Headings& headings) {
    table.name = std::move(name);
    table.title = std::move(title);
    for (const Heading& heading : headings) {
      table.columns.push_back({heading.name, std::string(heading.unit.name), heading.decimals});
      sizes_.push_back(heading.unit.size);
    }
  }

  void row(Cells cells) {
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
  std::vector<double> sizes_;
};

}  // namespace rotordeck::rotor
