#include "batch/run/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/deck/field_path.hpp"

namespace rotordeck::batch {
namespace {

constexpr std::size_t most_columns = 2000;
constexpr std::string_view every = "[*]";

report::Cell cell_of(const Json& value) {
  if (value.is_number()) return finite_result(value.get<double>());
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "true" : "false";
  return {};
}

class Picker {
 public:
  Picker(const Json& results, const std::string& group, std::vector<Quantity>& quantities)
      : results_(results), group_(group), quantities_(quantities) {}

  // False if there is no such result.
  bool pick(const std::string& name) {
    const std::size_t star = name.find(every);
    const Json* found = formats::find_field(results_, name.substr(0, star));
    if (found == nullptr) return false;
    if (star == name.npos) {
      take(name, *found);
      return true;
    }
    if (!found->is_array()) return false;
    bool any = found->empty();
    for (std::size_t i = 0; i < found->size(); ++i) {
      any = pick(fmt::format("{}[{}]{}", name.substr(0, star), i, name.substr(star + every.size()))) || any;
    }
    return any;
  }

 private:
  void take(const std::string& name, const Json& found) {
    formats::for_each_field(found, [&](const std::string& within, const Json& value) {
      if (quantities_.size() >= most_columns) {
        throw UsageError(fmt::format("--result {} makes more than {} columns; name less, or take --json",
                                     group_, most_columns));
      }
      const std::string key = formats::canonical_field(name + '.' + within);
      if (!value.is_structured()) quantities_.push_back({key, group_, "", cell_of(value)});
    });
  }

  const Json& results_;
  const std::string& group_;
  std::vector<Quantity>& quantities_;
};

// Says what there is at the last place that the name reaches.
std::string what_there_is(const Json& results, std::string name) {
  for (std::size_t star = 0; (star = name.find(every)) != name.npos;) name.replace(star, every.size(), "[0]");
  const Json* nearest = nullptr;
  while (nearest == nullptr) {
    const std::size_t cut = name.find_last_of(".[");
    name.resize(cut == name.npos ? 0 : cut);
    nearest = name.empty() ? &results : formats::find_field(results, name);
  }
  if (nearest->is_array()) return fmt::format("{} has {} elements, counted from 0", name, nearest->size());
  if (!nearest->is_object()) return fmt::format("{} is a single value", name);
  std::string keys;
  for (const auto& member : nearest->items()) keys += (keys.empty() ? "" : ", ") + member.key();
  return fmt::format("{} {}", name.empty() ? "the results are" : name + " has", keys);
}

}  // namespace

void gather_quantities(const Solution& solution, const Recipe& recipe, Record& record) {
  const std::vector<Headline> headlines = solution.headlines();
  const auto add = [&](const Headline& headline, const std::string& group) {
    Quantity& quantity = record.quantities.emplace_back(Quantity{headline.key, group, headline.unit});
    if (headline.value) quantity.value = finite_result(*headline.value);
  };
  if (recipe.headlines) {
    for (const Headline& headline : headlines) add(headline, headline.label);
  }
  if (recipe.results.empty()) return;

  const Json results = solution.results();
  for (const std::string& result : recipe.results) {
    const auto headline = std::find_if(headlines.begin(), headlines.end(),
                                       [&](const Headline& one) { return one.key == result; });
    if (headline != headlines.end()) {
      add(*headline, result);
    } else if (!Picker(results, result, record.quantities).pick(result)) {
      record.add_absent_result(result, what_there_is(results, result));
    }
  }
}

}  // namespace rotordeck::batch
