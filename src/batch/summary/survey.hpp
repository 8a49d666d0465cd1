// What a folder holds of a study, whichever runs put it there.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "batch/summary/rows.hpp"

namespace rotordeck::batch {

// The columns that rows' quantities make, in the order in which they first appear, group by group.
class QuantityColumns {
 public:
  struct Column {
    std::string key;
    std::string group;
    std::string unit;  // if split by key alone, any that the figure has
  };

  // A table whose headings bear the units needs a column for each unit in which a figure comes.
  enum class Split { by_key, by_key_and_unit };
  explicit QuantityColumns(Split split) : split_(split) {}

  void include(const Record& record);
  const std::vector<Column>& all() const { return columns_; }
  // One for each column.
  std::vector<report::Cell> cells(const Record& record) const;
  // One for each column that has a unit: that of the record's own figure.
  std::vector<report::Cell> unit_cells(const Record& record) const;

 private:
  std::string identity(const std::string& key, const std::string& unit) const;

  Split split_;
  std::vector<Column> columns_;
  std::map<std::string, std::size_t, std::less<>> places_;
};

// How many jobs have a remark of some kind, and the first of them.
struct Remarks {
  struct Example {
    std::string name;
    std::string text;
  };
  std::size_t count = 0;
  std::vector<Example> first;
};

// Its size does not grow with the study's.
struct Survey {
  static constexpr std::size_t most_rows = 2000;

  Counts counts;
  QuantityColumns columns{QuantityColumns::Split::by_key};
  QuantityColumns plotted{QuantityColumns::Split::by_key_and_unit};  // of a sweep
  std::map<std::string, std::size_t> notices;                        // the number of jobs with each id
  std::map<std::string, std::size_t> corrections;  // the number of jobs that each supersedes
  std::size_t decks_changed = 0;
  std::size_t with_other_options = 0;
  Remarks warnings;
  Remarks dangers;
  std::vector<std::string> unknown_results;  // a message for each chosen result that no job has
  std::vector<Row> first_rows;
  std::vector<Row> first_faults;
};

Survey take_survey(const Study& study, const Ledger& ledger, const std::vector<Sighting>& jobs);

// A number if the text is one.
report::Cell cell_from(const std::string& text);

}  // namespace rotordeck::batch
