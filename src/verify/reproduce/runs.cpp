#include "verify/reproduce/runs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/deck/field_path.hpp"
#include "formats/text/decode.hpp"
#include "report/json.hpp"

namespace rotordeck::verify {

struct Runner::Outcome {
  std::unique_ptr<Solution> solution;  // null if the run was refused
  std::string failure;
  Json results;
  Json others;  // "deck", and "tables" once they are asked for
};

Runner::Runner(std::string root, SettingsOf settings_of, unsigned threads)
    : root_(std::move(root)), settings_of_(std::move(settings_of)), threads_(threads) {}

Runner::~Runner() = default;

const Case& Runner::shipped_case(const std::string& name) {
  if (!cases_.contains(name))
    cases_.emplace(name, load_cases(fmt::format("{}/testdecks/{}/case.json", root_, name)).front());
  return cases_.at(name);
}

std::string Runner::deck_path(const Run& run) {
  return run.case_name.empty() ? root_ + '/' + run.deck : shipped_case(run.case_name).deck;
}

void Runner::solve_into(Outcome& outcome, const Run& run) {
  // A case's corrected_args are left out: they are for comparing like with like, not for the right answer.
  std::vector<std::string> words;
  if (!run.case_name.empty()) words = shipped_case(run.case_name).arguments;
  words.insert(words.end(), run.arguments.begin(), run.arguments.end());
  Settings settings = settings_of_(words);
  settings.overrides.insert(settings.overrides.end(), run.changes.begin(), run.changes.end());
  settings.request.mode = run.mode;
  settings.request.threads = threads_;
  const Job job = read_job(formats::load_jobs(deck_path(run), settings.source).front(), settings);
  std::unique_ptr<Solution> solution = solve(job, settings.request);
  outcome.results = solution->results();
  outcome.others["deck"] = job.program->format->to_tree(job.document);
  outcome.failure = solution->failure;
  outcome.solution = std::move(solution);
}

Runner::Outcome& Runner::outcome_of(const Run& run) {
  std::unique_ptr<Outcome>& outcome = outcomes_[run];
  if (!outcome) {
    outcome = std::make_unique<Outcome>();
    try {
      solve_into(*outcome, run);
    } catch (const std::exception& error) {
      outcome->failure = error.what();
    }
  }
  if (!log_.readings.try_emplace(run).second) return *outcome;
  const std::string mode(to_string(run.mode));
  if (!outcome->failure.empty())
    log_.failures.insert(fmt::format("{}{}, {} mode: {}", run.case_name, run.deck, mode, outcome->failure));
  if (!outcome->solution) return *outcome;
  for (const Notice& notice : outcome->solution->notices) {
    if (run.mode == Mode::historical) log_.notices.insert(notice.id);
  }
  // One for each mode is enough to warn; a sweep would give dozens.
  const bool warned = std::any_of(log_.dangers.begin(), log_.dangers.end(),
                                  [&](const std::string& danger) { return danger.starts_with(mode); });
  if (!warned && !outcome->solution->danger.empty())
    log_.dangers.push_back(fmt::format("{} mode: {}", mode, outcome->solution->danger));
  return *outcome;
}

double Runner::read(const Run& run, const std::string& name) {
  Outcome& outcome = outcome_of(run);
  if (!outcome.solution) return NAN;
  const bool of_tables = name.starts_with("tables.");
  const bool of_results = !of_tables && !name.starts_with("deck.");
  if (of_tables && !outcome.others.contains("tables")) {
    for (const report::Table& table : outcome.solution->tables())
      outcome.others["tables"][table.name] = report::json_rows(table);
  }
  Readings& readings = log_.readings[run];
  readings.tables = readings.tables || of_tables;

  const bool counts = name.ends_with(".count");
  const Json* found = formats::find_field(of_results ? outcome.results : outcome.others,
                                          counts ? name.substr(0, name.rfind('.')) : name);
  if (found != nullptr && counts) return static_cast<double>(found->size());
  if (found != nullptr && found->is_number()) {
    if (of_results) readings.results[name] = found->get<double>();
    return found->get<double>();
  }
  if (run.mode == Mode::historical)
    log_.failures.insert(fmt::format("{}{} gives no {}", run.case_name, run.deck, name));
  return NAN;
}

std::optional<report::Figure> Runner::drawing(const Run& run, const std::string& name) {
  const Outcome& outcome = outcome_of(run);
  if (!outcome.solution) return std::nullopt;
  log_.readings[run].drawing = true;
  for (report::Figure& figure : outcome.solution->figures()) {
    if (figure.name == name) return std::move(figure);
  }
  log_.failures.insert(fmt::format("{}{} gives no figure {}", run.case_name, run.deck, name));
  return std::nullopt;
}

std::string Runner::deck_text(const Run& run) {
  log_.readings.try_emplace(run);
  return formats::read_bytes(deck_path(run));
}

RunLog Runner::take_log() {
  return std::exchange(log_, {});
}

}  // namespace rotordeck::verify
