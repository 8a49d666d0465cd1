#include "rotor/analyses/harmonic_response.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "report/json.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/motion.hpp"
#include "rotor/report/notices.hpp"

namespace rotordeck::rotor {
namespace {

constexpr std::size_t most_harmonic_curves = 8;

// One amplitude that is followed over the speeds, at each of several places.
struct Followed {
  std::string key;
  std::string words;
  Quantity quantity;
  std::vector<std::string> places;
  std::function<double(const LineResponse&, std::size_t place)> of;
};

std::string line_name(const SpectralLine& line) {
  return line.order ? fmt::format("order {:.6g}", *line.order)
                    : fmt::format("{:.6g} Hz", line.fixed_frequency / units::per_second);
}

class HarmonicReport final : public ReportOn<HarmonicAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    Json all = Json::array();
    for (std::size_t i = 0; i < request_.speeds.size(); ++i) {
      const double speed = request_.speeds[i];
      Json lines = Json::array();
      for (std::size_t k = 0; k < result().lines.size(); ++k) {
        const SpectralLine& line = result().lines[k];
        Json made = report::json_object(6);
        made["order"] = report::or_null(line.order);
        made["frequency"] = line.frequency_at(speed);
        lines.push_back(with_response(std::move(made), result().at_speeds[i][k], true));
      }
      Json made = report::json_object(3);
      made["speed"] = speed;
      made["lines"] = std::move(lines);
      made["total"] = with_response(report::json_object(4), total_of(result().at_speeds[i]), false);
      all.push_back(std::move(made));
    }
    results["harmonic_response"] = std::move(all);
  }

  void add_tables(Tables& tables) const override {
    add_largest(tables);
    const auto table = [&](const char* name, const char* title, const char* place, const Headings& rest) {
      return TableMaker(name, title, joined({{place}, {"speed", unit(Quantity::speed)}, {"line"}}, rest));
    };
    const Unit force = unit(Quantity::force);
    const Unit moment = unit(Quantity::moment);
    const Heading phase{"phase", unit(Quantity::degrees), 1};
    const Motions& motions = rotor_.motions;
    TableMaker nodes = table("harmonic_response", "Harmonic response, zero to peak", "node",
                             orbit_headings(unit(Quantity::amplitude), motions, unit(Quantity::twist)));
    TableMaker loads = table("harmonic_bearing_loads", "Harmonic loads on the bearings", "name",
                             orbit_headings(force, motions, moment));
    TableMaker meshes =
        table("mesh_forces", "Harmonic forces on the teeth", "name", {{"force", force}, phase});
    TableMaker sections = table("section_loads", "Harmonic loads in the sections", "section",
                                {{"torque", moment},
                                 phase,
                                 {"axial_force", force},
                                 {"moment", moment},
                                 {"shear_stress", unit(Quantity::stress)},
                                 {"bending_stress", unit(Quantity::stress)}});
    for (std::size_t i = 0; i < request_.speeds.size(); ++i) {
      for (std::size_t k = 0; k < result().lines.size(); ++k) {
        const LineResponse& line = result().at_speeds[i][k];
        const auto add = [&](TableMaker& made, const Cell& place, const Cells& rest) {
          made.row(joined({place, request_.speeds[i], line_name(result().lines[k])}, rest));
        };
        for (std::size_t j = 0; j < line.nodes.size(); ++j)
          add(nodes, request_.nodes[j], orbit_cells(line.nodes[j], motions));
        for (std::size_t j = 0; j < line.loads.size(); ++j)
          add(loads, support_name(rotor_, j), orbit_cells(line.loads[j], motions));
        for (std::size_t j = 0; j < line.mesh_forces.size(); ++j)
          add(meshes, mesh_name(rotor_, j), {std::abs(line.mesh_forces[j]), phase_deg(line.mesh_forces[j])});
        for (std::size_t j = 0; j < line.sections.size(); ++j) {
          const SectionLoads& at = line.sections[j];
          add(sections, request_.sections[j],
              {std::abs(at.torque), phase_deg(at.torque), std::abs(at.axial_force), at.moment,
               at.shear_stress, at.bending_stress});
        }
      }
    }
    for (TableMaker* made : {&nodes, &loads, &meshes, &sections}) made->add_to(tables.appendix);
  }

  // Each amplitude at all its places, and then line by line where it is largest.
  void add_figures(Figures& figures) const override {
    if (request_.speeds.size() < 2) return;
    const std::vector<LineResponse> sums = totals();
    std::vector<std::size_t> rising(sums.size());
    std::iota(rising.begin(), rising.end(), 0);
    std::ranges::stable_sort(rising, {}, [&](std::size_t i) { return request_.speeds[i]; });
    for (const Followed& figure : followed()) {
      const auto curve = [&](std::string name, const auto& value) {
        report::Series series{.label = std::move(name)};
        for (const std::size_t i : rising)
          add_point(series, in_rpm(request_.speeds[i]), value(i) / unit(figure.quantity).size);
        return series;
      };
      const auto plot_of = [&](const std::string& suffix, const std::string& title,
                               std::vector<report::Series> series) {
        report::Plot plot =
            against_speed("harmonic-" + figure.key + suffix, title, label("zero to peak", figure.quantity));
        std::ranges::stable_sort(series, std::greater(),
                                 [](const report::Series& one) { return std::ranges::max(one.y); });
        if (series.size() > most_harmonic_curves)
          plot.caption = fmt::format("These are the largest {} of {}.", most_harmonic_curves, series.size());
        series.resize(std::min(series.size(), most_harmonic_curves));
        plot.series = std::move(series);
        plot.y.low = 0;
        return draw(plot);
      };
      std::vector<report::Series> places;
      std::size_t worst = 0;
      for (std::size_t j = 0; j < figure.places.size(); ++j) {
        places.push_back(curve(figure.places[j], [&](std::size_t i) { return figure.of(sums[i], j); }));
        if (std::ranges::max(places[j].y) > std::ranges::max(places[worst].y)) worst = j;
      }
      if (places.empty() || std::ranges::max(places[worst].y) == 0) continue;
      figures.main.push_back(plot_of(
          "", fmt::format("Harmonic response: {}, summed over the lines", figure.words), std::move(places)));
      if (result().lines.size() < 2) continue;
      std::vector<report::Series> lines;
      lines.reserve(result().lines.size());
      for (std::size_t k = 0; k < result().lines.size(); ++k)
        lines.push_back(curve(line_name(result().lines[k]),
                              [&](std::size_t i) { return figure.of(result().at_speeds[i][k], worst); }));
      figures.appendix.push_back(
          plot_of("-lines", fmt::format("Lines of the {} at {}", figure.words, figure.places[worst]),
                  std::move(lines)));
    }
  }

  void add_headlines(Headlines& headlines) const override {
    if (request_.sections.empty() || !rotor_.motions.torsional) return;
    double largest = 0;
    for (const LineResponse& total : totals()) {
      for (const SectionLoads& section : total.sections) largest = std::max(largest, section.torque.real());
    }
    headlines.appendix.push_back(
        headline("largest_torque", "largest vibratory torque", largest, Quantity::moment));
  }

  void add_notices(std::vector<Notice>& found) const override {
    const auto [lowest, highest] = std::ranges::minmax(request_.speeds);
    for (std::size_t i = 0; i < rotor_.excitations.size(); ++i) {
      const HarmonicLoad& load = rotor_.excitations[i];
      const double ratio = std::abs(rotor_.ratio_at(load.node));
      note_if_uncovered(fmt::format("excitations[{}]", i), load.node, load.speeds,
                        {.low = ratio * lowest, .high = ratio * highest}, found);
    }
  }

 private:
  std::vector<LineResponse> totals() const {
    std::vector<LineResponse> sums;
    sums.reserve(result().at_speeds.size());
    for (const std::vector<LineResponse>& lines : result().at_speeds) sums.push_back(total_of(lines));
    return sums;
  }

  std::vector<Followed> followed() const {
    std::vector<std::string> nodes, sections, supports, meshes;
    for (const int node : request_.nodes) nodes.push_back(fmt::format("node {}", node));
    for (const int node : request_.sections) sections.push_back(fmt::format("section {}", node));
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) supports.push_back(support_name(rotor_, i));
    for (std::size_t i = 0; i < rotor_.meshes.size(); ++i) meshes.push_back(mesh_name(rotor_, i));
    using Line = const LineResponse&;
    using enum Quantity;
    return {
        {"torque", "torque", moment, sections,
         [](Line at, std::size_t i) { return std::abs(at.sections[i].torque); }},
        {"shear-stress", "shear stress", stress, sections,
         [](Line at, std::size_t i) { return at.sections[i].shear_stress.value_or(0); }},
        {"bending-stress", "bending stress", stress, sections,
         [](Line at, std::size_t i) { return at.sections[i].bending_stress.value_or(0); }},
        {"mesh-force", "tooth force", force, meshes,
         [](Line at, std::size_t i) { return std::abs(at.mesh_forces[i]); }},
        {"twist", "twist", twist, nodes, [](Line at, std::size_t i) { return std::abs(at.nodes[i].theta); }},
        {"orbit", "major axis", amplitude, nodes, [](Line at, std::size_t i) { return at.nodes[i].major(); }},
        {"axial", "axial motion", amplitude, nodes,
         [](Line at, std::size_t i) { return std::abs(at.nodes[i].z); }},
        {"bearing-load", "radial load", force, supports,
         [](Line at, std::size_t i) { return at.loads[i].major(); }}};
  }

  void add_largest(Tables& tables) const {
    TableMaker made("harmonic_maxima", "Largest harmonic response, summed over the lines",
                    {{"quantity"},
                     {"place"},
                     {"zero_to_peak"},
                     {"unit"},
                     {"speed", unit(Quantity::speed)},
                     {"largest_line"}});
    const std::vector<LineResponse> sums = totals();
    for (const Followed& figure : followed()) {
      for (std::size_t j = 0; j < figure.places.size(); ++j) {
        const auto size = [&](const LineResponse& response) { return figure.of(response, j); };
        const auto speed = std::ranges::max_element(sums, {}, size) - sums.begin();
        if (size(sums[speed]) == 0) continue;
        const std::vector<LineResponse>& lines = result().at_speeds[speed];
        const Unit shown = unit(figure.quantity);
        made.row({figure.words, figure.places[j], size(sums[speed]) / shown.size, shown.name,
                  request_.speeds[speed],
                  line_name(result().lines[std::ranges::max_element(lines, {}, size) - lines.begin()])});
      }
    }
    made.table.note =
        "These are the largest at the speeds asked for. A sharp resonance between two of them is higher.";
    made.table.leading = true;
    made.add_to(tables.main);
  }

  // A total has no phases, and of its orbits only the major axes.
  Json with_response(Json made, const LineResponse& response, bool phases) const {
    const auto orbit = [&](const char* key, Json place, const Orbit& found) {
      if (phases) return orbit_json(key, std::move(place), found);
      return Json{{key, std::move(place)},
                  {"major", found.x.real()},
                  {"z", found.z.real()},
                  {"theta", found.theta.real()}};
    };
    const auto add = [&](Json& object, const char* key, Complex amplitude) {
      report::add_member(object, key, std::abs(amplitude));
      if (phases) report::add_member(object, std::string(key) + "_phase_deg", phase_deg(amplitude));
    };
    for (const char* key : {"nodes", "bearing_loads", "meshes", "sections"}) made[key] = Json::array();
    for (std::size_t i = 0; i < response.nodes.size(); ++i)
      made["nodes"].push_back(orbit("node", request_.nodes[i], response.nodes[i]));
    for (std::size_t i = 0; i < response.loads.size(); ++i)
      made["bearing_loads"].push_back(orbit("name", support_name(rotor_, i), response.loads[i]));
    for (std::size_t i = 0; i < response.mesh_forces.size(); ++i) {
      Json mesh = {{"name", mesh_name(rotor_, i)}};
      add(mesh, "force", response.mesh_forces[i]);
      made["meshes"].push_back(std::move(mesh));
    }
    for (std::size_t i = 0; i < response.sections.size(); ++i) {
      const SectionLoads& loads = response.sections[i];
      Json section = report::json_object(8);
      section["node"] = request_.sections[i];
      add(section, "torque", loads.torque);
      add(section, "axial_force", loads.axial_force);
      section["moment"] = loads.moment;
      section["shear_stress"] = report::or_null(loads.shear_stress);
      section["bending_stress"] = report::or_null(loads.bending_stress);
      made["sections"].push_back(std::move(section));
    }
    return made;
  }
};

}  // namespace

AnalysisKind harmonic_response_kind() {
  return {.name = "harmonic_response", .add_to = add_analysis<HarmonicReport>};
}

}  // namespace rotordeck::rotor
