#include "cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>

#include "formats/text/strings.hpp"

namespace rotordeck::cli {
namespace {

namespace po = boost::program_options;

// Describing an option to Boost costs about as much as reading a card, so only those that the command
// line could mean are described.
bool could_be_meant(const Option& option, const std::vector<std::string>& words) {
  const std::string name = "--" + option.long_name();
  return formats::contains(option.name, ',') ||
         std::any_of(words.begin(), words.end(),
                     [&](const std::string& word) { return word.starts_with(name); });
}

// Boost takes words off the front one by one, which is quadratic in the operands of `batch *.dat`.
std::vector<po::option> take_operands(std::vector<std::string>& words) {
  const auto end =
      std::find_if(words.begin(), words.end(), [](const std::string& word) { return word.starts_with('-'); });
  if (end - words.begin() < 2) return {};  // a lone word may be Boost asking whether a value is an option
  std::vector<po::option> operands(static_cast<std::size_t>(end - words.begin()));
  for (std::size_t i = 0; i < operands.size(); ++i)
    operands[i].value = operands[i].original_tokens = {words[i]};
  words.erase(words.begin(), end);
  return operands;
}

// `--out $UNSET --json` must not make a folder "--json". A value such as -5 or - is no option.
bool looks_like_an_option(const Command& command, std::string_view word) {
  const auto is_its_short_form = [&](const Option& option) {
    return formats::contains(option.name, ',') && word[1] == option.name.back();
  };
  return word.starts_with("--") ||
         (word.size() > 1 && word[0] == '-' && std::ranges::any_of(command.options, is_its_short_form));
}

std::vector<po::option> parsed_options(const Command& command, const std::vector<std::string>& words) {
  po::options_description described;
  for (const Option& option : command.options) {
    if (!could_be_meant(option, words)) continue;
    const std::string name(option.name);
    described.add_options()(name.c_str(), new po::untyped_value(option.value.empty()));
  }
  try {
    // No abbreviations: a script that used one would break when a later release adds an option.
    constexpr int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    return po::command_line_parser(words)
        .options(described)
        .style(style)
        .extra_style_parser(take_operands)
        .run()
        .options;
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    for (const Option& option : command.options) names.push_back("--" + option.long_name());
    const std::string given = error.get_option_name().substr(0, error.get_option_name().find('='));
    const std::string near = formats::suggestion(given, names);
    throw UsageError(
        fmt::format("{} has no option {}; {}", command.name, given,
                    near.empty() ? fmt::format("see `rotordeck {} --help`", command.name) : near));
  } catch (const po::invalid_command_line_syntax& error) {
    if (error.kind() != po::invalid_syntax::missing_parameter) throw UsageError(error.what());
    throw UsageError(error.get_option_name() + " needs a value");
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

}  // namespace

std::optional<std::string> Arguments::text(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::nullopt : std::optional(found->second.back());
}

std::optional<int> Arguments::integer(std::string_view name, int lowest, int highest) const {
  const auto given = text(name);
  return given ? std::optional(parse_integer(name, *given, lowest, highest)) : std::nullopt;
}

std::vector<std::string> Arguments::all(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::vector<std::string>() : found->second;
}

Arguments parse(const Command& command, const std::vector<std::string>& words) {
  Arguments arguments{.words = words};
  for (const po::option& given : parsed_options(command, words)) {
    const std::string value = given.value.empty() ? "" : given.value.front();
    if (given.position_key >= 0) {
      arguments.operands.push_back(value);
      continue;
    }
    const auto option = std::find_if(command.options.begin(), command.options.end(),
                                     [&](const Option& o) { return o.long_name() == given.string_key; });
    const bool stood_alone = !given.original_tokens.empty() && given.original_tokens.back() == value;
    // The value of --sbatch is meant to be an option.
    if (stood_alone && option->value != "OPTION" && looks_like_an_option(command, value)) {
      throw UsageError(fmt::format(
          "--{0} needs a value, but the option {1} follows; if that is the value, write --{0}={2}",
          given.string_key, formats::quote(value), value));
    }
    std::vector<std::string>& values = arguments.options[given.string_key];
    if (!values.empty() && !option->repeats && values.back() != value) {
      throw UsageError(fmt::format("--{} is given twice", given.string_key));
    }
    values.push_back(value);
  }
  return arguments;
}

std::string help(const Command& command) {
  constexpr std::size_t indent = 28;
  std::string text = fmt::format("usage: rotordeck {} [OPTIONS] {}\n\n{}\n", command.name, command.operands,
                                 formats::wrap(command.summary, 0));
  for (const Option& option : command.options) {
    if (option.help.empty()) continue;
    const bool has_short = formats::contains(option.name, ',');
    const std::string form =
        fmt::format("  {}--{} {}", has_short ? fmt::format("-{}, ", option.name.back()) : "",
                    option.long_name(), option.value);
    text +=
        form.size() < indent ? fmt::format("{:{}}", form, indent) : form + '\n' + std::string(indent, ' ');
    text += formats::wrap(option.help, indent);
  }
  return text;
}

}  // namespace rotordeck::cli
