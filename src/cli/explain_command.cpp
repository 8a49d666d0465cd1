#include <fmt/core.h>

#include <algorithm>

#include "cli/deck_commands.hpp"
#include "engine/registry.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

using formats::CardDescription;
using formats::FieldDescription;
using formats::wrap;

std::string programs_text() {
  std::string text;
  for (const Family& family : families()) {
    text += wrap(family.publication, 0);
    for (const Program& program : family.programs)
      text += fmt::format("  {:<11}{}\n", program.id, program.summary);
    text += '\n';
  }
  return text +
         "`rotordeck explain PROGRAM` shows its cards, options and notices; `rotordeck explain ID` a "
         "notice.\n";
}

// The columns, and under them each field with as much of its name as fits.
std::string ruler(const CardDescription& card) {
  std::string fields;
  for (const FieldDescription& field : card.fields) {
    const auto ends = formats::split(field.columns, '-');
    const auto first = static_cast<std::size_t>(parse_number(ends.front()).value_or(0));
    const auto last = static_cast<std::size_t>(parse_number(ends.back()).value_or(0));
    if (first <= fields.size() || last < first + 2) return {};
    const std::string name = field.name.substr(field.name.rfind('.') + 1, last - first - 1);
    fields.resize(first - 1, ' ');
    fields += fmt::format("[{:>{}}]", name, last - first - 1);
  }
  std::string scale;
  for (std::size_t tens = 1; scale.size() < fields.size(); ++tens) scale += fmt::format("----+----{}", tens);
  return fields.empty() ? "" : fmt::format("    {}\n    {}\n", scale, fields);
}

std::string about(const FieldDescription& field) {
  return field.meaning + (field.unit.empty() ? "" : " [" + field.unit + "]") +
         (field.limits.empty() ? "" : "; " + field.limits);
}

std::string heading_of(const CardDescription& card) {
  return fmt::format("{} ({}{}{})", card.title, card.format, card.repeats.empty() ? "" : "; ", card.repeats);
}

std::string cards_text(const Program& program) {
  std::string text;
  std::string file;
  int number = 0;
  for (const CardDescription& card : program.format->describe()) {
    if (card.file != file) text += "\nFile " + card.file + '\n';
    file = card.file;
    text += fmt::format("\n{:>2}  {}{}", ++number, wrap(heading_of(card), 4), ruler(card));
    std::size_t width = 0;
    for (const FieldDescription& field : card.fields) width = std::max(width, field.name.size());
    for (const FieldDescription& field : card.fields) {
      const std::string lead =
          fmt::format("    {:<{}}{:<9}{:<{}}", field.columns, field.columns.empty() ? 0 : 7, field.format,
                      field.name, width + 2);
      text += lead + wrap(about(field), lead.size(), 110);
    }
  }
  return text;
}

std::string program_text(const Program& program) {
  const Family& family = family_of(program);
  std::string text = fmt::format("{}: {}\n{}{}", program.id, program.summary, wrap(family.publication, 0),
                                 cards_text(program));
  if (!program.options.empty()) text += "\nOptions\n";
  for (const OptionSpec& option : program.options) {
    text += fmt::format(
        "  --{} {}\n      {}", option.name, option.value,
        wrap(fmt::format("{}{}", option.help, option.corrected_only ? " (corrected mode)" : ""), 6));
  }
  std::vector<std::string> ids;
  for (const NoticeEntry& notice : family.notices) ids.emplace_back(notice.id);
  return ids.empty() ? text
                     : text + "\nNotices of this family (`rotordeck explain ID`)\n  " +
                           wrap(formats::join(ids, ", "), 2);
}

std::string markdown_cell(std::string_view text) {
  std::string cell;
  for (const char c : text) cell += formats::contains("|*<", c) ? std::string{'\\', c} : std::string{c};
  return cell;
}

std::string cards_markdown() {
  std::string text =
      "# The cards of every program\n\nMade from the layouts by `rotordeck explain --markdown`; do not edit. "
      "`[]` stands for an index, from 0.\n[Decks](decks.md) gives the rules for reading them.\n";
  for (const Program* program : programs()) {
    text += fmt::format("\n## {}\n\n| card | field | format | meaning |\n| --- | --- | --- | --- |\n",
                        program->id);
    for (const CardDescription& card : program->format->describe()) {
      std::string heading =
          (card.file.empty() ? "" : '`' + card.file + "`: ") + markdown_cell(heading_of(card));
      for (const FieldDescription& field :
           card.fields.empty() ? std::vector<FieldDescription>(1) : card.fields) {
        text += fmt::format("| {} | {} | {}{} | {} |\n", std::exchange(heading, {}),
                            field.name.empty() ? "" : '`' + field.name + '`', markdown_cell(field.format),
                            field.columns.empty() ? "" : " in " + field.columns, markdown_cell(about(field)));
      }
    }
  }
  return text;
}

std::string explanation(const std::string& topic) {
  if (const Program* program = find_program(topic)) return program_text(*program);
  std::vector<std::string> topics;
  std::string text;
  for (const Family& family : families()) {
    for (const Program& program : family.programs) {
      topics.emplace_back(program.id);
      if (family.id == topic) text += program_text(program) + '\n';
    }
    for (const NoticeEntry& notice : family.notices) {
      topics.emplace_back(notice.id);
      if (notice.id != topic) continue;
      const bool original = family.programs.front().has_original;
      text += fmt::format("{} ({})\n  {:<16}{}  {:<16}{}", notice.id, family.id,
                          original ? "The original:" : "When:", wrap(notice.original, 18),
                          original ? "Corrected mode:" : "What to do:", wrap(notice.corrected, 18));
    }
  }
  if (!text.empty()) return text;
  const std::string near = formats::suggestion(topic, topics);
  throw UsageError(fmt::format("{} is neither a program nor a notice; {}", formats::quote(topic),
                               near.empty() ? "`rotordeck explain` lists the programs" : near));
}

int explain(const Arguments& arguments) {
  if (arguments.operands.empty())
    report::write_output(arguments.has("markdown") ? cards_markdown() : programs_text());
  for (const std::string& topic : arguments.operands) report::write_output(explanation(topic));
  return 0;
}

}  // namespace

Command explain_command() {
  return {"explain",
          "[PROGRAM|NOTICE]",
          "Lists the programs, shows a program's cards, or explains a notice.",
          {{"markdown", "", "the cards of all programs, as the manual's tables"}},
          explain};
}

}  // namespace rotordeck::cli
