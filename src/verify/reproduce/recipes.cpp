#include "verify/reproduce/recipes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "formats/deck/field_path.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::verify {
namespace {

using RunGroup = std::vector<std::pair<Run, Readings>>;
using Words = std::vector<std::string>;

constexpr std::size_t longest_value_list = 7;  // a longer one is written as a range, if it is one

std::string shell_line(const Words& words) {
  std::string line = "rotordeck";
  for (const std::string& word : words) {
    const bool plain = std::all_of(word.begin(), word.end(), [](char c) {
      return formats::is_letter(c) || formats::is_digit(c) || formats::contains("_-+=.,:/", c);
    });
    line += plain ? " " : " '";
    for (const char c : word) line += c == '\'' ? std::string("'\\''") : std::string(1, c);
    if (!plain) line += '\'';
  }
  return line;
}

// From the present folder, if it lies below it.
std::string short_path(const std::filesystem::path& path) {
  std::error_code unknown;
  const std::string relative = path.lexically_relative(std::filesystem::current_path(unknown));
  return relative.empty() || relative.starts_with("..") || relative.starts_with('-') ? path.string()
                                                                                     : relative;
}

// The values that the runs give to their `index`th change, rising.
Words values_of_change(const RunGroup& runs, std::size_t index) {
  std::map<double, std::string> by_size;
  for (const auto& [run, readings] : runs) {
    const std::string& value = run.changes[index].second;
    by_size[parse_number(value).value_or(0)] = value;
  }
  Words values;
  for (const auto& [size, value] : by_size) values.push_back(value);
  return values;
}

std::string range_or_list(const Words& values) {
  const auto number = [&](std::size_t i) { return parse_number(values[i]).value_or(0); };
  bool even = values.size() > longest_value_list;
  for (std::size_t i = 2; even && i < values.size(); ++i) {
    const double step = number(1) - number(0);
    even = std::abs(number(i) - number(i - 1) - step) < 1e-9 * step;
  }
  return even ? fmt::format("{}:{}:{}", values.front(), values.back(), values.size())
              : formats::join(values, ",");
}

// Fields that differ only in their indices are named once, with a * for each index that differs.
Words result_names(const RunGroup& runs) {
  std::map<std::string, Words> patterns;  // each split before its indices
  for (const auto& [run, readings] : runs) {
    for (const auto& [field, value] : readings.results) {
      const std::vector<std::string_view> parts = formats::split(field, '[');
      Words& pattern =
          patterns.try_emplace(formats::without_indices(field), parts.begin(), parts.end()).first->second;
      for (std::size_t i = 1; i < parts.size(); ++i) {
        if (pattern[i] != parts[i]) pattern[i].replace(0, pattern[i].find(']'), 1, '*');
      }
    }
  }
  Words names;
  for (const auto& [shape, pattern] : patterns) names.push_back(formats::join(pattern, "["));
  return names;
}

// `run` takes a case's folder for its deck and options; `sweep` must be told both.
Words opening_words(const Run& run, bool sweeps, Runner& runner) {
  Words words{sweeps ? "sweep" : "run", short_path(runner.deck_path(run))};
  if (!run.case_name.empty()) {
    const Case& shipped = runner.shipped_case(run.case_name);
    if (sweeps) {
      words.insert(words.end(), shipped.arguments.begin(), shipped.arguments.end());
    } else {
      words[1] = short_path(runner.root() + "/testdecks/" + run.case_name);
    }
  }
  if (run.mode == Mode::corrected) words.insert(words.end(), {"--mode", "corrected"});
  words.insert(words.end(), run.arguments.begin(), run.arguments.end());
  return words;
}

// The runs change the same fields of one deck.
void add_command_lines(const RunGroup& runs, bool listed, Runner& runner, std::vector<CommandLine>& lines) {
  const auto& [first, readings] = runs.front();
  const bool sweeps = runs.size() > 1;
  Words words = opening_words(first, sweeps, runner);
  std::size_t grid_size = 1;
  std::optional<std::size_t> first_varied;
  for (std::size_t i = 0; i < first.changes.size(); ++i) {
    const Words values = values_of_change(runs, i);
    grid_size *= values.size();
    if (values.size() > 1 && !first_varied) first_varied = i;
    words.insert(words.end(), {values.size() > 1 ? "--vary" : "--set",
                               first.changes[i].first + '=' + range_or_list(values)});
  }
  if (grid_size > runs.size() && first_varied) {
    for (const std::string& value : values_of_change(runs, *first_varied)) {
      RunGroup part = runs;
      std::erase_if(part, [&](const auto& run) { return run.first.changes[*first_varied].second != value; });
      add_command_lines(part, listed, runner, lines);
    }
    return;
  }
  if (sweeps) {
    for (const std::string& name : result_names(runs)) words.insert(words.end(), {"--result", name});
  } else {
    if (!readings.results.empty() && !listed) words.insert(words.end(), {"--json", "-"});
    if (readings.tables) words.insert(words.end(), {"--csv", "tables"});
    if (readings.drawing) words.insert(words.end(), {"--svg", "figures"});
  }
  lines.push_back({shell_line(words), runs});
}

}  // namespace

std::vector<CommandLine> command_lines(const RunLog& log, bool listed, Runner& runner) {
  std::map<std::pair<Mode, Run>, RunGroup> groups;
  for (const auto& [run, readings] : log.readings) {
    Run shape = run;
    for (Override& change : shape.changes) change.second.clear();
    groups[{run.mode, shape}].emplace_back(run, readings);
  }
  std::vector<CommandLine> lines;
  for (const auto& [shape, runs] : groups) add_command_lines(runs, listed, runner, lines);
  return lines;
}

}  // namespace rotordeck::verify
