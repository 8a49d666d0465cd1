// The points of a sweep: every combination of some ranges, lists and tables.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/text/csv.hpp"

namespace rotordeck::batch {

class Variants {
 public:
  static constexpr std::size_t most = 2'000'000;

  // "FIELD=FROM:TO:COUNT" or "FIELD=a,b,c". Throws UsageError.
  void add_range_or_list(std::string_view text);
  // Field names in the first row and a variant in each other, in which an empty cell leaves the deck's
  // value. Columns of remarks are left out. `name` is the file's. Throws DeckError or UsageError.
  void add_table(const std::vector<formats::CsvRecord>& records, const std::string& name);

  const std::vector<std::string>& fields() const { return fields_; }
  std::size_t size() const { return size_; }
  // One for each field. What was added first changes slowest.
  std::vector<std::string> values(std::size_t variant) const;

 private:
  // The fields that change together, with their values row by row.
  struct Axis {
    std::size_t width = 1;
    std::vector<std::string> cells;
  };

  void add_axis(const std::vector<std::string>& fields, std::vector<std::string> cells);

  std::vector<std::string> fields_;
  std::vector<Axis> axes_;
  std::size_t size_ = 1;
};

}  // namespace rotordeck::batch
