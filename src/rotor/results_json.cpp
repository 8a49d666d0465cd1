#include <algorithm>
#include <nlohmann/json.hpp>

#include "rotor/report.hpp"

namespace rotordeck::rotor {
namespace {

Json or_null(const std::optional<double>& value) {
  return value ? Json(*value) : Json();
}

Json whirl_json(const Mode& mode) {
  return mode.whirl == Whirl::none ? Json() : Json(to_string(mode.whirl));
}

// An empty object with room for its keys: growing an ordered one copies all that it holds.
Json object(std::size_t keys) {
  Json made = Json::object();
  made.get_ref<Json::object_t&>().reserve(keys);
  return made;
}

Json with_orbit(const char* key, Json value, const Orbit& orbit) {
  Json made = object(8);
  made[key] = std::move(value);
  made["x"] = std::abs(orbit.x);
  made["x_phase_deg"] = phase_deg(orbit.x);
  made["y"] = std::abs(orbit.y);
  made["y_phase_deg"] = phase_deg(orbit.y);
  made["major"] = orbit.major();
  return made;
}

Json mode_json(const Mode& mode) {
  return {{"frequency", mode.frequency()},
          {"log_dec", mode.log_dec()},
          {"whirl", whirl_json(mode)},
          {"forward_share", mode.forward_share}};
}

Json mode_at_speed_json(const std::optional<ModeAtSpeed>& found) {
  if (!found) return {};
  Json made{{"speed", found->speed}};
  made.update(mode_json(found->mode));
  return made;
}

Json sag_json(const Sag& sag, const Model& model) {
  Json nodes = Json::array();
  for (std::size_t i = 0; i < sag.nodes.size(); ++i) {
    const auto& node = sag.nodes[i];
    nodes.push_back({{"node", i},
                     {"x", node[along_x]},
                     {"y", node[along_y]},
                     {"x_slope", node[slope_x]},
                     {"y_slope", node[slope_y]}});
  }
  Json reactions = Json::array();
  for (std::size_t i = 0; i < sag.reactions.size(); ++i) {
    const Sag::Reaction& reaction = sag.reactions[i];
    const Bearing& bearing = model.rotor.bearings[i];
    reactions.push_back({{"name", support_name(model.rotor, i)},
                         {"node", bearing.node},
                         {"x", reaction.force[0]},
                         {"y", reaction.force[1]}});
    if (bearing.pedestal)
      reactions.back()["pedestal"] = {{"x", reaction.pedestal[0]}, {"y", reaction.pedestal[1]}};
  }
  return {{"nodes", std::move(nodes)}, {"reactions", std::move(reactions)}};
}

Json modes_json(const std::vector<Spectrum>& spectra, const ModesRequest& request) {
  Json all = Json::array();
  for (std::size_t i = 0; i < spectra.size(); ++i) {
    Json modes = Json::array();
    for (const Mode& mode : spectra[i].modes) {
      modes.push_back(mode_json(mode));
      for (std::size_t node = 0; request.with_shapes && node < mode.orbits.size(); ++node) {
        modes.back()["shape"].push_back(with_orbit("node", node, mode.orbits[node]));
      }
    }
    all.push_back(
        {{"speed", request.speeds[i]}, {"count", spectra[i].modes.size()}, {"modes", std::move(modes)}});
  }
  return all;
}

Json campbell_json(const Campbell& diagram) {
  Json branches = Json::array();
  for (const Campbell::Branch& branch : diagram.branches) {
    Json frequency, log_dec, whirl, share;
    for (const std::optional<Mode>& mode : branch) {
      frequency.push_back(mode ? Json(mode->frequency()) : Json());
      log_dec.push_back(mode ? Json(mode->log_dec()) : Json());
      whirl.push_back(mode ? whirl_json(*mode) : Json());
      share.push_back(mode ? Json(mode->forward_share) : Json());
    }
    branches.push_back({{"frequency", std::move(frequency)},
                        {"log_dec", std::move(log_dec)},
                        {"whirl", std::move(whirl)},
                        {"forward_share", std::move(share)}});
  }
  return {{"speeds", diagram.speeds}, {"branches", std::move(branches)}};
}

Json critical_speeds_json(const std::vector<ModeAtSpeed>& criticals) {
  Json values = Json::array();
  for (const ModeAtSpeed& critical : criticals) {
    values.push_back(mode_at_speed_json(critical));
    values.back().erase("frequency");
  }
  return {{"count", criticals.size()}, {"values", std::move(values)}};
}

Json map_json(const SpeedMap& map) {
  Json points = Json::array();
  for (const SpeedMap::Point& point : map.points) {
    points.push_back(
        {{"stiffness", point.stiffness}, {"forward", point.forward}, {"backward", point.backward}});
  }
  return points;
}

Json response_json(const std::vector<Response>& responses, const Rotor& rotor,
                   const ResponseRequest& request) {
  std::vector<std::string> names(rotor.bearings.size());
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = support_name(rotor, i);
  Json all = Json::array();
  for (const Response& response : responses) {
    Json made = object(4);
    made["speed"] = response.speed;
    for (std::size_t i = 0; i < request.nodes.size(); ++i)
      made["nodes"].push_back(with_orbit("node", request.nodes[i], response.nodes[i]));
    made["bearing_loads"] = Json::array();
    for (std::size_t i = 0; i < names.size(); ++i) {
      made["bearing_loads"].push_back(with_orbit("name", names[i], response.loads[i]));
      if (rotor.bearings[i].pedestal)
        made["pedestals"].push_back(with_orbit("name", names[i], response.pedestals[i]));
    }
    all.push_back(std::move(made));
  }
  return all;
}

Json peaks_json(const std::vector<ResponsePeak>& peaks, const std::optional<Margins>& margins) {
  Json all = Json::array();
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const ResponsePeak& peak = peaks[i];
    all.push_back({{"node", peak.node},
                   {"speed", peak.speed},
                   {"undamped", peak.undamped},
                   {"major", peak.undamped ? Json() : Json(peak.major)},
                   {"half_power_below", or_null(peak.half_power_below)},
                   {"half_power_above", or_null(peak.half_power_above)},
                   {"amplification_factor", or_null(peak.amplification())},
                   {"bearing_loads", peak.undamped ? Json() : Json(peak.loads)}});
    if (!margins) continue;
    const Separation& separation = margins->separations[i];
    all.back().update({{"separation", separation.actual},
                       {"required_separation", or_null(separation.required)},
                       {"separation_met", separation.met}});
  }
  return all;
}

}  // namespace

Json results_json(const Results& results) {
  const Rotor& rotor = results.model.rotor;
  const Analyses& asked = results.model.analyses;
  Json made = object(10);
  made["rotor"] = {{"mass", results.mass.mass},
                   {"length", results.mass.length},
                   {"centre_of_gravity", results.mass.centre_of_gravity},
                   {"Ip", results.mass.polar_inertia},
                   {"Id", results.mass.diametral_inertia},
                   {"positions", rotor.positions()}};
  if (asked.statics) made["static"] = results.sag ? sag_json(*results.sag, results.model) : Json();
  if (results.modes && asked.modes) made["modes"] = modes_json(*results.modes, *asked.modes);
  if (results.campbell) made["campbell"] = campbell_json(*results.campbell);
  if (results.critical_speeds) made["critical_speeds"] = critical_speeds_json(*results.critical_speeds);
  if (results.onset) made["instability_onset"] = mode_at_speed_json(results.onset->first_unstable);
  if (results.map) made["critical_speed_map"] = map_json(*results.map);
  if (results.unbalance && asked.unbalance_response) {
    made["unbalance_response"] =
        response_json(results.unbalance->at_speeds, rotor, *asked.unbalance_response);
    made["response_peaks"] = peaks_json(results.unbalance->peaks, results.margins);
  }
  if (const auto& margins = results.margins) {
    made["margins"] = {{"least_damped_mode", mode_at_speed_json(margins->least_damped)},
                       {"damping_met", margins->damping_met},
                       {"separations_met", results.unbalance ? Json(margins->separations_met) : Json()}};
  }
  return made;
}

}  // namespace rotordeck::rotor
