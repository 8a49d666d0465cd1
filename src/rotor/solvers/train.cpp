#include "rotor/solvers/train.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "rotor/elements/cone.hpp"
#include "rotor/elements/gear_mesh.hpp"
#include "rotor/solvers/system.hpp"

namespace rotordeck::rotor {
namespace {

// Massless freedoms keep this share of the mean inertia as their weight, as in bending.
constexpr double least_bar_inertia = 1e-6;

std::span<BarNode> bars_in(System& system, Direction direction) {
  return std::span(system.train.bars)
      .subspan(system.freedoms.at(0, direction) - system.freedoms.first_bar(), system.nodes());
}

// The square of the factor by which a node moves faster than the reference shaft, when all turn as one.
double referred(const System& system, int node, Direction direction) {
  return direction == Direction::theta ? std::pow(system.ratio_at(node), 2) : 1;
}

double referred_inertia(System& system, Direction direction) {
  const std::span<BarNode> bars = bars_in(system, direction);
  double sum = 0;
  for (int node = 0; node < system.nodes(); ++node)
    sum += bars[node].inertia * referred(system, node, direction);
  return sum > 0 ? sum : 1;
}

void add_parts(std::span<BarNode> bars, const Rotor& rotor, Direction direction) {
  const bool twist = direction == Direction::theta;
  for (const Element& element : rotor.elements) {
    const Bar bar = bar_of(element, direction);
    bars[element.node].onward +=
        {.stiffness = bar.stiffness,
         .damping = element.stiffness_damping * bar.stiffness - element.mass_damping * bar.shared_inertia};
    bars[element.node].shared_inertia += bar.shared_inertia;
    for (int end = 0; end < 2; ++end) {
      bars[element.node + end].inertia += bar.inertia[end];
      bars[element.node + end].ground.damping += element.mass_damping * bar.inertia[end];
    }
  }
  for (const Coupling& coupling : rotor.couplings)
    bars[coupling.node].onward += twist ? coupling.torsion : coupling.axial;
  for (const Disk& disk : rotor.disks) bars[disk.node].inertia += twist ? disk.polar_inertia : disk.mass;
  for (const Bearing& bearing : rotor.bearings) {
    if (!bearing.to_node) bars[bearing.node].ground += twist ? bearing.torsion : bearing.axial;
  }
}

// Dunkerley's sum, with all the inertia behind all the springs in series.
double squared_period(System& system, const Rotor& rotor, Direction direction) {
  const std::span<BarNode> bars = bars_in(system, direction);
  double compliance = 0;
  double ground = 0;
  for (int node = 0; node < system.nodes(); ++node) {
    const double factor = referred(system, node, direction);
    if (bars[node].onward.stiffness > 0) compliance += 1 / (bars[node].onward.stiffness * factor);
    ground += bars[node].ground.stiffness * factor;
  }
  for (const Bearing& bearing : rotor.bearings) {
    const double stiffness = (direction == Direction::theta ? bearing.torsion : bearing.axial).stiffness;
    if (bearing.to_node && stiffness > 0)
      compliance += 1 / (stiffness * referred(system, bearing.node, direction));
  }
  for (const GearMesh& mesh : rotor.meshes) {
    if (direction == Direction::theta && mesh.stiffness)
      compliance +=
          1 / (*mesh.stiffness * std::pow(mesh.pitch_diameter / 2 * system.ratio_at(mesh.driver), 2));
  }
  return referred_inertia(system, direction) * (compliance / 4 + (ground > 0 ? 1 / ground : 0));
}

Link mesh_link(const System& system, const GearMesh& mesh) {
  Link link{.kind = mesh.stiffness ? Link::Kind::spring : Link::Kind::rigid,
            .spring = {.stiffness = mesh.stiffness.value_or(0), .damping = mesh.damping}};
  const auto weights = compression_of(mesh, system.sense_at(mesh.driver));
  for (int gear = 0; gear < 2; ++gear) {
    for (int i = 0; i < direction_count; ++i) {
      const auto direction = static_cast<Direction>(i);
      if (!system.freedoms.has(direction) || weights[gear][i] == 0) continue;
      link.terms.push_back({.freedom = system.freedoms.at(gear == 0 ? mesh.driver : mesh.driven, direction),
                            .weight = weights[gear][i]});
    }
  }
  return link;
}

void add_bearing_links(System& system, int support, int to_node) {
  const Bearing& bearing = system.supports[support].bearing;
  const auto add = [&](Direction direction, Link link) {
    if (!system.freedoms.has(direction) || (link.kind == Link::Kind::spring && link.spring == Spring{}))
      return;
    link.terms = {{.freedom = system.freedoms.at(bearing.node, direction), .weight = 1},
                  {.freedom = system.freedoms.at(to_node, direction), .weight = -1}};
    system.train.links.push_back(std::move(link));
  };
  add(Direction::x, {.kind = Link::Kind::film_x, .support = support});
  add(Direction::y, {.kind = Link::Kind::film_y, .support = support});
  for (const Direction slope : {Direction::x_slope, Direction::y_slope})
    add(slope, {.spring = {.stiffness = bearing.tilt_stiffness, .damping = bearing.tilt_damping}});
  add(Direction::z, {.spring = bearing.axial});
  add(Direction::theta, {.spring = bearing.torsion});
}

// An anchor is a damper that would damp the whole train about critically. It then neither swamps the shaft's
// own stiffness, nor leaves it in resonance. A train that can stand still on its bearings also needs a
// spring.
void add_anchors(System& system) {
  Train& train = system.train;
  std::set<int> linked;
  for (const Link& link : train.links) {
    for (const Link::Term& term : link.terms) linked.insert(term.freedom);
  }
  if (linked.empty()) return;
  const double frequency = system.frequency_scale(0);
  const bool held_alone = holds_in_bending(system, 0, false);
  const bool stands = std::ranges::any_of(system.supports, [](const Support& support) {
    return !support.bearing.to_node && support.bearing.table.back().stiffness != std::array<double, 4>{};
  });
  for (const int freedom : linked) {
    const auto [node, direction] = system.freedoms.place_of(freedom);
    Link anchor{.kind = Link::Kind::anchor, .terms = {{.freedom = freedom, .weight = 1}}};
    if (direction == Direction::z || direction == Direction::theta) {
      anchor.spring.damping =
          frequency * referred_inertia(system, direction) / referred(system, node, direction);
      bars_in(system, direction)[node].anchor = anchor.spring.damping;
    } else if (held_alone) {
      continue;
    } else {
      const bool slope = direction == Direction::x_slope || direction == Direction::y_slope;
      const double inertia =
          (system.mass > 0 ? system.mass : 1) * (slope ? std::pow(system.mean_span_length(), 2) : 1);
      anchor.spring = {.stiffness = stands ? frequency * frequency * inertia : 0,
                       .damping = frequency * inertia};
      train.bent_anchors.push_back(anchor);
    }
    train.links.push_back(std::move(anchor));
  }
}

}  // namespace

bool Train::conservative() const {
  return std::ranges::all_of(
             bars, [](const BarNode& bar) { return bar.ground.damping == 0 && bar.onward.damping == 0; }) &&
         std::ranges::all_of(links, [](const Link& link) {
           return link.kind == Link::Kind::anchor || link.spring.damping == 0;
         });
}

bool Train::grounded() const {
  bool held = false;
  for (const BarNode& bar : bars) {
    held = held || bar.ground.stiffness > 0;
    if (bar.onward.stiffness > 0) continue;
    if (!held) return false;
    held = false;
  }
  return true;
}

double Train::modes_below(double frequency) const {
  double half_waves = 0;
  for (const BarNode& bar : bars) {
    if (bar.onward.stiffness > 0)
      half_waves +=
          std::min(1.0, frequency * std::sqrt(bar.inertia / bar.onward.stiffness) / std::numbers::pi);
  }
  return half_waves;
}

void add_bars(System& system, const Rotor& rotor) {
  const Freedoms& freedoms = system.freedoms;
  system.train.bars.resize(freedoms.on_shaft() - freedoms.first_bar());
  if (system.train.bars.empty()) return;
  system.weights.resize(freedoms.on_shaft());
  double longest = 0;
  for (const Direction direction : {Direction::z, Direction::theta}) {
    if (!freedoms.has(direction)) continue;
    const std::span<BarNode> bars = bars_in(system, direction);
    add_parts(bars, rotor, direction);
    const double floor = least_bar_inertia * referred_inertia(system, direction) / system.nodes();
    for (int node = 0; node < system.nodes(); ++node) {
      system.weights[freedoms.at(node, direction)] =
          std::sqrt(bars[node].inertia + floor / referred(system, node, direction));
    }
    longest = std::max(longest, squared_period(system, rotor, direction));
  }
  if (longest > 0) system.train.frequency_scale = 1 / std::sqrt(longest);
  if (freedoms.has_filler()) {
    system.train.bars.back().ground.stiffness = 1;
    system.weights.back() = system.weights[freedoms.on_shaft() - 2];
  }
}

void add_links(System& system, const Rotor& rotor) {
  for (const GearMesh& mesh : rotor.meshes) system.train.links.push_back(mesh_link(system, mesh));
  for (int i = 0; i < std::ssize(system.supports); ++i) {
    if (const auto to_node = system.supports[i].bearing.to_node) add_bearing_links(system, i, *to_node);
  }
  add_anchors(system);
}

}  // namespace rotordeck::rotor
