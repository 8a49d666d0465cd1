// The options that several commands share.
#include <fmt/core.h>

#include <algorithm>
#include <list>

#include "cli/command.hpp"
#include "engine/registry.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::cli {
namespace {

// Every program's own options, each once, with the programs that take it named in its help.
const std::vector<Option>& program_options() {
  static std::list<std::string> helps;
  static const std::vector<Option> options = [] {
    std::vector<Option> all;
    std::vector<std::vector<std::string>> takers;
    for (const Program* program : programs()) {
      for (const OptionSpec& spec : program->options) {
        const auto same = [&](const Option& option) { return option.name == spec.name; };
        const auto index = static_cast<std::size_t>(std::find_if(all.begin(), all.end(), same) - all.begin());
        if (index == all.size()) all.push_back({spec.name, spec.value, spec.help});
        takers.resize(all.size());
        takers[index].emplace_back(program->id);
      }
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i].help = helps.emplace_back(formats::join(takers[i], ", ").append(": ").append(all[i].help));
    }
    return all;
  }();
  return options;
}

// True for the second.
bool either(const Arguments& arguments, std::string_view name, std::string_view first,
            std::string_view second) {
  const std::optional<std::string> given = arguments.text(name);
  if (given && *given != first && *given != second) {
    throw UsageError(fmt::format("--{} is {} or {}, not {}", name, first, second, formats::quote(*given)));
  }
  return given == second;
}

}  // namespace

std::vector<Option> reading_options() {
  return {{"program", "P", "the deck's program; by default it is recognised"},
          {"set", "FIELD=VALUE", "overrides a field, named as `check` shows it; [*] is every element", true},
          {"encoding", "NAME", "the character set, as iconv names it; by default it is detected"},
          {"strict", "", "reads only as the original did"}};
}

std::vector<Option> running_options() {
  return joined({reading_options(),
                 {{"mode", "M", "historical (the default: the original's figures) or corrected"},
                  {"carriage", "C", "formfeed (the default), or raw to keep column one's control codes"}},
                 program_options()});
}

std::vector<Option> joined(std::initializer_list<std::vector<Option>> lists) {
  std::vector<Option> all;
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

Settings settings_from(const Arguments& arguments) {
  Settings settings;
  if (const auto program = arguments.text("program")) settings.program = program_named(*program).id;
  if (either(arguments, "mode", "historical", "corrected")) settings.request.mode = Mode::corrected;
  if (either(arguments, "carriage", "formfeed", "raw")) settings.carriage = report::Carriage::raw;
  settings.source = {arguments.text("encoding").value_or(""), arguments.has("strict")};
  for (const std::string& assignment : arguments.all("set")) {
    const std::size_t sign = assignment.find('=');
    if (sign == std::string::npos)
      throw UsageError("--set: expected FIELD=VALUE, not " + formats::quote(assignment));
    settings.overrides.emplace_back(formats::trim(assignment.substr(0, sign)), assignment.substr(sign + 1));
  }
  for (const Option& option : program_options()) {
    if (const auto value = arguments.text(option.name)) settings.request.options.emplace(option.name, *value);
  }
  return settings;
}

}  // namespace rotordeck::cli
