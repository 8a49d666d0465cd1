#include <fmt/core.h>

#include <algorithm>

#include "rotor/report.hpp"
#include "rotor/table_maker.hpp"

namespace rotordeck::rotor {
namespace {

using enum Quantity;
using report::Cell;
using Cells = std::vector<Cell>;
using Headings = std::vector<TableMaker::Heading>;

template <class Item>
std::vector<Item> joined(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Cells mode_cells(const Mode& mode) {
  return {mode.frequency(), mode.frequency(),      mode.frequency(),
          mode.log_dec(),   to_string(mode.whirl), mode.forward_share};
}

Cells orbit_cells(const Orbit& orbit) {
  return {std::abs(orbit.x), phase_deg(orbit.x), std::abs(orbit.y), phase_deg(orbit.y), orbit.major()};
}

class ResultTables {
 public:
  explicit ResultTables(const Results& results) : results_(results), rotor_(results.model.rotor) {}

  std::vector<report::Table> make() {
    const Analyses& asked = results_.model.analyses;
    if (results_.sag) sag(*results_.sag);
    if (results_.modes && asked.modes) modes(*results_.modes, *asked.modes);
    if (results_.critical_speeds) criticals(*results_.critical_speeds);
    if (results_.onset) onset(*results_.onset);
    if (results_.unbalance) peaks(results_.unbalance->peaks);
    if (results_.margins && asked.margins) least_damped(*results_.margins, *asked.margins);
    if (results_.campbell) campbell(*results_.campbell);
    if (results_.map) map(*results_.map);
    if (results_.unbalance && asked.unbalance_response)
      response(results_.unbalance->at_speeds, *asked.unbalance_response);
    return std::move(tables_);
  }

 private:
  Unit unit(Quantity quantity) const { return deck_unit(quantity, results_.model.units); }
  std::string per_minute(double value) const { return report::readable(value / unit(speed).size); }

  Headings mode_headings() const {
    return {{"frequency", unit(frequency)},
            {"frequency", {"Hz", 2 * std::numbers::pi}},
            {"frequency", {"rad/s"}},
            {"log_dec"},
            {"whirl"},
            {"forward_share"}};
  }

  Headings orbit_headings(Unit size) const {
    return {
        {"x", size}, {"x_phase", unit(degrees)}, {"y", size}, {"y_phase", unit(degrees)}, {"major", size}};
  }

  void sag(const Sag& sag) {
    const std::vector<double> z = rotor_.positions();
    TableMaker nodes("sag", "Static deflection",
                     {{"node"},
                      {"position", unit(length)},
                      {"x", unit(amplitude)},
                      {"y", unit(amplitude)},
                      {"x_slope", {"mrad", 1e-3}},
                      {"y_slope", {"mrad", 1e-3}}});
    for (std::size_t i = 0; i < z.size(); ++i) {
      nodes.row({i, z[i], sag.nodes[i][along_x], sag.nodes[i][along_y], sag.nodes[i][slope_x],
                 sag.nodes[i][slope_y]});
    }
    nodes.add_to(tables_);
    TableMaker reactions("reactions", "Static reactions on the shaft",
                         {{"name"},
                          {"node"},
                          {"x", unit(force)},
                          {"y", unit(force)},
                          {"pedestal_x", unit(amplitude)},
                          {"pedestal_y", unit(amplitude)}});
    for (std::size_t i = 0; i < sag.reactions.size(); ++i) {
      const auto& [load, pedestal] = sag.reactions[i];
      reactions.row(joined<Cell>({support_name(rotor_, i), rotor_.bearings[i].node, load[0], load[1]},
                                 rotor_.bearings[i].pedestal ? Cells{pedestal[0], pedestal[1]} : Cells{}));
    }
    reactions.add_to(tables_);
  }

  void modes(const std::vector<Spectrum>& spectra, const ModesRequest& request) {
    TableMaker made("modes", "Damped modes", joined({{"speed", unit(speed)}, {"mode"}}, mode_headings()));
    TableMaker shapes("mode_shapes", "Mode shapes",
                      joined({{"speed", unit(speed)}, {"mode"}, {"node"}}, orbit_headings({})));
    for (std::size_t i = 0; i < spectra.size(); ++i) {
      for (std::size_t k = 0; k < spectra[i].modes.size(); ++k) {
        const Mode& mode = spectra[i].modes[k];
        made.row(joined({request.speeds[i], k + 1}, mode_cells(mode)));
        for (std::size_t node = 0; request.with_shapes && node < mode.orbits.size(); ++node) {
          shapes.row(joined({request.speeds[i], k + 1, node}, orbit_cells(mode.orbits[node])));
        }
      }
    }
    if (made.table.rows.empty()) made.table.note = "There is no mode within the limits given.";
    made.add_to(tables_);
    shapes.add_to(tables_);
  }

  void criticals(const std::vector<ModeAtSpeed>& found) {
    TableMaker made("critical_speeds", "Critical speeds",
                    {{"number"},
                     {"speed", unit(speed)},
                     {"speed", {"rad/s"}},
                     {"log_dec"},
                     {"whirl"},
                     {"forward_share"}});
    for (const auto& [spin, mode] : found) {
      made.row({made.table.rows.size() + 1, spin, spin, mode.log_dec(), to_string(mode.whirl),
                mode.forward_share});
    }
    if (found.empty()) made.table.note = "There is none in the range.";
    made.table.leading = true;
    made.add_to(tables_);
  }

  void onset(const Onset& found) {
    TableMaker made("instability_onset", "Onset of instability",
                    joined({{"speed", unit(speed)}}, mode_headings()));
    if (const auto& first = found.first_unstable) made.row(joined({first->speed}, mode_cells(first->mode)));
    made.table.note = fmt::format("{}Modes up to {} cyc/min were examined.",
                                  found.first_unstable ? "" : "No log decrement is negative in the range. ",
                                  per_minute(found.max_frequency));
    made.table.leading = true;
    made.add_to(tables_);
  }

  void peaks(const std::vector<ResponsePeak>& found) {
    const auto& margins = results_.margins;
    TableMaker made(
        "response_peaks", "Peaks of the unbalance response",
        joined({{"node"},
                {"speed", unit(speed)},
                {"major", unit(amplitude)},
                {"amplification"},
                {"largest_load", unit(force)}},
               margins ? Headings{{"separation", unit(percent)}, {"required", unit(percent)}, {"verdict"}}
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
                               !separation.required ? "well damped"
                               : separation.met     ? "clear"
                                                    : "TOO CLOSE"});
      }
      made.row(std::move(cells));
    }
    if (found.empty()) made.table.note = "There is none between the lowest and the highest speed.";
    made.table.leading = true;
    made.add_to(tables_);
  }

  void least_damped(const Margins& margins, const MarginsRequest& rules) {
    TableMaker made("least_damped_mode", "Least damped mode in operation",
                    joined(joined({{"speed", unit(speed)}}, mode_headings()), {{"required"}, {"verdict"}}));
    if (const auto& least = margins.least_damped) {
      made.row(joined(joined({least->speed}, mode_cells(least->mode)),
                      {rules.least_log_dec, margins.damping_met ? "enough" : "TOO LITTLE"}));
    }
    made.table.note = fmt::format(
        "The operating range is {} to {} rev/min. These margins are a guide to design; they do not show "
        "compliance with any standard.",
        per_minute(rules.operating.low), per_minute(rules.operating.high));
    made.table.leading = true;
    made.add_to(tables_);
  }

  void campbell(const Campbell& diagram) {
    TableMaker made("campbell", "Campbell diagram",
                    joined({{"branch"}, {"speed", unit(speed)}}, mode_headings()));
    for (std::size_t k = 0; k < diagram.branches.size(); ++k) {
      for (std::size_t i = 0; i < diagram.speeds.size(); ++i) {
        if (const auto& mode = diagram.branches[k][i])
          made.row(joined({k + 1, diagram.speeds[i]}, mode_cells(*mode)));
      }
    }
    made.add_to(tables_);
  }

  void map(const SpeedMap& found) {
    TableMaker made(
        "critical_speed_map", "Undamped critical speed map",
        {{"stiffness", unit(stiffness)}, {"mode"}, {"forward", unit(speed)}, {"backward", unit(speed)}});
    const auto entry = [](const std::vector<double>& speeds, std::size_t k) {
      return k < speeds.size() ? speeds[k] : Cell();
    };
    for (const SpeedMap::Point& point : found.points) {
      for (std::size_t k = 0; k < std::max(point.forward.size(), point.backward.size()); ++k) {
        made.row({point.stiffness, k + 1, entry(point.forward, k), entry(point.backward, k)});
      }
    }
    made.add_to(tables_);
  }

  void response(const std::vector<Response>& responses, const ResponseRequest& request) {
    const auto table = [&](const char* name, const char* title, const char* place, Quantity size) {
      return TableMaker(name, title, joined({{place}, {"speed", unit(speed)}}, orbit_headings(unit(size))));
    };
    TableMaker motion = table("unbalance_response", "Unbalance response, zero to peak", "node", amplitude);
    TableMaker loads = table("bearing_loads", "Bearing loads from unbalance", "name", force);
    TableMaker pedestals = table("pedestal_response", "Pedestal motion from unbalance", "under", amplitude);
    for (std::size_t i = 0; i < request.nodes.size(); ++i) {
      for (const Response& at : responses)
        motion.row(joined({request.nodes[i], at.speed}, orbit_cells(at.nodes[i])));
    }
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const std::string name = support_name(rotor_, i);
      for (const Response& at : responses) {
        loads.row(joined({name, at.speed}, orbit_cells(at.loads[i])));
        if (rotor_.bearings[i].pedestal)
          pedestals.row(joined({name, at.speed}, orbit_cells(at.pedestals[i])));
      }
    }
    for (TableMaker* made : {&motion, &loads, &pedestals}) made->add_to(tables_);
  }

  const Results& results_;
  const Rotor& rotor_;
  std::vector<report::Table> tables_;
};

}  // namespace

std::vector<report::Table> result_tables(const Results& results) {
  return ResultTables(results).make();
}

double phase_deg(Complex amplitude) {
  if (amplitude == 0.0) return 0;
  const double phase = std::arg(amplitude) * (180 / std::numbers::pi);
  // Rounding must not throw an undamped response between 180 and -180.
  return phase < -180 + 1e-7 || phase > 180 ? 180 : phase + 0.0;
}

std::vector<Headline> headlines(const Results& results) {
  std::vector<Headline> found;
  const auto add = [&](const char* key, const char* label, std::optional<double> value, Quantity quantity) {
    const Unit unit = deck_unit(quantity, results.model.units);
    found.push_back(
        {key, label, value ? std::optional(*value / unit.size) : std::nullopt, std::string(unit.name)});
  };
  const std::optional<double> none;
  add("mass", "mass", results.mass.mass, mass);
  add("length", "length", results.mass.length, length);
  if (results.modes) {
    const std::vector<Mode>& modes = results.modes->front().modes;
    add("lowest_frequency_cpm", "lowest frequency", modes.empty() ? none : modes.front().frequency(),
        frequency);
  }
  if (const auto& criticals = results.critical_speeds) {
    add("critical_speed_rpm", "first critical speed", criticals->empty() ? none : criticals->front().speed,
        speed);
  }
  if (results.onset) {
    const auto& first = results.onset->first_unstable;
    add("instability_onset_rpm", "onset of instability", first ? first->speed : none, speed);
  }
  if (results.margins) {
    const auto& least = results.margins->least_damped;
    add("least_log_dec", "least log decrement in operation", least ? least->mode.log_dec() : none, plain);
  }
  if (results.unbalance) {
    double largest = 0;
    bool bounded = true;
    for (const Response& response : results.unbalance->at_speeds) {
      for (const Orbit& orbit : response.nodes) largest = std::max(largest, orbit.major());
    }
    for (const ResponsePeak& peak : results.unbalance->peaks) {
      largest = std::max(largest, peak.major);
      bounded = bounded && !peak.undamped;
    }
    add("largest_response", "largest unbalance response", bounded ? largest : none, amplitude);
  }
  return found;
}

}  // namespace rotordeck::rotor
