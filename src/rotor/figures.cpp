#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/rotor/units.hpp"
#include "report/shaft_sketch.hpp"
#include "rotor/report.hpp"

namespace rotordeck::rotor {
namespace {

using report::Plot;
using report::Series;
using report::ShaftSketch;
using report::Trace;

constexpr std::size_t most_shapes = 8;
constexpr std::size_t most_probes = 6;
constexpr std::size_t most_polar_plots = 3;

void add_point(Series& series, double x, double y) {
  series.x.push_back(x);
  series.y.push_back(y);
}

double rpm(double speed) {
  return speed / deck_unit(Quantity::speed, Units::si).size;
}

std::string branch_label(const Campbell::Branch& branch, std::size_t index) {
  const auto last =
      std::find_if(branch.rbegin(), branch.rend(), [](const auto& mode) { return mode.has_value(); });
  return fmt::format("{} {}", index + 1, to_string(last->value_or(Mode{}).whirl));
}

class Figures {
 public:
  explicit Figures(const Results& results)
      : results_(results),
        rotor_(results.model.rotor),
        asked_(results.model.analyses),
        z_(rotor_.positions()) {
    for (double& position : z_) position /= unit(Quantity::length).size;
  }

  std::vector<report::Figure> make() {
    section();
    if (results_.sag) sag(*results_.sag);
    if (results_.campbell) campbell(*results_.campbell);
    if (results_.map) map(*results_.map);
    if (results_.unbalance && asked_.unbalance_response)
      response(*results_.unbalance, asked_.unbalance_response->nodes);
    if (results_.modes && asked_.modes) shapes(results_.modes->back().modes, asked_.modes->speeds.back());
    return std::move(figures_);
  }

 private:
  Unit unit(Quantity quantity) const { return deck_unit(quantity, results_.model.units); }
  std::string label(std::string_view name, Quantity quantity) const {
    return fmt::format("{}, {}", name, unit(quantity).name);
  }

  // `full` draws disks to the size that their inertia suggests, and names the fittings.
  ShaftSketch sketch(std::string name, std::string title, bool full) const {
    const double size = unit(Quantity::length).size;
    ShaftSketch made{std::move(name), std::move(title), label("position", Quantity::length)};
    for (const Element& element : rotor_.elements) {
      made.segments.push_back({z_[element.node], z_[element.node + 1], element.outer_diameter / size,
                               element.inner_diameter / size});
    }
    for (const Disk& disk : rotor_.disks) {
      const double diameter =
          full && disk.mass > 0 ? std::sqrt(8 * disk.polar_inertia / disk.mass) / size : 0;
      made.fittings.push_back({ShaftSketch::Kind::disc, z_[disk.node], full ? disk.name : "", diameter});
    }
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const Bearing& bearing = rotor_.bearings[i];
      made.fittings.push_back({bearing.seal ? ShaftSketch::Kind::damper : ShaftSketch::Kind::bearing,
                               z_[bearing.node], full ? support_name(rotor_, i) : ""});
    }
    return made;
  }

  void section() {
    ShaftSketch made = sketch("section", "Section of the rotor", true);
    if (!rotor_.disks.empty())
      made.caption = "A disk is drawn with the diameter of a solid one of the same mass and polar inertia.";
    figures_.push_back(draw(made));
  }

  void sag(const Sag& sag) {
    Plot plot{"sag",
              "Static deflection",
              {label("position", Quantity::length)},
              {label("deflection", Quantity::amplitude)},
              {{"y, upward", z_}, {"x", z_, {}, Trace::dashed}}};
    for (const auto& node : sag.nodes) {
      plot.series[0].y.push_back(node[along_y] / unit(Quantity::amplitude).size);
      plot.series[1].y.push_back(node[along_x] / unit(Quantity::amplitude).size);
    }
    plot.height = 260;
    figures_.push_back(draw(plot));
  }

  void shapes(const std::vector<Mode>& modes, double speed) {
    for (std::size_t k = 0; k < std::min(modes.size(), most_shapes); ++k) {
      const Mode& mode = modes[k];
      const std::string state = speed == 0 ? "at rest"
                                           : fmt::format("{} at {} rev/min", to_string(mode.whirl),
                                                         report::readable(rpm(speed), 5));
      ShaftSketch made =
          sketch(fmt::format("mode-{}", k + 1),
                 fmt::format("Mode {}: {} cyc/min, log decrement {:.3f}, {}", k + 1,
                             report::readable(rpm(mode.frequency()), 5), mode.log_dec(), state),
                 false);
      made.curves = {{"deflection at one instant", z_}, {"major axis of the orbit", z_, {}, Trace::dashed}};
      double along = 0;  // how much more of the motion at that instant is along x than along y
      for (const Orbit& orbit : mode.orbits) along += std::abs(orbit.x.real()) - std::abs(orbit.y.real());
      for (const Orbit& orbit : mode.orbits) {
        made.curves[0].y.push_back((along >= 0 ? orbit.x : orbit.y).real());
        made.curves[1].y.push_back(orbit.major());
      }
      made.curves[0].label = along >= 0 ? "x at one instant" : "y at one instant";
      figures_.push_back(draw(made));
    }
  }

  Plot against_speed(std::string name, std::string title, std::string y_label) const {
    Plot plot{std::move(name), std::move(title), {label("speed", Quantity::speed)}, {std::move(y_label)}};
    if (asked_.margins)
      plot.bands = {
          {rpm(asked_.margins->operating.low), rpm(asked_.margins->operating.high), "operating range"}};
    return plot;
  }

  void campbell(const Campbell& diagram) {
    Plot frequencies =
        against_speed("campbell", "Campbell diagram", label("damped frequency", Quantity::frequency));
    Plot damping = against_speed("stability", "Damping of the Campbell branches", "log decrement");
    bool damped = false;
    double largest = 0;
    for (std::size_t k = 0; k < diagram.branches.size(); ++k) {
      frequencies.series.push_back({branch_label(diagram.branches[k], k)});
      damping.series.push_back(frequencies.series.back());
      for (std::size_t i = 0; i < diagram.speeds.size(); ++i) {
        const auto& mode = diagram.branches[k][i];
        add_point(frequencies.series.back(), rpm(diagram.speeds[i]), mode ? rpm(mode->frequency()) : NAN);
        add_point(damping.series.back(), rpm(diagram.speeds[i]), mode ? mode->log_dec() : NAN);
        damped = damped || (mode && mode->log_dec() != 0);
        largest = std::max(largest, mode ? mode->log_dec() : 0);
      }
    }
    const std::vector ends{rpm(diagram.speeds.front()), rpm(diagram.speeds.back())};
    frequencies.series.push_back({"spin speed", ends, ends, Trace::dashed});
    Series crossings{"critical speeds", {}, {}, Trace::rings, diagram.branches.size()};
    for (const ModeAtSpeed& critical : results_.critical_speeds.value_or(std::vector<ModeAtSpeed>())) {
      if (rpm(critical.speed) >= ends[0] && rpm(critical.speed) <= ends[1])
        add_point(crossings, rpm(critical.speed), rpm(critical.speed));
    }
    if (!crossings.x.empty()) frequencies.series.push_back(std::move(crossings));
    frequencies.y.low = 0;
    frequencies.height = 480;
    frequencies.caption = "Each branch follows one mode shape, and is named by its whirl at its last speed.";
    figures_.push_back(draw(frequencies));
    if (!damped) return;
    if (largest > 10) damping.y.high = 10;
    damping.y_marks = {{0, "unstable below", true}};
    if (results_.onset && results_.onset->first_unstable)
      damping.x_marks = {{rpm(results_.onset->first_unstable->speed), "onset", true}};
    figures_.push_back(draw(damping));
  }

  void map(const SpeedMap& found) {
    const double size = unit(Quantity::stiffness).size;
    Plot plot{"critical-speed-map",
              "Undamped critical speed map",
              {label("bearing stiffness", Quantity::stiffness), true},
              {label("critical speed", Quantity::speed), true}};
    for (const bool forward : {true, false}) {
      for (std::size_t k = 0;; ++k) {
        Series series{
            forward ? fmt::format("mode {}", k + 1) : "", {}, {}, forward ? Trace::line : Trace::dashed, k};
        for (const SpeedMap::Point& point : found.points) {
          const std::vector<double>& speeds = forward ? point.forward : point.backward;
          if (k < speeds.size()) add_point(series, point.stiffness / size, rpm(speeds[k]));
        }
        if (series.x.empty()) break;
        plot.series.push_back(std::move(series));
      }
    }
    Series tables{
        "kxx and kyy of the bearings' tables", {}, {}, Trace::markers, found.points.front().forward.size()};
    const auto shown = [&](double k) {
      return k >= found.points.front().stiffness && k <= found.points.back().stiffness;
    };
    for (std::size_t i = 0; i < rotor_.bearings.size() && !rotor_.bearings[i].seal; ++i) {
      const Bearing& bearing = rotor_.bearings[i];
      for (std::size_t row = 0; row < bearing.speeds.size(); ++row) {
        for (const double k : {bearing.table[row].stiffness[0], bearing.table[row].stiffness[3]}) {
          if (shown(k) && bearing.speeds[row] > 0) add_point(tables, k / size, rpm(bearing.speeds[row]));
        }
      }
      const double k = bearing.table[0].stiffness[0];
      const bool marked = std::any_of(plot.x_marks.begin(), plot.x_marks.end(),
                                      [&](const auto& mark) { return mark.at == k / size; });
      if (bearing.speeds.empty() && shown(k) && !marked && plot.x_marks.size() < 4)
        plot.x_marks.push_back({k / size, "kxx of " + support_name(rotor_, i)});
    }
    if (!tables.x.empty()) plot.series.push_back(std::move(tables));
    plot.height = 420;
    plot.caption = "Forward whirl in full lines, backward whirl dashed.";
    figures_.push_back(draw(plot));
  }

  // The speeds asked for among the resolved ones, without the flanks of resonances that have no top.
  static std::vector<const Response*> drawn_speeds(const UnbalanceResults& found) {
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
  void add_logarithmic(Plot plot) {
    double highest = 0;
    double lowest = INFINITY;
    for (const Series& series : plot.series) {
      for (const double value : series.y) {
        highest = std::max(highest, value);
        lowest = std::min(lowest, value);
      }
    }
    if (highest == 0) return;
    plot.y.logarithmic = true;
    if (lowest < 1e-4 * highest) plot.y.low = 1e-4 * highest;
    figures_.push_back(draw(plot));
  }

  void response(const UnbalanceResults& found, const std::vector<int>& nodes) {
    const std::vector<const Response*> speeds = drawn_speeds(found);
    if (speeds.size() < 2) return;
    Plot amplitudes = against_speed("bode-amplitude", "Unbalance response: amplitude",
                                    label("major axis, zero to peak", Quantity::amplitude));
    Plot phases = against_speed("bode-phase", "Unbalance response: phase of x", "phase, deg");
    for (std::size_t i = 0; i < std::min(nodes.size(), most_probes); ++i) {
      Series amplitude{fmt::format("node {}", nodes[i])};
      Series phase = amplitude;
      for (const Response* at : speeds) {
        add_point(amplitude, rpm(at->speed), at->nodes[i].major() / unit(Quantity::amplitude).size);
        const double angle = phase_deg(at->nodes[i].x);
        if (!phase.y.empty() && std::abs(angle - phase.y.back()) > 200) add_point(phase, rpm(at->speed), NAN);
        add_point(phase, rpm(at->speed), angle);
      }
      amplitudes.series.push_back(std::move(amplitude));
      phases.series.push_back(std::move(phase));
    }
    if (std::any_of(found.peaks.begin(), found.peaks.end(), [](const auto& peak) { return peak.undamped; })) {
      amplitudes.caption = "Undamped peaks have no top; they are cut off 0.2 % to each side.";
    }
    add_logarithmic(std::move(amplitudes));
    phases.height = 280;
    figures_.push_back(draw(phases));

    Plot loads = against_speed("bearing-loads", "Bearing loads from unbalance",
                               label("largest force in a turn", Quantity::force));
    for (std::size_t i = 0; i < std::min(rotor_.bearings.size(), most_probes); ++i) {
      loads.series.push_back({support_name(rotor_, i)});
      for (const Response* at : speeds)
        add_point(loads.series.back(), rpm(at->speed), at->loads[i].major() / unit(Quantity::force).size);
    }
    add_logarithmic(std::move(loads));
    for (std::size_t i = 0; i < std::min(nodes.size(), most_polar_plots); ++i) {
      if (std::find(nodes.begin(), nodes.end(), nodes[i]) == nodes.begin() + i)
        polar(speeds, found.peaks, i, nodes[i]);
    }
  }

  void polar(const std::vector<const Response*>& speeds, const std::vector<ResponsePeak>& peaks,
             std::size_t probe, int node) {
    const double size = unit(Quantity::amplitude).size;
    Plot plot{fmt::format("polar-node-{}", node),
              fmt::format("Polar plot of node {}", node),
              {label("in phase", Quantity::amplitude)},
              {label("90 deg ahead", Quantity::amplitude)},
              {{"x"}, {"y", {}, {}, Trace::dashed}}};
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
          {{plot.series[0].x[i], plot.series[0].y[i]}, report::readable(rpm(peak.speed), 4) + " rev/min"});
    }
    plot.equal_scales = true;
    plot.height = 460;
    figures_.push_back(draw(plot));
  }

  const Results& results_;
  const Rotor& rotor_;
  const Analyses& asked_;
  std::vector<double> z_;  // in the deck's unit
  std::vector<report::Figure> figures_;
};

}  // namespace

std::vector<report::Figure> figures(const Results& results) {
  return Figures(results).make();
}

}  // namespace rotordeck::rotor
