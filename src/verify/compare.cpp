#include "verify/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "engine/outputs.hpp"
#include "formats/deck/field_path.hpp"
#include "formats/text/strings.hpp"
#include "numerics/parallel.hpp"
#include "verify/evidence.hpp"

namespace rotordeck::verify {
namespace {

void compare(ExpectedFigure& figure, const Json& results) {
  const Json* found = figure.pointer.empty() ? nullptr : formats::find_field(results, figure.pointer);
  if (found == nullptr || found->is_structured()) return;
  const std::optional<double> expected = parse_number(figure.expected);
  if (found->is_number() || (expected && found->is_boolean())) {
    set_computed(figure, found->is_number() ? found->get<double>() : static_cast<double>(found->get<bool>()));
    return;
  }
  figure.computed_text = found->is_string() ? found->get<std::string>() : found->dump();
  const std::string wanted = formats::upper(figure.expected);
  figure.holds = wanted == formats::upper(figure.computed_text) || (found->is_null() && wanted == "NONE");
}

void rerun_in(Mode mode, Case& one, const SettingsOf& settings_of) {
  const auto applies = [&](const ExpectedFigure& figure) { return figure.mode() == mode; };
  if (std::none_of(one.figures.begin(), one.figures.end(), applies)) return;
  try {
    Settings settings = settings_of(one.arguments_in(mode));
    settings.program = one.program->id;
    settings.request.mode = mode;
    const Job job = read_job(formats::load_jobs(one.deck, settings.source).front(), settings);
    const Json report = json_of(job, *solve(job, settings.request), mode);
    for (ExpectedFigure& figure : one.figures) {
      if (applies(figure)) compare(figure, report["results"]);
    }
  } catch (const std::exception& error) {
    one.failures.push_back(fmt::format("{} mode gave no results: {}", to_string(mode), error.what()));
  }
}

}  // namespace

void rerun(std::vector<Case>& cases, const SettingsOf& settings_of, unsigned threads) {
  numerics::parallel_for(cases.size(), threads, [&](std::size_t i) {
    for (const Mode mode : {Mode::historical, Mode::corrected}) rerun_in(mode, cases[i], settings_of);
  });
}

}  // namespace rotordeck::verify
