#include "geared/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace rotordeck::geared {
namespace {

using report::Cell;
using report::Table;

constexpr std::size_t most_leading_rows = 35;  // longer tables would push the figures out of sight
constexpr std::size_t most_lines_ranked = 5;

// The largest torsional or lateral vibration at the entries with one of these ids.
double largest_at(const Vibration& vibration, const Measure& measure,
                  std::initializer_list<std::string_view> ids) {
  double largest = 0;
  for (std::size_t f = 1; f < vibration.frequencies().original_size(); ++f) {
    if (std::find(ids.begin(), ids.end(), vibration.frequencies()[f].id) == ids.end()) continue;
    largest = std::max(largest, largest_of(vibration.model, vibration.states(), measure, f, f + 1).amplitude);
  }
  return largest;
}

double largest_vibration(const Vibration& vibration, const Measure& measure) {
  return largest_of(vibration.model, vibration.states(), measure, 1, vibration.states().size()).amplitude;
}

// What a line has just passed at a position.
std::string passed(const Route& route, Cut cut) {
  if (cut.position == 0) return "left end";
  const Crossing& crossing = route.lines[cut.line][cut.position - 1];
  constexpr std::array names = {"", "shaft", "disk", "bearing", "mesh"};
  if (crossing.part == Part::end) return "right end";
  return fmt::format("{} {}", names[static_cast<int>(crossing.part)], crossing.index + 1);
}

Table largest_table(const Vibration& vibration) {
  const Model& model = vibration.model;
  Table table = {
      "largest_responses",
      "Largest responses and loads",
      {{"quantity"}, {"line"}, {"amplitude"}, {"unit"}, {"id"}, {"omega", "rad/s"}, {"station"}, {"after"}}};
  for (const Measure& measure : measures()) {
    std::vector<Largest> ranked(model.route.lines.size());
    for (std::size_t line = 0; line < ranked.size(); ++line) {
      ranked[line] = largest_on(model, vibration.states(), measure, line, 1, vibration.states().size());
    }
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.amplitude > b.amplitude; });
    ranked.resize(std::min(ranked.size(), most_lines_ranked));
    for (const auto& [amplitude, f, cut] : ranked) {
      const std::size_t line = cut.line;
      auto& row =
          table.rows.emplace_back(std::vector<Cell>{measure.label, line + 1, amplitude, measure.unit});
      if (amplitude > 0) {
        row.insert(row.end(), {vibration.frequencies()[f].id, vibration.frequencies()[f].omega,
                               model.route.station(line, cut.position), passed(model.route, cut)});
      }
      row.resize(table.columns.size());
    }
  }
  table.note = "Each is the amplitude at one frequency; a lateral one is the semi-major axis of its ellipse.";
  return table;
}

Table mesh_force_table(const Vibration& vibration) {
  Table table = {"mesh_forces",
                 "Mesh forces",
                 {{"mesh"},
                  {"mean_force", "lb"},
                  {"largest_amplitude", "lb"},
                  {"id"},
                  {"omega", "rad/s"},
                  {"sum_of_amplitudes", "lb"},
                  {"damping", "lb s/in"},
                  {"teeth"}}};
  for (std::size_t m = 0; m < vibration.model.train.meshes.size(); ++m) {
    const MeshForce force = mesh_force(vibration.model, vibration.states(), m);
    const auto& [omega, id] = vibration.frequencies()[force.frequency];
    table.rows.push_back({m + 1, force.mean, force.largest_amplitude, id, omega, force.sum_of_amplitudes,
                          vibration.model.train.meshes[m].damping,
                          force.may_separate() ? "may separate" : "stay in contact"});
    if (force.may_separate())
      table.note = "The model has no backlash: it does not hold where the teeth separate.";
  }
  return table;
}

std::string in_words(const Truncation& truncation) {
  return fmt::format("{:.3g} % of the largest vibration, and up to {:.3g} % of a single frequency's",
                     100 * truncation.overall, 100 * truncation.largest);
}

Table frequency_table(const Vibration& vibration) {
  Table table = {"frequencies",
                 "Largest response at each frequency",
                 {{"frequency"}, {"id"}, {"omega", "rad/s"}, {"torsion", "rad"}, {"lateral", "in"}}};
  const auto& truncation = vibration.truncation;
  if (truncation) table.columns.push_back({"truncation_error", "%"});
  const FrequencyList& list = vibration.frequencies();
  for (std::size_t f = 0; f < list.original_size(); ++f) {
    auto& row = table.rows.emplace_back(std::vector<Cell>{f, list[f].id, list[f].omega});
    for (const Measure& measure : measures().first(2)) {
      row.emplace_back(largest_of(vibration.model, vibration.states(), measure, f, f + 1).amplitude);
    }
    if (truncation) row.emplace_back(100 * truncation->errors[f]);
  }
  if (!vibration.corrected || vibration.model.train.meshes.empty()) return table;
  if (!truncation) {
    table.note =
        "The truncation error was not estimated: a longer list was too large or could not be solved.";
  } else {
    table.note = fmt::format("Estimated truncation error: {} ({} frequencies against {}).{}",
                             in_words(*truncation), list.size(), truncation->compared_with,
                             truncation->largest > settling_tolerance && !vibration.unsettled
                                 ? " --harmonics auto lessens it."
                                 : "");
  }
  return table;
}

Table stability_table(const Vibration& vibration) {
  Table table = {"stability",
                 "Floquet test of parametric stability",
                 {{"meshes"}, {"tooth_passing", "rad/s"}, {"multiplier"}, {"verdict"}}};
  for (const Stability& group : vibration.stability) {
    std::string meshes;
    for (const std::size_t m : group.meshes) meshes += fmt::format("{}{}", meshes.empty() ? "" : " ", m + 1);
    table.rows.push_back(
        {meshes, group.tooth_passing, group.multiplier, group.stable() ? "stable" : "UNSTABLE"});
  }
  table.note = vibration.untested.empty()
                   ? "The multiplier is the largest growth of a free vibration over one tooth."
                   : vibration.untested;
  return table;
}

Table readings_table(std::string name, std::string title) {
  return {std::move(name),
          std::move(title),
          {{"rpm"},
           {"frequency"},
           {"id"},
           {"omega", "rad/s"},
           {"torsion", "rad"},
           {"lateral", "in"},
           {"shear_stress", "psi"},
           {"von_mises_stress", "psi"}}};
}

std::vector<Cell> reading_row(const Vibration& vibration, double rpm, std::size_t f,
                              const std::optional<Reading>& reading) {
  std::vector<Cell> row = {rpm, f, vibration.frequencies()[f].id, omega_at(vibration, f, rpm)};
  std::array<Cell, 4> sizes;
  if (reading)
    sizes = {reading->torsion, reading->lateral, reading->shear_stress, reading->von_mises_stress()};
  row.insert(row.end(), sizes.begin(), sizes.end());
  return row;
}

Table peak_table(const Vibration& vibration, const RunUp& run_up) {
  Table table =
      readings_table("run_up_peaks", "Resonance peaks of the run-up at " + observed_place(vibration));
  table.columns.push_back({"peak_of"});
  for (const auto& [rpm, frequency, lateral, reading] : run_up.peaks) {
    table.rows.push_back(reading_row(vibration, rpm, frequency, reading));
    table.rows.back().emplace_back(
        fmt::format("{}{}", lateral ? "lateral" : "torsion", reading ? "" : ", unbounded"));
  }
  table.note = "Speeds are those of line 1.";
  if (run_up.peaks_left_out > 0)
    table.note += fmt::format(" {} smaller peaks are left out.", run_up.peaks_left_out);
  for (const auto [from, to] : run_up.unstable)
    table.note += fmt::format(" Unstable from {:.5g} to {:.5g} rpm.", from, to);
  return table;
}

std::string compared(const Vibration& historical, const Vibration& corrected, const Measure& measure) {
  return fmt::format("The original gives a largest {} of {:.4g} {}; corrected, it is {:.4g} {}.",
                     measure.label, largest_vibration(historical, measure), measure.unit,
                     largest_vibration(corrected, measure), measure.unit);
}

}  // namespace

std::vector<Headline> grs_headlines(const Vibration& vibration) {
  std::vector<Headline> headlines;
  for (const Measure& measure : measures()) {
    headlines.push_back({fmt::format("largest_{}", measure.key), fmt::format("largest {}", measure.label),
                         largest_vibration(vibration, measure), std::string(measure.unit)});
  }
  const std::size_t meshes = vibration.model.train.meshes.size();
  if (meshes == 0) return headlines;
  double force = 0;
  for (std::size_t m = 0; m < meshes; ++m) {
    force = std::max(force, mesh_force(vibration.model, vibration.states(), m).largest_amplitude);
  }
  const Measure& torsion = measures()[0];
  headlines.insert(headlines.end(), {{"largest_mesh_force", "largest dynamic mesh force", force, "lb"},
                                     {"torsion_at_running_speed", "torsion at running speed",
                                      largest_at(vibration, torsion, {"RS"}), "rad"},
                                     {"torsion_at_tooth_passing", "torsion at tooth passing",
                                      largest_at(vibration, torsion, {"TPF"}), "rad"},
                                     {"torsion_at_sidebands", "torsion at its sidebands",
                                      largest_at(vibration, torsion, {"T-R", "T+R"}), "rad"},
                                     {"truncation_error", "estimated truncation error", std::nullopt, "%"}});
  if (vibration.truncation) headlines.back().value = 100 * vibration.truncation->overall;
  return headlines;
}

std::vector<Table> leading_tables(const Vibration& vibration) {
  const bool has_mesh = !vibration.model.train.meshes.empty();
  std::vector<Table> tables = {largest_table(vibration)};
  if (has_mesh) tables.push_back(mesh_force_table(vibration));
  tables.push_back(frequency_table(vibration));
  if (has_mesh && vibration.corrected) tables.push_back(stability_table(vibration));
  if (vibration.run_up) tables.push_back(peak_table(vibration, *vibration.run_up));
  for (Table& table : tables) table.leading = table.rows.size() <= most_leading_rows;
  return tables;
}

Table run_up_table(const Vibration& vibration, const RunUp& run_up) {
  Table table = readings_table("run_up", "Run-up at " + observed_place(vibration));
  const std::vector<std::size_t> shown = run_up_frequencies(vibration.frequencies(), run_up);
  for (const RunUp::Point& point : run_up.points) {
    for (const std::size_t f : shown)
      table.rows.push_back(reading_row(vibration, point.rpm, f, point.readings[f]));
  }
  return table;
}

Table state_table(const Vibration& vibration) {
  constexpr std::array units = {"in", "rad", "in lb", "lb"};
  Table table = {
      "states", "States", {{"line"}, {"station"}, {"after"}, {"frequency"}, {"id"}, {"omega", "rad/s"}}};
  for (std::size_t v = 0; v < state_size; ++v) {
    for (const char* part : {"cos", "sin"})
      table.columns.push_back({fmt::format("{}_{}", variable_names[v], part), units[v / 3]});
  }
  const Route& route = vibration.model.route;
  for (std::size_t line = 0; line < route.lines.size(); ++line) {
    for (std::size_t position = 0; position <= route.lines[line].size(); ++position) {
      const std::string after = passed(route, {line, position});
      for (std::size_t f = 0; f < vibration.frequencies().size(); ++f) {
        const auto& [omega, id] = vibration.frequencies()[f];
        std::vector<Cell>& row = table.rows.emplace_back();
        row.reserve(table.columns.size());
        row.insert(row.end(), {line + 1, route.station(line, position), after, f, id, omega});
        for (const Phasor x : state_at(vibration.model, vibration.states(), f, {line, position})) {
          row.insert(row.end(), {cosine_of(x), sine_of(x)});
        }
      }
    }
  }
  table.note = "A line is listed at the stations where it changes.";
  return table;
}

std::vector<std::string> compare_modes(const Vibration& historical, const Vibration& corrected) {
  const Measure& torsion = measures()[0];
  const Measure& lateral = measures()[1];
  std::vector<std::string> sentences;
  const double at_speed = largest_at(historical, torsion, {"RS"});
  const double at_sidebands = largest_at(historical, torsion, {"T-R", "T+R"});
  const double real = largest_at(corrected, torsion, {"RS", "T-R", "T+R"});
  if (!historical.model.train.meshes.empty() && real == 0 && at_speed + at_sidebands > 0) {
    sentences.push_back(fmt::format(
        "The original's responses at running speed and at the sidebands (up to {:.3g} and {:.3g} rad) are "
        "spurious: nothing in this train excites those frequencies, and a misplaced coupling feeds them "
        "(sideband-column). So are the published sideband and running-speed responses of Tables 5.2 and 5.3.",
        at_speed, at_sidebands));
  }
  sentences.push_back(compared(historical, corrected, torsion));
  sentences.push_back(compared(historical, corrected, lateral));
  for (std::size_t m = 0; m < corrected.model.train.meshes.size(); ++m) {
    const MeshForce force = mesh_force(corrected.model, corrected.states(), m);
    if (!force.may_separate()) continue;
    sentences.push_back(
        fmt::format("The teeth of mesh {} may separate, which neither mode allows for: its force "
                    "varies by up to {:.4g} lb about a mean of {:.4g} lb.",
                    m + 1, force.sum_of_amplitudes, force.mean));
    break;
  }
  if (std::any_of(corrected.stability.begin(), corrected.stability.end(),
                  [](const Stability& s) { return !s.stable(); })) {
    sentences.emplace_back(
        "The steady solution is parametrically unstable, so the train settles to neither result.");
  }
  if (corrected.truncation && corrected.truncation->largest > settling_tolerance) {
    sentences.push_back(fmt::format(
        "The corrected figures have an estimated truncation error of {}; --harmonics auto lessens it.",
        in_words(*corrected.truncation)));
  }
  return sentences;
}

std::vector<std::size_t> run_up_frequencies(const FrequencyList& list, const RunUp& run_up) {
  constexpr double worth_showing = 0.01;
  std::vector<Reading> own(list.size());
  Reading all;
  for (const RunUp::Point& point : run_up.points) {
    for (std::size_t f = 1; f < list.size(); ++f) {
      for (Reading* largest : {&own[f], &all}) {
        largest->torsion = std::max(largest->torsion, point.readings[f].torsion);
        largest->lateral = std::max(largest->lateral, point.readings[f].lateral);
      }
    }
  }
  std::vector<std::size_t> shown;
  for (std::size_t f = 1; f < list.size(); ++f) {
    const bool large =
        own[f].torsion > worth_showing * all.torsion || own[f].lateral > worth_showing * all.lateral;
    if (large || f < list.original_size()) shown.push_back(f);
  }
  return shown;
}

double omega_at(const Vibration& vibration, std::size_t frequency, double rpm) {
  return vibration.frequencies()[frequency].omega * rpm / std::abs(vibration.model.train.lines[0].rpm);
}

std::string observed_place(const Vibration& vibration) {
  return fmt::format("line {}, station {} ({})", vibration.observed.line + 1, vibration.observed_station,
                     passed(vibration.model.route, vibration.observed));
}

}  // namespace rotordeck::geared
