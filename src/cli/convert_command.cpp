#include <fmt/core.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/deck_commands.hpp"
#include "convert/to_rotor.hpp"
#include "engine/outputs.hpp"
#include "engine/registry.hpp"
#include "formats/deck/json_deck.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

struct Target {
  const Program* program = nullptr;  // null: the deck's own
  bool json = false;
  std::string path;
};

Target target_of(const Arguments& arguments) {
  Target target{.path = arguments.text("out").value_or("-")};
  std::string form = target.path.ends_with(".json") ? "json" : "deck";
  if (const auto to = arguments.text("to")) {
    if (*to == "deck" || *to == "json") {
      form = *to;
    } else if (target.program = find_program(*to); target.program == nullptr) {
      throw UsageError("--to is deck, json or rotor, not " + formats::quote(*to));
    }
  }
  form = arguments.text("format").value_or(form);
  if (form != "deck" && form != "json")
    throw UsageError("--format is deck or json, not " + formats::quote(form));
  target.json = form == "json";
  return target;
}

Job lifted(const Job& job, const Program& program, const Request& request) {
  if (program.id != "rotor")
    throw UsageError(fmt::format("a deck of {} cannot be made into one of {}", job.program->id, program.id));
  Job result{job.path, job.name, &program, convert::to_rotor(job.program->id, job.document, request)};
  for (formats::Diagnostic& remark : result.document.diagnostics) {
    if (!remark.place.line) remark.place = formats::place_named(job.path);
  }
  if (!result.document.ok()) throw DeckError(result.document.diagnostics);
  return result;
}

std::vector<formats::TextFile> written(const Job& job, bool json) {
  for (const formats::Diagnostic& warning : job.document.diagnostics)
    report::write_message(to_string(warning));
  const formats::DeckFormat& format = *job.program->format;
  if (json) return {{"", json_text(formats::json_form(format, job.program->id, job.document), 2)}};
  if (!job.document.title.empty() && job.program->has_original) {
    report::write_message(fmt::format(
        "{}: note: the original reads no title, so the deck has none; --to json keeps it\n", job.path));
  }
  return format.write_cards(job.document, formats::WriteStyle::exact);
}

std::vector<formats::TextFile> converted(const Job& job, const Target& target, Request request) {
  request.mode = Mode::corrected;  // a lift takes the machine as it was meant
  if (!request.options.empty() && (target.program == nullptr || target.program == job.program)) {
    throw UsageError("--diameters goes with --to rotor");
  }
  if (target.program != nullptr) validate(job, request);
  try {
    if (target.program == nullptr || target.program == job.program) return written(job, target.json);
    for (const formats::Diagnostic& warning : job.document.diagnostics)
      report::write_message(to_string(warning));
    return written(lifted(job, *target.program, request), target.json);
  } catch (const FieldError& error) {
    throw located(job, error);
  }
}

int convert_decks(const Arguments& arguments) {
  const Settings settings = settings_from(arguments);
  const Target target = target_of(arguments);
  const std::vector<formats::Source> sources = sources_of(arguments, settings);
  if (sources.size() > 1 && target.json) throw UsageError("JSON holds one deck; choose a job with --job");

  std::vector<formats::TextFile> files;
  std::string stack;
  const int status = for_each_job(sources, settings, [&](const Job& job) {
    files = converted(job, target, settings.request);
    if (sources.size() > 1)
      stack += fmt::format("*JOB {} PROGRAM={}\n", job.name,
                           (target.program != nullptr ? target.program : job.program)->id);
    stack += formats::bundle(files);
    return 0;
  });
  if (status != 0) return status;

  std::error_code absent;
  if (!target.path.ends_with('/') && !std::filesystem::is_directory(target.path, absent)) {
    files = {{target.path, stack}};
  } else if (sources.size() > 1 || files.front().name.empty()) {
    throw UsageError(fmt::format("--out: this deck is one file, and {} is a folder", target.path));
  } else {
    if (std::filesystem::equivalent(target.path, arguments.operands.front(), absent)) {
      throw UsageError("--out: that is the deck's own folder, whose files would be lost; name another");
    }
    report::make_folder(target.path);
    for (formats::TextFile& file : files) file.name = std::filesystem::path(target.path) / file.name;
  }
  for (const formats::TextFile& file : files) protect_deck(arguments.operands.front(), file.name);
  for (const formats::TextFile& file : files) report::write_file(file.name, file.text);
  return 0;
}

}  // namespace

Command convert_command() {
  return {
      "convert", "DECK", "Writes a deck as clean cards or as JSON, or lifts it to a model for `rotor`.",
      joined({{{"to", "FORM", "deck (the default), json or rotor"},
               {"format", "F", "deck or json, for --to rotor; by default, as the name of the output says"},
               {"out,o", "PATH", "a file, or DIR/ for a program's named files; by default standard output"},
               {"diameters", "A,B,...", "with --to rotor: shaft1's free diameters; by default its optimum"},
               job_option},
              reading_options()}),
      convert_decks};
}

}  // namespace rotordeck::cli
