// From the text of a job to its solution: recognition, --set and the run. Nothing here prints.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "program/program.hpp"

namespace rotordeck {

// FIELD and VALUE of --set. A `*` for an index stands for every element.
using Override = std::pair<std::string, std::string>;

// An override names no field of the deck. `cause` follows the option's name: ": there is no field 'x'".
class UnknownField : public UsageError {
 public:
  explicit UnknownField(const std::string& detail) : UsageError("--set" + detail), cause(detail) {}
  std::string cause;
};

// What the user chose, whatever the command.
struct Settings {
  std::string program;  // empty: recognise it
  Request request;
  std::vector<Override> overrides;
  formats::SourceOptions source;
  report::Carriage carriage = report::Carriage::form_feeds;
};

// A valid deck and its program. The document's diagnostics are its warnings.
struct Job {
  std::string path;
  std::string name;  // within a file of stacked jobs; otherwise empty
  const Program* program = nullptr;
  formats::Document document;
};

// Reads cards or JSON and applies the overrides. Throws DeckError or UsageError.
Job read_job(const formats::Source& source, const Settings& settings);

// The job with some fields changed, and checked again. Throws DeckError or UsageError.
Job with_overrides(const Job& job, const std::vector<Override>& overrides);

// The checks that depend on the mode and the options. Throws DeckError or UsageError.
void validate(const Job& job, const Request& request);

// Validates and solves. Throws DeckError, UsageError or NoResult.
std::unique_ptr<Solution> solve(const Job& job, const Request& request);

// The fault with its card and columns.
DeckError located(const Job& job, const FieldError& error);

// The exit status that an exception stands for: 2 for a bad deck or command line, otherwise 1.
int exit_status(const std::exception& error);

// The cores that this process may use: its affinity, and SLURM_CPUS_PER_TASK.
unsigned allowed_cores();

}  // namespace rotordeck
