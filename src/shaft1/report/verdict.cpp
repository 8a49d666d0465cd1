#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "numerics/shaft_proportions.hpp"
#include "shaft1/exact_model.hpp"
#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::readable;

// "a, b and c"; a long list is cut short.
template <class Item, class Text = std::identity>
std::string listed(const std::vector<Item>& items, Text text_of = {}) {
  constexpr std::size_t most = 8;
  const std::size_t shown = items.size() > most ? most - 1 : items.size();
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += text_of(items[i]);
  }
  return shown == items.size() ? text : fmt::format("{} and {} more", text, items.size() - shown);
}

bool is_minimum(std::size_t margin) {
  return margin >= margin::critical_speed;
}

std::string limit_with_unit(const Shaft& shaft, std::size_t margin) {
  return fmt::format("{} ({} {} {})", margin_name(shaft, margin), is_minimum(margin) ? "at least" : "at most",
                     readable(limit_of(shaft, margin)), margin_unit(margin));
}

std::string against_limit(const Shaft& shaft, const Analysis& analysis, std::size_t margin) {
  const double figure = figure_of(shaft, analysis, margin);
  const double limit = limit_of(shaft, margin);
  int digits = std::abs(figure) < 1 ? 3 : 5;
  // Enough digits to tell the figure from its limit.
  while (digits < 12 && std::abs(figure - limit) < std::abs(limit) * std::pow(10, 2 - digits)) ++digits;
  return fmt::format("{} {} {} ({} {})", margin_name(shaft, margin), readable(figure, digits),
                     margin_unit(margin), is_minimum(margin) ? "at least" : "limit", readable(limit));
}

// "stress 10,144 psi (limit 8,000) and deflection ...", or nothing for a feasible design.
std::string broken_limits(const Shaft& shaft, const Analysis& analysis) {
  std::vector<std::string> broken;
  for (std::size_t i = 0; i < analysis.margins.size(); ++i) {
    if (violation(shaft, i, analysis.margins[i]) > 0) broken.push_back(against_limit(shaft, analysis, i));
  }
  return listed(broken);
}

// Free sections shrink until they match the worst stress, so the place to name is one that cannot grow.
double place_of_unavoidable_stress(const Shaft& shaft, const Analysis& analysis) {
  constexpr double near_peak = 0.999;  // the search equalises stresses only to its tolerance
  for (std::size_t i = 0; i < shaft.rows.size(); ++i) {
    const bool fixed = !shaft.sections[shaft.rows[i].section].moves();
    if (fixed && analysis.stations[i].intensified() > near_peak * analysis.extremes.stress)
      return shaft.rows[i].x;
  }
  return analysis.max_stress_x;
}

std::string describe_conflict(const Shaft& shaft, const Conflict& conflict) {
  const std::string limits =
      listed(conflict.margins, [&](std::size_t i) { return limit_with_unit(shaft, i); });
  const bool any_fixed = std::any_of(shaft.sections.begin(), shaft.sections.end(),
                                     [](const Section& section) { return section.sizing == Sizing::fixed; });
  const std::size_t first = conflict.margins.front();
  if (conflict.margins.size() > 1) {
    return fmt::format("These limits conflict{}: {}.", any_fixed ? ", given the fixed diameters" : "",
                       limits);
  }
  if (first >= margin::first_step) {
    const Section& section = shaft.sections[shaft.least_steps[first - margin::first_step].section];
    return fmt::format(
        "The {} conflicts with {}.", limits,
        section.sizing == Sizing::linked ? "the link made by a repeated diameter" : "the fixed diameters");
  }
  const Analysis closest = ExactModel(shaft).analyse(shaft.diameters(conflict.closest));
  const std::string place =
      first == margin::stress ? " at " + places({place_of_unavoidable_stress(shaft, closest)}) : "";
  return fmt::format("The limit on {} {}: the best within reach is {} {}{}.", limits,
                     any_fixed ? "conflicts with the fixed diameters" : "cannot be met",
                     readable(figure_of(shaft, closest, first), 5), margin_unit(first), place);
}

std::string describe_lost_load(const LostLoad& lost) {
  std::vector<std::string> parts;
  if (lost.load.vertical > 0) parts.push_back(pounds(lost.load.vertical) + " of vertical force");
  if (lost.load.horizontal > 0) parts.push_back(pounds(lost.load.horizontal) + " of horizontal force");
  if (lost.load.weight > 0) parts.push_back(pounds(lost.load.weight) + " of weight");
  return fmt::format("The original lost {} of load: {}.", pounds(lost.total()), listed(parts));
}

std::string describe_design(const Study& run) {
  const std::string design = fmt::format(
      "The {} {} design", run.origin == Origin::given ? "given" : "printed", pounds(run.analysis.weight));
  const std::string broken = broken_limits(run.shaft, run.exact());
  if (broken.empty()) return design + " holds all its limits when analysed exactly.";
  return fmt::format("{} breaks its limits: {}.", design, broken);
}

std::string describe_optimum(const Study& run, const Study* historical) {
  if (const std::string odd = odd_sections_of(run); !odd.empty()) {
    return fmt::format("The lightest design within the limits, of {}, is no shaft: it has {}.",
                       pounds(run.analysis.weight), odd);
  }
  std::string text = "The safe optimum weighs " + pounds(run.analysis.weight);
  if (historical != nullptr) {
    const double change = 100 * (run.analysis.weight / historical->analysis.weight - 1);
    text += fmt::format(" ({:.1f} % {})", std::abs(change), change < 0 ? "less" : "more");
  }
  const std::string sizes =
      listed(run.free_diameters, [](double size) { return fmt::format("{:.3f}", size); });
  return sizes.empty() ? text + "." : fmt::format("{}, with free diameters {} in.", text, sizes);
}

// Proves that a safe size exists, far more cheaply than the search would.
bool holds_when_enlarged(const Study& run) {
  ExactModel model(run.shaft);
  for (const double factor : {1.1, 1.25, 1.5, 2.0}) {
    std::vector<double> larger = run.free_diameters;
    for (double& diameter : larger) diameter *= factor;
    if (model.analyse(run.shaft.diameters(larger)).feasible()) return true;
  }
  return false;
}

std::string_view remedy(const Study& run) {
  if (run.free_diameters.empty()) return "No diameter is free to change that";
  if (holds_when_enlarged(run)) return "The search of --mode corrected sizes it safely";
  return "There may be no safe size: --mode corrected looks for one, or names the limits that conflict";
}

}  // namespace

std::string odd_sections_of(const Study& run) {
  constexpr double far_from_card = 2;  // a drum or a quill that the deck itself describes is meant
  if (run.origin != Origin::searched) return {};
  const std::vector<Section>& sections = run.shaft.sections;
  const std::vector<double>& diameters = run.analysis.diameters;
  std::vector<double> lengths(sections.size());
  std::transform(sections.begin(), sections.end(), lengths.begin(),
                 [](const Section& section) { return section.to - section.from; });
  std::vector<numerics::OddSection> found = numerics::odd_sections(lengths, diameters);
  std::erase_if(found, [&](const numerics::OddSection& odd) {
    const double change = diameters[odd.section] / sections[odd.section].card_diameter;
    return !sections[odd.section].moves() || std::max(change, 1 / change) < far_from_card;
  });
  return listed(found, [&](const numerics::OddSection& odd) {
    const Section& section = sections[odd.section];
    return fmt::format("a {} of {} in from x = {:.7g} to {:.7g} ({:.7g} in on its card)",
                       odd.shape == numerics::OddSection::Shape::flywheel ? "flywheel" : "needle",
                       readable(diameters[odd.section], 3), section.from, section.to, section.card_diameter);
  });
}

std::string margin_name(const Shaft& shaft, std::size_t margin) {
  constexpr std::array names{"stress", "deflection", "slope at A", "slope at B", "twist", "critical speed"};
  if (margin < names.size()) return names[margin];
  return "step at " + places({shaft.sections[shaft.least_steps[margin - names.size()].section].from});
}

std::string_view margin_unit(std::size_t margin) {
  constexpr std::array units{"psi", "in", "rad", "rad", "rad", "rpm"};
  return margin < units.size() ? units[margin] : "in";
}

std::string places(const std::vector<double>& x) {
  return "x = " + listed(x, [](double place) { return fmt::format("{:.7g}", place); });
}

std::string pounds(double weight) {
  return readable(weight < 100 ? weight : std::round(weight), weight < 100 ? 3 : 12) + " lb";
}

std::vector<Headline> headlines_of(const Study& run) {
  const Extremes& found = run.analysis.extremes;
  const std::vector<double>& margins = run.exact().margins;
  double broken = 0;
  for (std::size_t i = 0; i < margins.size(); ++i) broken += violation(run.shaft, i, margins[i]) > 0 ? 1 : 0;
  return {{"weight", "weight", run.analysis.weight, "lb"},
          {"max_stress", "largest stress", found.stress, "psi"},
          {"max_deflection", "largest deflection", found.deflection, "in"},
          {"critical_speed_rpm", "critical speed", found.critical_speed_rpm, "rpm"},
          {"limits_broken", "limits truly broken", broken, ""}};
}

std::string danger_of(const Study& run) {
  const std::string broken = broken_limits(run.shaft, run.exact());
  if (!broken.empty())
    return fmt::format("THIS DESIGN BREAKS ITS LIMITS. Analysed exactly, it has {}. {}", broken, remedy(run));
  const std::string odd = odd_sections_of(run);
  if (odd.empty()) return {};
  return fmt::format(
      "THIS OPTIMUM IS NO SHAFT. It holds its limits, but has {}. Fix or link such a section, and look for a "
      "fixed diameter that is too thin",
      odd);
}

std::string failure_of(const Study& run) {
  if (run.origin != Origin::no_feasible) return {};
  const std::string broken = broken_limits(run.shaft, run.analysis);
  if (run.shaft.free_sections.empty())
    return fmt::format("no feasible design: no diameter is free, and the shaft has {}.", broken);
  if (run.mode == Mode::historical) {
    return fmt::format(
        "no feasible design: the original's search stopped with {}. Try other starting diameters, or "
        "--mode corrected, which finds a design or names the limits that conflict.",
        broken);
  }
  std::string text = "no feasible design.";
  for (const Conflict& conflict : run.conflicts) text += " " + describe_conflict(run.shaft, conflict);
  return text;
}

std::vector<std::string> verdict(const Study* historical, const Study* corrected) {
  std::vector<std::string> sentences;
  if (historical != nullptr) {
    if (historical->lost.lumps > 0) sentences.push_back(describe_lost_load(historical->lost));
    sentences.push_back(describe_design(*historical));
  }
  if (corrected == nullptr) return sentences;
  if (corrected->origin == Origin::searched) sentences.push_back(describe_optimum(*corrected, historical));
  if (corrected->origin == Origin::no_feasible) sentences.push_back("There is " + failure_of(*corrected));
  if (corrected->origin == Origin::given && historical == nullptr)
    sentences.push_back(describe_design(*corrected));
  return sentences;
}

}  // namespace rotordeck::shaft1
