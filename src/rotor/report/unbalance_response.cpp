#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/json.hpp"
#include "rotor/analyses/margins.hpp"
#include "rotor/analyses/unbalance_response.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/motion.hpp"

namespace rotordeck::rotor {
namespace {

constexpr std::size_t most_probes = 6;
constexpr std::size_t most_polar_plots = 3;

Complex probe_reading(const Orbit& orbit, double angle_deg) {
  return orbit.along(angle_deg * (std::numbers::pi / 180));
}

// The curve is broken where the phase wraps round.
void add_phase(report::Series& series, double speed, Complex amplitude) {
  const double angle = phase_deg(amplitude);
  if (!series.y.empty() && std::abs(angle - series.y.back()) > 200) add_point(series, in_rpm(speed), NAN);
  add_point(series, in_rpm(speed), angle);
}

Json response_json(const std::vector<Response>& responses, const Rotor& rotor,
                   const ResponseRequest& request) {
  std::vector<std::string> names(rotor.bearings.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = support_name(rotor, i);
  Json all = Json::array();
  for (const Response& response : responses) {
    Json made = report::json_object(5);
    made["speed"] = response.speed;
    for (std::size_t i = 0; i < request.nodes.size(); ++i)
      made["nodes"].push_back(orbit_json("node", request.nodes[i], response.nodes[i]));
    made["bearing_loads"] = Json::array();
    for (std::size_t i = 0; i < names.size(); ++i) {
      made["bearing_loads"].push_back(orbit_json("name", names[i], response.loads[i]));
      if (rotor.bearings[i].pedestal)
        made["pedestals"].push_back(orbit_json("name", names[i], response.pedestals[i]));
    }
    for (std::size_t i = 0; i < request.nodes.size(); ++i) {
      for (const double angle : request.angles_deg) {
        const Complex reading = probe_reading(response.nodes[i], angle);
        made["probes"].push_back({{"node", request.nodes[i]},
                                  {"angle_deg", angle},
                                  {"amplitude", std::abs(reading)},
                                  {"phase_deg", phase_deg(reading)}});
      }
    }
    all.push_back(std::move(made));
  }
  return all;
}

Json peaks_json(const std::vector<ResponsePeak>& peaks, const Margins* margins) {
  Json all = Json::array();
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const ResponsePeak& peak = peaks[i];
    all.push_back({{"node", peak.node},
                   {"speed", peak.speed},
                   {"undamped", peak.undamped},
                   {"major", peak.undamped ? Json() : Json(peak.major)},
                   {"half_power_below", report::or_null(peak.half_power_below)},
                   {"half_power_above", report::or_null(peak.half_power_above)},
                   {"amplification_factor", report::or_null(peak.amplification())},
                   {"bearing_loads", peak.undamped ? Json() : Json(peak.loads)}});
    if (!margins) continue;
    const Separation& separation = margins->separations[i];
    all.back().update({{"separation", separation.actual},
                       {"required_separation", report::or_null(separation.required)},
                       {"separation_met", verdict_json(separation.met)}});
  }
  return all;
}

// The speeds asked for among the resolved ones, without the flanks of resonances that have no top.
std::vector<const Response*> drawn_speeds(const UnbalanceResults& found) {
  std::vector<const Response*> speeds;
  for (const auto* list : {&found.curve, &found.at_speeds}) {
    for (const Response& response : *list) {
      const auto flank = [&](const ResponsePeak& peak) {
        return peak.undamped && std::abs(response.speed / peak.speed - 1) < 2e-3;
      };
      if (response.speed > 0 && std::none_of(found.peaks.begin(), found.peaks.end(), flank))
        speeds.push_back(&response);
    }
  }
  std::stable_sort(speeds.begin(), speeds.end(),
                   [](const auto* a, const auto* b) { return a->speed < b->speed; });
  return speeds;
}

// Four decades below the highest point are enough; the response falls without end towards rest.
void add_logarithmic(report::Plot plot, Figures& figures) {
  double highest = 0;
  double lowest = INFINITY;
  for (const report::Series& series : plot.series) {
    for (const double value : series.y) {
      highest = std::max(highest, value);
      lowest = std::min(lowest, value);
    }
  }
  if (highest == 0) return;
  plot.y.logarithmic = true;
  if (lowest < 1e-4 * highest) plot.y.low = 1e-4 * highest;
  figures.main.push_back(draw(plot));
}

class UnbalanceReport final : public ReportOn<UnbalanceAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    results["unbalance_response"] = response_json(result().at_speeds, rotor_, request_);
    results["response_peaks"] = peaks_json(result().peaks, run_.result_of<MarginsAnalysis>());
  }

  void add_tables(Tables& tables) const override {
    add_peaks(result().peaks, tables);
    add_responses(result().at_speeds, tables);
    add_probe_table(tables);
  }

  void add_figures(Figures& figures) const override {
    const UnbalanceResults& found = result();
    const std::vector<int>& nodes = request_.nodes;
    const std::vector<const Response*> speeds = drawn_speeds(found);
    if (speeds.size() < 2) return;
    report::Plot amplitudes = against_speed("bode-amplitude", "Unbalance response: amplitude",
                                            label("major axis, zero to peak", Quantity::amplitude));
    report::Plot phases = against_speed("bode-phase", "Unbalance response: phase of x", "phase, deg");
    for (std::size_t i = 0; i < std::min(nodes.size(), most_probes); ++i) {
      report::Series amplitude{fmt::format("node {}", nodes[i])};
      report::Series phase = amplitude;
      for (const Response* at : speeds) {
        add_point(amplitude, in_rpm(at->speed), at->nodes[i].major() / unit(Quantity::amplitude).size);
        add_phase(phase, at->speed, at->nodes[i].x);
      }
      amplitudes.series.push_back(std::move(amplitude));
      phases.series.push_back(std::move(phase));
    }
    if (std::any_of(found.peaks.begin(), found.peaks.end(), [](const auto& peak) { return peak.undamped; })) {
      amplitudes.caption = "Undamped peaks have no top; they are cut off 0.2 % to each side.";
    }
    add_logarithmic(std::move(amplitudes), figures);
    phases.height = 280;
    figures.main.push_back(draw(phases));
    add_probe_plots(speeds, figures);

    report::Plot loads = against_speed("bearing-loads", "Bearing loads from unbalance",
                                       label("largest force in a turn", Quantity::force));
    for (std::size_t i = 0; i < std::min(rotor_.bearings.size(), most_probes); ++i) {
      loads.series.push_back({support_name(rotor_, i)});
      for (const Response* at : speeds)
        add_point(loads.series.back(), in_rpm(at->speed), at->loads[i].major() / unit(Quantity::force).size);
    }
    add_logarithmic(std::move(loads), figures);
    for (std::size_t i = 0; i < std::min(nodes.size(), most_polar_plots); ++i) {
      if (std::find(nodes.begin(), nodes.end(), nodes[i]) == nodes.begin() + i)
        figures.main.push_back(polar_plot(speeds, found.peaks, i, nodes[i]));
    }
  }

  void add_headlines(Headlines& headlines) const override {
    double largest = 0;
    bool bounded = true;
    for (const Response& response : result().at_speeds) {
      for (const Orbit& orbit : response.nodes) largest = std::max(largest, orbit.major());
    }
    for (const ResponsePeak& peak : result().peaks) {
      largest = std::max(largest, peak.major);
      bounded = bounded && !peak.undamped;
    }
    headlines.appendix.push_back(headline("largest_response", "largest unbalance response",
                                          bounded ? largest : std::optional<double>(), Quantity::amplitude));
  }

 private:
  void add_peaks(const std::vector<ResponsePeak>& found, Tables& tables) const {
    const Margins* margins = run_.result_of<MarginsAnalysis>();
    TableMaker made("response_peaks", "Peaks of the unbalance response",
                    joined({{"node"},
                            {"speed", unit(Quantity::speed)},
                            {"major", unit(Quantity::amplitude)},
                            {"amplification", {}, 2},
                            {"largest_load", unit(Quantity::force)}},
                           margins ? Headings{{"separation", unit(Quantity::percent), 1},
                                              {"required", unit(Quantity::percent), 1},
                                              {"verdict"}}
                                   : Headings{}));
    for (std::size_t i = 0; i < found.size(); ++i) {
      const ResponsePeak& peak = found[i];
      std::optional<double> load;
      for (const double each : peak.loads) load = std::max(load.value_or(0), each);
      Cells cells{peak.node, peak.speed, peak.undamped ? Cell("undamped") : peak.major, peak.amplification(),
                  load};
      if (margins) {
        const Separation& separation = margins->separations[i];
        cells = joined(cells, {separation.actual, separation.required,
                               !separation.required          ? "well damped"
                               : !separation.met.has_value() ? "UNKNOWN"
                               : *separation.met             ? "clear"
                                                             : "TOO CLOSE"});
      }
      made.row(std::move(cells));
    }
    if (found.empty()) made.table.note = "There is none between the lowest and the highest speed.";
    made.table.leading = true;
    made.add_to(tables.main);
  }

  void add_responses(const std::vector<Response>& responses, Tables& tables) const {
    const auto table = [&](const char* name, const char* title, const char* place, Quantity size,
                           Motions motions) {
      return TableMaker(
          name, title,
          joined({{place}, {"speed", unit(Quantity::speed)}},
                 orbit_headings(unit(size), motions,
                                unit(size == Quantity::force ? Quantity::moment : Quantity::twist))));
    };
    TableMaker motion = table("unbalance_response", "Unbalance response, zero to peak", "node",
                              Quantity::amplitude, rotor_.motions);
    TableMaker loads =
        table("bearing_loads", "Bearing loads from unbalance", "name", Quantity::force, rotor_.motions);
    TableMaker pedestals =
        table("pedestal_response", "Pedestal motion from unbalance", "under", Quantity::amplitude, {});
    for (std::size_t i = 0; i < request_.nodes.size(); ++i) {
      for (const Response& at : responses)
        motion.row(joined({request_.nodes[i], at.speed}, orbit_cells(at.nodes[i], rotor_.motions)));
    }
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const std::string name = support_name(rotor_, i);
      for (const Response& at : responses) {
        loads.row(joined({name, at.speed}, orbit_cells(at.loads[i], rotor_.motions)));
        if (rotor_.bearings[i].pedestal)
          pedestals.row(joined({name, at.speed}, orbit_cells(at.pedestals[i])));
      }
    }
    for (TableMaker* made : {&motion, &loads, &pedestals}) made->add_to(tables.appendix);
  }

  void add_probe_table(Tables& tables) const {
    TableMaker made("probe_response", "Unbalance response at the probes, zero to peak",
                    {{"node"},
                     {"angle", unit(Quantity::degrees), 1},
                     {"speed", unit(Quantity::speed)},
                     {"amplitude", unit(Quantity::amplitude)},
                     {"phase", unit(Quantity::degrees), 1}});
    for (std::size_t i = 0; i < request_.nodes.size(); ++i) {
      for (const double angle : request_.angles_deg) {
        for (const Response& at : result().at_speeds) {
          const Complex reading = probe_reading(at.nodes[i], angle);
          made.row({request_.nodes[i], angle, at.speed, std::abs(reading), phase_deg(reading)});
        }
      }
    }
    made.add_to(tables.appendix);
  }

  void add_probe_plots(const std::vector<const Response*>& speeds, Figures& figures) const {
    constexpr std::size_t most_curves = 8;
    const std::vector<double>& angles = request_.angles_deg;
    if (angles.empty()) return;
    report::Plot amplitudes = against_speed("probe-amplitude", "Probes: amplitude",
                                            label("amplitude, zero to peak", Quantity::amplitude));
    report::Plot phases = against_speed("probe-phase", "Probes: phase", "phase, deg");
    for (std::size_t k = 0; k < std::min(request_.nodes.size() * angles.size(), most_curves); ++k) {
      const std::size_t i = k / angles.size();
      const double angle = angles[k % angles.size()];
      amplitudes.series.push_back({fmt::format("node {} at {:g} deg", request_.nodes[i], angle)});
      phases.series.push_back(amplitudes.series.back());
      for (const Response* at : speeds) {
        const Complex reading = probe_reading(at->nodes[i], angle);
        add_point(amplitudes.series.back(), in_rpm(at->speed),
                  std::abs(reading) / unit(Quantity::amplitude).size);
        add_phase(phases.series.back(), at->speed, reading);
      }
    }
    amplitudes.caption = "The angles run from +x towards +y.";
    add_logarithmic(std::move(amplitudes), figures);
    phases.height = 280;
    figures.main.push_back(draw(phases));
  }

  report::Figure polar_plot(const std::vector<const Response*>& speeds,
                            const std::vector<ResponsePeak>& peaks, std::size_t probe, int node) const {
    const double size = unit(Quantity::amplitude).size;
    report::Plot plot{fmt::format("polar-node-{}", node),
                      fmt::format("Polar plot of node {}", node),
                      {label("in phase", Quantity::amplitude)},
                      {label("90 deg ahead", Quantity::amplitude)},
                      {{"x"}, {"y", {}, {}, report::Trace::dashed}}};
    for (const Response* at : speeds) {
      add_point(plot.series[0], at->nodes[probe].x.real() / size, at->nodes[probe].x.imag() / size);
      add_point(plot.series[1], at->nodes[probe].y.real() / size, at->nodes[probe].y.imag() / size);
    }
    for (const ResponsePeak& peak : peaks) {
      if (peak.node != node || peak.undamped || plot.labels.size() == 6) continue;
      const auto i = std::partition_point(speeds.begin(), speeds.end() - 1,
                                          [&](const Response* at) { return at->speed < peak.speed; }) -
                     speeds.begin();
      plot.labels.push_back(
          {{plot.series[0].x[i], plot.series[0].y[i]}, rpm_text(peak.speed, 4) + " rev/min"});
    }
    plot.equal_scales = true;
    plot.height = 460;
    return draw(plot);
  }
};

}  // namespace

AnalysisKind unbalance_response_kind() {
  return {.name = "unbalance_response", .add_to = add_analysis<UnbalanceReport>};
}

}  // namespace rotordeck::rotor
