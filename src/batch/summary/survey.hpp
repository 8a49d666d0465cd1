// What a folder holds of a study, whichever runs put it there.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "batch/run/runner.hpp"

namespace rotordeck::batch {

struct Row {
  std::size_t item = 0;
  Record record;
};

// In the study's order. A job with no record of this recipe comes as `missing`.
void for_each_row(const Study& study, const Ledger& ledger, const std::function<void(const Row&)>& visit);

// The columns that rows' quantities make, in the order in which they first appear, group by group.
class QuantityColumns {
 public:
  struct Column {
    std::string key;
    std::string group;
    std::string unit;
  };

  void include(const Record& record);
  const std::vector<Column>& all() const { return columns_; }
  // One for each column.
  std::vector<report::Cell> cells(const Record& record) const;

 private:
  std::vector<Column> columns_;
  std::map<std::string, std::size_t, std::less<>> places_;
};

// Its size does not grow with the study's.
struct Survey {
  static constexpr std::size_t most_rows = 2000;

  Counts counts;
  QuantityColumns columns;
  std::map<std::string, std::size_t> notices;  // the number of jobs with each id
  std::size_t with_warnings = 0;
  std::vector<std::string> unknown_results;  // a message for each chosen result that no job has
  std::vector<Row> first_rows;
  std::vector<Row> first_faults;
};

Survey take_survey(const Study& study, const Ledger& ledger);

// A number if the text is one.
report::Cell cell_from(const std::string& text);

}  // namespace rotordeck::batch
