// From station tables to the parts of a model.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "formats/rotor/table_block.hpp"

namespace rotordeck::rotor {

// Each function throws DeckError.
class TableReader {
 public:
  explicit TableReader(Draft& draft) : draft_(draft) {}

  // A file that is the whole model.
  void read_model(const formats::Lines& lines);
  // A file that a `table` card names. Its shaft carries on from the last node.
  void include(const formats::Lines& lines, const formats::Place& card);
  // The speeds and coefficients of one bearing or seal, from the file that its card names.
  void include_coefficients(const formats::Lines& lines, Entry& support);

 private:
  void add_blocks(std::vector<TableBlock> blocks);
  void add_material(const Entry& row);
  void add_shaft(std::vector<Entry> rows);
  void add_span(int node, const Entry& row);
  void add_parts(const Entry& row, const Entry& place);
  Entry place_of_part(const Entry& row) const;

  Draft& draft_;
  std::map<int, int> stations_;  // the node of each station that a shaft's table numbers
};

}  // namespace rotordeck::rotor
