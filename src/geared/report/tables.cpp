#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

using report::Cell;
using report::Table;

constexpr std::size_t most_leading_rows = 35;  // longer tables would push the figures out of sight
constexpr std::size_t most_lines_ranked = 5;

// The element just left of a cut.
std::string element_before(const Topology& topology, Cut cut) {
  if (cut.position == 0) return "left end";
  const LineElement& element = topology.lines[cut.line][cut.position - 1];
  constexpr std::array names = {"", "shaft", "disk", "bearing", "mesh"};
  if (element.part == Part::end) return "right end";
  return fmt::format("{} {}", names[static_cast<int>(element.part)], element.index + 1);
}

Table largest_table(const Vibration& vibration) {
  const Model& model = vibration.model;
  Table table = {
      "largest_responses",
      "Largest responses and loads",
      {{"quantity"}, {"line"}, {"amplitude"}, {"unit"}, {"id"}, {"omega", "rad/s"}, {"station"}, {"after"}}};
  for (const Measure& measure : measures()) {
    std::vector<Largest> ranked(model.topology.lines.size());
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
        row.insert(row.end(),
                   {vibration.frequencies()[f].id, vibration.frequencies()[f].omega,
                    model.topology.station(line, cut.position), element_before(model.topology, cut)});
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
                  {"teeth"},
                  {"least_force", "lb"},
                  {"greatest_force", "lb"}}};
  for (std::size_t m = 0; m < vibration.model.train.meshes.size(); ++m) {
    const MeshForce force = mesh_force(vibration.model, vibration.states(), m);
    const auto& [omega, id] = vibration.frequencies()[force.frequency];
    table.rows.push_back({m + 1, force.mean, force.largest_amplitude, id, omega, force.sum_of_amplitudes,
                          vibration.model.train.meshes[m].damping,
                          vibration.may_separate(m) ? "may separate" : "stay in contact",
                          vibration.force_ranges[m].least, vibration.force_ranges[m].greatest});
    if (vibration.may_separate(m))
      table.note = " The model has no backlash: it does not hold where the teeth separate.";
  }
  table.note.insert(0, "Contact is judged from the least force in time.");
  return table;
}

Table damping_table(const Vibration& vibration, const DampedRun& damped) {
  Table table = {"mesh_damping",
                 "The largest figures with a realistic mesh damping",
                 {{"quantity"}, {"undamped"}, {"damped"}, {"unit"}}};
  const std::vector<LargestFigure> figures = largest_figures(vibration.model, vibration.states());
  for (std::size_t k = 0; k < figures.size(); ++k)
    table.rows.push_back(
        {figures[k].label, figures[k].amplitude, damped.figures[k].amplitude, figures[k].unit});
  table.note = fmt::format("The deck has no mesh damping. The damped figures are those of --mesh-damping {}.",
                           DampedRun::ratio);
  return table;
}

Table frequency_table(const Vibration& vibration) {
  Table table = {"frequencies",
                 "Largest response at each frequency",
                 {{"frequency"}, {"id"}, {"omega", "rad/s"}, {"torsion", "rad"}, {"lateral", "in"}}};
  const auto& truncation = vibration.truncation;
  if (truncation) table.columns.push_back({"truncation_error", "%"});
  const FrequencyList& list = vibration.frequencies();
  for (const std::size_t f : listed_frequencies(vibration)) {
    auto& row = table.rows.emplace_back(std::vector<Cell>{f, list[f].id, list[f].omega});
    for (const Measure& measure : measures().first(2)) {
      row.emplace_back(largest_of(vibration.model, vibration.states(), measure, f, f + 1).amplitude);
    }
    if (truncation && f < truncation->errors.size()) row.emplace_back(100 * truncation->errors[f]);
    row.resize(table.columns.size());
  }
  if (!vibration.corrected || vibration.model.train.meshes.empty()) return table;
  if (!truncation) {
    table.note =
        "The truncation error was not estimated: a longer list was too large or could not be solved.";
  } else {
    table.note = fmt::format("Estimated truncation error: {} ({} frequencies against {}).",
                             in_words(*truncation), vibration.solved_frequencies, truncation->compared_with);
  }
  if (vibration.left_out > 0) {
    table.note += fmt::format(
        " The JSON and the table of states hold {} frequencies; no other has more than {:.2g} % of a line's "
        "largest amplitude.",
        list.size(), 100 * vibration.left_out);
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

Table amplitude_table(std::string name, std::string title) {
  Table table = {std::move(name), std::move(title), {{"rpm"}, {"frequency"}, {"id"}, {"omega", "rad/s"}}};
  for (const AmplitudeColumn& column : amplitude_columns())
    table.columns.push_back({column.name, column.unit});
  return table;
}

std::vector<Cell> amplitude_row(const Vibration& vibration, double rpm, std::size_t f,
                                const std::optional<Amplitudes>& response) {
  std::vector<Cell> row = {rpm, f, vibration.frequencies()[f].id, omega_at(vibration, f, rpm)};
  for (const AmplitudeColumn& column : amplitude_columns())
    row.emplace_back(response ? column.of(*response) : std::nullopt);
  return row;
}

Table peak_table(const Vibration& vibration, const RunUp& run_up) {
  Table table =
      amplitude_table("run_up_peaks", "Resonance peaks of the run-up at " + observed_place(vibration));
  table.columns.push_back({"peak_of"});
  for (const auto& [rpm, frequency, lateral, response] : run_up.peaks) {
    table.rows.push_back(amplitude_row(vibration, rpm, frequency, response));
    table.rows.back().emplace_back(
        fmt::format("{}{}", lateral ? "lateral" : "torsion", response ? "" : ", unbounded"));
  }
  table.note = "Speeds are those of line 1.";
  if (run_up.peaks_left_out > 0)
    table.note += fmt::format(" {} smaller peaks are left out.", run_up.peaks_left_out);
  for (const auto [from, to] : run_up.unstable)
    table.note += fmt::format(" Unstable from {:.5g} to {:.5g} rpm.", from, to);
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
  const Topology& topology = vibration.model.topology;
  for (std::size_t line = 0; line < topology.lines.size(); ++line) {
    for (std::size_t position = 0; position <= topology.lines[line].size(); ++position) {
      const std::string after = element_before(topology, {line, position});
      for (std::size_t f = 0; f < vibration.frequencies().size(); ++f) {
        const auto& [omega, id] = vibration.frequencies()[f];
        std::vector<Cell>& row = table.rows.emplace_back();
        row.reserve(table.columns.size());
        row.insert(row.end(), {line + 1, topology.station(line, position), after, f, id, omega});
        for (const Phasor x : state_at(vibration.model, vibration.states(), f, {line, position})) {
          row.insert(row.end(), {cosine_of(x), sine_of(x)});
        }
      }
    }
  }
  table.note = "A line is listed at the stations where it changes.";
  return table;
}

std::vector<Table> gms_tables(const std::vector<MeshStiffness>& meshes) {
  Table summary = {"meshes",
                   "Meshes",
                   {{"mesh"},
                    {"center_distance", "in"},
                    {"tooth_passing", "rad/s"},
                    {"contact_ratio"},
                    {"mean_stiffness", "lb/in"},
                    {"pitch_point_stiffness", "lb/in"},
                    {"residual_percent", "%"}}};
  Table increments = {"increments",
                      "Mesh stiffness along the line of action",
                      {{"mesh"}, {"increment"}, {"pair_count"}, {"stiffness", "lb/in"}, {"fit", "lb/in"}}};
  Table series = {
      "fourier_series", "Fourier series of the mesh loads (T table)", {{"mesh"}, {"axis"}, {"term"}}};
  constexpr std::array axes = {"x1", "y1", "z1", "x2", "y2", "z2"};
  for (const char* axis : axes) series.columns.push_back({fmt::format("stiffness_{}", axis)});
  series.columns.insert(series.columns.end(), {{"error"}, {"friction"}, {"unit_error_x"}, {"unit_error_y"}});

  for (std::size_t m = 0; m < meshes.size(); ++m) {
    const MeshStiffness& mesh = meshes[m];
    summary.rows.push_back({m + 1, mesh.center_distance, mesh.tooth_passing, mesh.contact_ratio,
                            line_stiffness(mesh.series[0]), mesh.pitch_point.pair.stiffness,
                            mesh.residual_percent[2].stiffness[2]});
    for (std::size_t i = 0; i < mesh.increments.size(); ++i) {
      increments.rows.push_back(
          {m + 1, i + 1, mesh.increments[i].pairs.size(), line_stiffness(mesh.increments[i].loads),
           line_stiffness(evaluate(mesh.series, 2 * std::numbers::pi * (i + 1) / increments_per_tooth))});
    }
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      for (std::size_t term = 0; term < mesh.series.size(); ++term) {
        const MeshRow& loads = mesh.series[term][axis];
        const std::string name =
            term == 0 ? "dc" : fmt::format("{}{}", term % 2 == 1 ? 'c' : 's', (term + 1) / 2);
        auto& row = series.rows.emplace_back(std::vector<Cell>{m + 1, axes[axis], name});
        row.insert(row.end(), loads.stiffness.begin(), loads.stiffness.end());
        if (term <= sine_term(load_harmonics)) row.insert(row.end(), {loads.error, loads.friction});
        if (term <= sine_term(unit_error_harmonics))
          row.insert(row.end(), loads.unit_error.begin(), loads.unit_error.end());
        row.resize(series.columns.size());
      }
    }
  }
  return {std::move(summary), std::move(increments), std::move(series)};
}

}  // namespace

std::vector<Table> tables_of(const Results& results) {
  const auto& vibration = results.vibration;
  std::vector<Table> all;
  if (vibration) all = leading_tables(*vibration);
  if (results.meshes && !results.meshes->empty()) {
    for (Table& table : gms_tables(*results.meshes)) all.push_back(std::move(table));
  }
  if (!all.empty()) all.front().leading = true;
  if (vibration && vibration->run_up) all.push_back(run_up_table(*vibration, *vibration->run_up));
  if (vibration) all.push_back(state_table(*vibration));
  return all;
}

std::span<const AmplitudeColumn> amplitude_columns() {
  static constexpr AmplitudeColumn columns[] = {
      {"torsion", "rad", [](const Amplitudes& a) { return std::optional(a.torsion); }},
      {"lateral", "in", [](const Amplitudes& a) { return std::optional(a.lateral); }},
      {"shear_stress", "psi", [](const Amplitudes& a) { return a.shear_stress; }},
      {"von_mises_stress", "psi", [](const Amplitudes& a) { return a.von_mises_stress(); }}};
  return columns;
}

std::vector<std::size_t> listed_frequencies(const Vibration& vibration) {
  constexpr double worth_listing = 0.05;  // of the largest amplitude of a measure
  constexpr std::size_t most_further = 12;
  const FrequencyList& list = vibration.frequencies();
  std::vector<double> shares(list.size());
  for (const Measure& measure : measures()) {
    if (list.size() == list.original_size()) break;
    std::vector<double> sizes(list.size());
    for (std::size_t f = 1; f < list.size(); ++f)
      sizes[f] = largest_of(vibration.model, vibration.states(), measure, f, f + 1).amplitude;
    const double largest = *std::max_element(sizes.begin(), sizes.end());
    for (std::size_t f = 1; largest > 0 && f < list.size(); ++f)
      shares[f] = std::max(shares[f], sizes[f] / largest);
  }
  std::vector<std::size_t> listed;
  for (std::size_t f = 0; f < list.size(); ++f) {
    if (f < list.original_size() || shares[f] >= worth_listing) listed.push_back(f);
  }
  const auto further = static_cast<std::ptrdiff_t>(list.original_size());
  std::stable_sort(listed.begin() + further, listed.end(),
                   [&](std::size_t a, std::size_t b) { return shares[a] > shares[b]; });
  listed.resize(std::min(listed.size(), list.original_size() + most_further));
  std::sort(listed.begin(), listed.end());
  return listed;
}

std::vector<Table> leading_tables(const Vibration& vibration) {
  const bool has_mesh = !vibration.model.train.meshes.empty();
  std::vector<Table> tables = {largest_table(vibration)};
  if (has_mesh) tables.push_back(mesh_force_table(vibration));
  if (vibration.damped) tables.push_back(damping_table(vibration, *vibration.damped));
  tables.push_back(frequency_table(vibration));
  if (has_mesh && vibration.corrected) tables.push_back(stability_table(vibration));
  if (vibration.run_up) tables.push_back(peak_table(vibration, *vibration.run_up));
  for (Table& table : tables) table.leading = table.rows.size() <= most_leading_rows;
  return tables;
}

Table run_up_table(const Vibration& vibration, const RunUp& run_up) {
  Table table = amplitude_table("run_up", "Run-up at " + observed_place(vibration));
  const std::vector<std::size_t> shown = run_up_frequencies(vibration.frequencies(), run_up);
  for (const RunUp::Point& point : run_up.points) {
    for (const std::size_t f : shown)
      table.rows.push_back(amplitude_row(vibration, point.rpm, f, point.responses[f]));
  }
  return table;
}

std::vector<std::size_t> run_up_frequencies(const FrequencyList& list, const RunUp& run_up) {
  constexpr double worth_showing = 0.01;                       // of the largest amplitude in the run-up
  const std::size_t size = run_up.points[0].responses.size();  // its list may be the head of this one
  std::vector<Amplitudes> own(size);
  Amplitudes all;
  for (const RunUp::Point& point : run_up.points) {
    for (std::size_t f = 1; f < size; ++f) {
      for (Amplitudes* largest : {&own[f], &all}) {
        largest->torsion = std::max(largest->torsion, point.responses[f].torsion);
        largest->lateral = std::max(largest->lateral, point.responses[f].lateral);
      }
    }
  }
  std::vector<std::size_t> shown;
  for (std::size_t f = 1; f < size; ++f) {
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
                     element_before(vibration.model.topology, vibration.observed));
}

std::string in_words(const Truncation& truncation) {
  return fmt::format("{:.3g} % of the largest vibration, and up to {:.3g} % of a single frequency's",
                     100 * truncation.overall, 100 * truncation.largest);
}

}  // namespace rotordeck::geared
