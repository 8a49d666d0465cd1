#include "engine/job.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "engine/recognise.hpp"
#include "engine/registry.hpp"
#include "formats/deck/json_deck.hpp"
#include "formats/rotor/deck.hpp"
#include "formats/text/decode.hpp"

namespace rotordeck {
namespace {

Job read_json_job(const formats::Source& source, const Program* program) {
  std::vector<formats::FieldPlace> places;
  const Json json = formats::parse_json(*source.text, places);
  const formats::Place top = places.front().place;
  if (const std::string named = formats::program_in_envelope(json, places); !named.empty()) {
    const Program* own = find_program(named);
    if (own == nullptr)
      throw DeckError(top, fmt::format("there is no program '{}'", named), "`rotordeck explain` lists them");
    if (program != nullptr && program != own)
      throw DeckError(top, fmt::format("this is a deck of {}, not of {}", own->id, program->id));
    program = own;
  }
  for (const Program* candidate : programs()) {
    if (program == nullptr && candidate->format->bare_json()) program = candidate;
  }
  if (program == nullptr) throw DeckError(top, "a JSON deck needs the keys 'program' and 'deck'");
  if (program->format == &rotor::deck_format() && rotor::is_ross_model(json))
    return {source.path, source.job, program, program->format->read_cards(source, {})};
  return {source.path, source.job, program, formats::read_json(*program->format, json, std::move(places))};
}

const Program* chosen_program(const formats::Source& source, const Settings& settings) {
  if (source.program.empty()) return settings.program.empty() ? nullptr : &program_named(settings.program);
  if (const Program* program = find_program(source.program)) return program;
  throw DeckError(formats::place_named(source.path),
                  fmt::format("a *JOB card names the program '{}', and there is none", source.program),
                  "`rotordeck explain` lists them");
}

void check_options(const Program& program, const Request& request) {
  for (const auto& option : request.options) {
    const std::string& name = option.first;
    const auto spec = std::find_if(program.options.begin(), program.options.end(),
                                   [&](const OptionSpec& o) { return o.name == name; });
    if (spec == program.options.end()) {
      throw UsageError(
          fmt::format("{0} has no option --{1}; `rotordeck explain {0}` lists its own", program.id, name));
    }
    if (spec->corrected_only && !request.corrected())
      throw UsageError(fmt::format("--{} needs --mode corrected", name));
  }
}

}  // namespace

Job read_job(const formats::Source& source, const Settings& settings) {
  const Program* program = chosen_program(source, settings);
  Job job;
  if (source.text && formats::is_json(*source.text)) {
    job = read_json_job(source, program);
  } else if (program != nullptr) {
    job = {source.path, source.job, program,
           program->format->read_cards(source, {.strict = settings.source.strict})};
  } else {
    job = recognise(source, settings.source.strict);
  }
  formats::Document& document = job.document;
  document.diagnostics.insert(document.diagnostics.begin(), source.warnings.begin(), source.warnings.end());
  for (formats::Diagnostic& diagnostic : document.diagnostics) {
    if (!diagnostic.place.line) diagnostic.place = document.locate(diagnostic.field);
    if (!diagnostic.place.line) diagnostic.place = formats::place_named(source.path);
  }
  if (!document.ok()) throw DeckError(document.diagnostics);
  return settings.overrides.empty() ? std::move(job) : with_overrides(job, settings.overrides);
}

DeckError located(const Job& job, const FieldError& error) {
  std::vector<formats::Diagnostic> found = job.document.diagnostics;  // a warning may explain the fault
  formats::Place place = job.document.locate(error.field());
  if (!place.line) place = formats::place_named(job.path);
  found.push_back({formats::Severity::error, std::move(place), error.field(), error.what()});
  return DeckError(std::move(found));
}

void validate(const Job& job, const Request& request) {
  check_options(*job.program, request);
  try {
    if (job.program->validate != nullptr) job.program->validate(job.document, request);
  } catch (const FieldError& error) {
    throw located(job, error);
  }
}

std::unique_ptr<Solution> solve(const Job& job, const Request& request) {
  validate(job, request);
  try {
    return job.program->solve(job.document, request);
  } catch (const FieldError& error) {
    throw located(job, error);
  }
}

int exit_status(const std::exception& error) {
  const bool refused = dynamic_cast<const DeckError*>(&error) != nullptr ||
                       dynamic_cast<const FieldError*>(&error) != nullptr ||
                       dynamic_cast<const UsageError*>(&error) != nullptr;
  return refused ? 2 : 1;
}

unsigned allowed_cores() {
  cpu_set_t set;
  long cores = sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
  if (const char* granted = std::getenv("SLURM_CPUS_PER_TASK")) {
    if (const long count = std::strtol(granted, nullptr, 10); count > 0) cores = std::min(cores, count);
  }
  return static_cast<unsigned>(cores);
}

}  // namespace rotordeck
