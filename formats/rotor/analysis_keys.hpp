// The keys that a deck gives to one analysis, for the schema to check and the analysis to read.
#pragma once

#include <optional>
#include <string>

#include "formats/deck/layout_format.hpp"
#include "formats/rotor/model.hpp"

namespace rotordeck::rotor {

// In SI units, with the schema's defaults filled in.
class AnalysisKeys {
 public:
  explicit AnalysisKeys(const Json& values) : values_(values) {}

  bool has(const char* key) const;
  // `Value` is double, int, bool, Range, or a vector of double or int.
  template <class Value = double>
  Value get(const char* key) const;
  template <class Value = double>
  std::optional<Value> find(const char* key) const {
    return has(key) ? std::optional(get<Value>(key)) : std::nullopt;
  }

  // Its `speeds`, or its `range` divided into `points`.
  std::vector<double> speeds() const;

 private:
  const Json& values_;
};

// Looks for faults between keys that are each within their own limits.
struct KeyCheck {
  AnalysisKeys keys;
  std::string path;  // "analyses.campbell"
  const Rotor& rotor;
  formats::Faults& faults;
  AnalysisKeys analyses;  // has() tells which the deck asks for

  void range_rises(const char* key = "range", bool may_be_one_value = false) const;
  void speeds_or_range() const;
  void nodes_exist(const char* key) const;
};

void check_node(int node, int node_count, const std::string& path, formats::Faults& faults);

// Of a record with a table over `speeds`: they rise, and each list has a value for each.
void check_table(const Json& record, const std::string& path, formats::Faults& faults);
// A column that is one number holds for every row.
double column_entry(const Json& column, std::size_t row);

// The operating speeds and what is asked of the design there. Separations are in percent.
// The schema takes its defaults from here.
struct MarginsRequest {
  Range operating;
  double amplification_limit = 2.5;  // a peak no sharper than this needs no separation
  double slope = 17;                 // separation = base + slope (1 - 1 / (AF - offset))
  double offset = 1.5;
  double base_below = 0;
  double base_above = 10;
  double most_below = 16;
  double most_above = 26;
  double least_log_dec = 0.1;
};

}  // namespace rotordeck::rotor
