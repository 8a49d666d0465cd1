#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <nlohmann/json.hpp>

#include "cli/deck_commands.hpp"
#include "engine/outputs.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"
#include "report/text_table.hpp"

namespace rotordeck::cli {
namespace {

struct ModeRun {
  Mode mode;
  std::unique_ptr<Solution> solution;
  std::string trouble{};         // why there is no result, or only part of one
  std::exception_ptr refusal{};  // the DeckError, if this mode refused the deck
};

ModeRun run_in(Mode mode, const Job& job, Request request) {
  request.mode = mode;
  for (const OptionSpec& option : job.program->options) {
    if (option.corrected_only && mode == Mode::historical) request.options.erase(std::string(option.name));
  }
  try {
    ModeRun run{mode, solve(job, request)};
    run.trouble = run.solution->failure;
    return run;
  } catch (const DeckError& error) {
    const formats::Diagnostic& fault = error.diagnostics().back();
    return {mode, nullptr, fmt::format("{}: {}: {}", to_string(fault.place), fault.field, fault.message),
            std::current_exception()};
  } catch (const NoResult& error) {
    return {mode, nullptr, error.what()};
  }
}

struct Comparison {
  Headline headline;
  std::optional<double> historical{};
  std::optional<double> corrected{};
};

struct Findings {
  std::vector<std::string> verdict;
  std::vector<Comparison> figures;
  std::vector<Notice> notices;

  void add(const ModeRun& run) {
    if (!run.trouble.empty()) {
      verdict.push_back(fmt::format("In {} mode there is {}: {}", to_string(run.mode),
                                    run.solution ? "only part of a result" : "no result", run.trouble));
    }
    if (!run.solution) return;
    for (const Headline& headline : run.solution->headlines()) {
      auto row = std::find_if(figures.begin(), figures.end(),
                              [&](const Comparison& c) { return c.headline.key == headline.key; });
      if (row == figures.end()) row = figures.insert(row, {headline});
      (run.mode == Mode::historical ? row->historical : row->corrected) = headline.value;
    }
    for (const Notice& notice : run.solution->notices) {
      if (std::none_of(notices.begin(), notices.end(), [&](const Notice& n) { return n.id == notice.id; }))
        notices.push_back(notice);
    }
  }
};

std::string change_of(const Comparison& figure) {
  if (!figure.historical || !figure.corrected || *figure.historical == 0) return {};
  const double percent = 100 * (*figure.corrected / *figure.historical - 1);
  if (std::abs(percent) < 0.005) return "0";
  return std::abs(percent) < 1e6 ? fmt::format("{:+.{}f}", percent, std::abs(percent) < 1 ? 2 : 1) : "";
}

std::string as_text(const Job& job, const Findings& findings) {
  std::string text = fmt::format("Audit of {}{} ({})\n\n", job.path,
                                 job.name.empty() ? "" : ", job " + job.name, job.program->id);
  for (const std::string& sentence : findings.verdict) text += "* " + formats::wrap(sentence, 2);
  report::Table table{.columns = {{""}, {"unit"}, {"historical"}, {"corrected"}, {"change, %"}}};
  for (const Comparison& figure : findings.figures) {
    table.rows.push_back({figure.headline.label, figure.headline.unit, figure.historical, figure.corrected,
                          change_of(figure)});
  }
  text += (findings.verdict.empty() ? "" : "\n") + to_text(table);
  text += findings.notices.empty() ? "\nNo notices.\n" : "\nNotices (`rotordeck explain ID` says more)\n";
  for (const Notice& notice : findings.notices)
    text += "  " + formats::wrap(notice.id + ": " + notice.message, 4, 118);
  return text;
}

Json as_json(const Job& job, const Findings& findings) {
  const auto number = [](std::optional<double> value) {
    return value ? Json(finite_result(*value)) : Json();
  };
  Json json = {{"program", job.program->id},
               {"version", version()},
               {"verdict", findings.verdict},
               {"figures", Json::array()},
               {"notices", Json::array()}};
  for (const auto& [headline, historical, corrected] : findings.figures) {
    json["figures"].push_back({{"key", headline.key},
                               {"unit", headline.unit},
                               {"historical", number(historical)},
                               {"corrected", number(corrected)}});
  }
  for (const Notice& notice : findings.notices)
    json["notices"].push_back({{"id", notice.id}, {"message", notice.message}});
  return json;
}

int audit(const Arguments& arguments) {
  Settings settings = settings_from(arguments);
  settings.request.threads = allowed_cores();
  const std::vector<formats::Source> sources = sources_of(arguments, settings);
  const std::optional<std::string> json_path = arguments.text("json");
  if (json_path) protect_deck(arguments.operands.front(), *json_path);
  Json reports = Json::array();
  const int status = for_each_job(sources, settings, [&](const Job& job) {
    const ModeRun historical = run_in(Mode::historical, job, settings.request);
    const ModeRun corrected = run_in(Mode::corrected, job, settings.request);
    if (historical.refusal && corrected.refusal) std::rethrow_exception(corrected.refusal);
    for (const formats::Diagnostic& warning : job.document.diagnostics)
      report::write_message(to_string(warning));

    Findings findings;
    if (job.program->verdict != nullptr && (historical.solution || corrected.solution)) {
      findings.verdict = job.program->verdict(
          {job.document, settings.request, historical.solution.get(), corrected.solution.get()});
    }
    findings.add(historical);
    findings.add(corrected);
    if (json_path) reports.push_back(as_json(job, findings));
    if (json_path != "-") report::write_output(as_text(job, findings));
    return corrected.trouble.empty() ? 0 : 1;
  });
  if (!reports.empty())
    report::write_file(*json_path, json_text(sources.size() > 1 ? reports : reports.front()));
  return status;
}

}  // namespace

Command audit_command() {
  std::vector<Option> options =
      joined({{{"json", "FILE", "the findings as JSON; - prints them instead of the text"}, job_option},
              running_options()});
  std::erase_if(options,
                [](const Option& option) { return option.name == "mode" || option.name == "carriage"; });
  return {"audit", "DECK",
          "Runs both modes, and says where the original was wrong about this deck and by how much.",
          std::move(options), audit};
}

}  // namespace rotordeck::cli
