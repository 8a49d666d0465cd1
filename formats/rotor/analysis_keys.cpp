#include "formats/rotor/analysis_keys.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {

bool AnalysisKeys::has(const char* key) const {
  return values_.contains(key);
}

template <class Value>
Value AnalysisKeys::get(const char* key) const {
  const Json& value = values_.at(key);
  if constexpr (std::is_same_v<Value, Range>) {
    return {.low = value[0], .high = value[1]};
  } else {
    return value.get<Value>();
  }
}

template double AnalysisKeys::get(const char*) const;
template int AnalysisKeys::get(const char*) const;
template bool AnalysisKeys::get(const char*) const;
template Range AnalysisKeys::get(const char*) const;
template std::vector<double> AnalysisKeys::get(const char*) const;
template std::vector<int> AnalysisKeys::get(const char*) const;

std::vector<double> AnalysisKeys::speeds() const {
  return has("speeds") ? get<std::vector<double>>("speeds")
                       : get<Range>("range").divide(find<int>("points").value_or(101));
}

void KeyCheck::range_rises(const char* key, bool may_be_one_value) const {
  // A narrower or lower range could not be divided into distinct steps.
  constexpr double least_ratio = 1 + 1e-9;
  constexpr double least_top = 1e-6;
  const auto [low, high] = keys.get<Range>(key);
  if (high < low * (may_be_one_value ? 1 : least_ratio) || high < least_top)
    faults.error(fmt::format("{}.{}[1]", path, key), "the range must rise");
}

void KeyCheck::speeds_or_range() const {
  const bool listed = keys.has("speeds");
  if (listed == keys.has("range") || (listed && keys.has("points"))) {
    faults.error(path, "needs either 'speeds', or 'range' with 'points'");
  } else if (!listed) {
    range_rises();
  }
}

void KeyCheck::nodes_exist(const char* key) const {
  const auto nodes = keys.get<std::vector<int>>(key);
  const int count = rotor.node_count();
  for (std::size_t i = 0; i < nodes.size(); ++i)
    check_node(nodes[i], count, formats::indexed(path + "." + key, i), faults);
}

void check_table(const Json& record, const std::string& path, formats::Faults& faults) {
  const auto speeds = record.value("speeds", std::vector<double>());
  const auto fall = std::adjacent_find(speeds.begin(), speeds.end(), std::greater_equal<>());
  if (fall != speeds.end())
    faults.error(formats::indexed(path + ".speeds", fall - speeds.begin() + 1),
                 "the speeds of a table must rise");
  for (const auto& [name, column] : record.items()) {
    if (!column.is_array() || column.size() == speeds.size()) continue;
    faults.error(fmt::format("{}.{}", path, name),
                 speeds.empty()
                     ? "a list of coefficients needs the list 'speeds'"
                     : fmt::format("there are {} values for {} speeds", column.size(), speeds.size()));
  }
}

double column_entry(const Json& column, std::size_t row) {
  return column.is_array() ? column[std::min(row, column.size() - 1)] : column;
}

void check_node(int node, int node_count, const std::string& path, formats::Faults& faults) {
  if (node >= node_count)
    faults.error(path, fmt::format("there is no node {}: the shaft has nodes 0 to {}", node, node_count - 1));
}

}  // namespace rotordeck::rotor
