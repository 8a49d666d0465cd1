#include "geared/restraint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "geared/equations.hpp"

namespace rotordeck::geared {
namespace {

// The rigid motions of a line. Where several are free together, the last is the one named.
enum Rigid : std::size_t { turn, slide, shift_x, shift_y, tilt_x, tilt_y, rigid_motions };

constexpr std::array<std::string_view, rigid_motions> descriptions = {
    "rotation about its axis (theta_z): it needs a mesh that leads to a line that is held, or a bearing with "
    "rotational zz stiffness",
    "axial motion (wz): it needs a bearing with translational zz stiffness",
    "horizontal motion (wx): it needs a bearing with translational xx stiffness",
    "vertical motion (wy): it needs a bearing with translational yy stiffness",
    "tilting about x (theta_x): it needs yy stiffness at two places, or rotational xx stiffness",
    "tilting about y (theta_y): it needs xx stiffness at two places, or rotational yy stiffness"};

// Below these shares a number is taken for round-off.
constexpr double cancellation = 1e-11;          // of the terms of a sum
constexpr double least_mesh_stiffness = 1e-16;  // of the mesh's largest
constexpr double least_rolling_load = 1e-13;    // of the load from the driver's turn alone

// A spring's stretch, in terms of the rigid motions of all lines.
using Stretch = std::map<std::size_t, double>;

// Drops what cancels, so that the test depends neither on units nor on how stiff a spring is.
void add_scaled(Stretch& sum, double factor, const Stretch& part) {
  for (const auto& [motion, amount] : part) {
    const double added = factor * amount;
    if (std::abs(sum[motion] += added) <= cancellation * std::abs(added)) sum.erase(motion);
  }
}

// The motions at a distance from the left end of a line.
struct Section {
  std::size_t first = 0;
  double distance = 0;

  Stretch operator[](Rigid motion) const {
    Stretch stretch = {{first + motion, 1}};
    if (motion == shift_x) stretch[first + tilt_y] = -distance;
    if (motion == shift_y) stretch[first + tilt_x] = distance;
    return stretch;
  }
};

// Keeps the springs in echelon form: a motion is held if one of them begins with it.
class Springs {
 public:
  void add(Stretch stretch) {
    while (!stretch.empty()) {
      const auto [motion, amount] = *stretch.begin();
      const auto [holder, fresh] = by_motion_.try_emplace(motion, stretch);
      if (fresh) return;
      add_scaled(stretch, -amount / holder->second.begin()->second, holder->second);
      stretch.erase(motion);
    }
  }

  void add(const Coefficients& rate, const Stretch& x, const Stretch& y, const Stretch& z) {
    for (const auto [along_x, along_y] : {std::array{rate.xx, rate.xy}, std::array{rate.yx, rate.yy}}) {
      Stretch stretch;
      add_scaled(stretch, along_x, x);
      add_scaled(stretch, along_y, y);
      add(std::move(stretch));
    }
    if (rate.zz != 0) add(z);
  }

  void add(const MeshTable& mean, const std::array<Section, 2>& gears) {
    constexpr std::array axes = {shift_x, shift_y, turn};
    double largest = 0;
    for (std::size_t i = 0; i < mean.size(); ++i) largest = std::max(largest, std::abs(mean[i].stiffness[i]));
    const auto real = [&](std::size_t i) {
      return std::abs(mean[i].stiffness[i]) > least_mesh_stiffness * largest;
    };
    for (std::size_t i = 0; i < mean.size(); ++i) {
      Stretch stretch;
      for (std::size_t j = 0; j < mean.size(); ++j) {
        if (real(i) && real(j)) add_scaled(stretch, mean[i].stiffness[j], gears[j / 3][axes[j % 3]]);
      }
      add(std::move(stretch));
    }
  }

  bool holds(std::size_t motion) const { return by_motion_.contains(motion); }

 private:
  std::map<std::size_t, Stretch> by_motion_;
};

bool resists_torsional_vibration(const Train& train, const Topology& topology) {
  for (const auto& line : topology.lines) {
    for (const auto [part, index, station] : line) {
      if (part == Part::disk && train.disks[index].polar_inertia() != 0) return true;
      if (part == Part::bearing && train.bearings[index].damping.rotation.zz != 0) return true;
    }
  }
  return false;
}

bool held_in_torsion(const Train& train, const std::vector<LineElement>& line, const Defects& defects) {
  return std::any_of(line.begin(), line.end(), [&](const LineElement& element) {
    return element.part == Part::bearing &&
           effective(train.bearings[element.index], defects).stiffness.rotation.zz != 0;
  });
}

// True if the gears can turn by these angles with no load but round-off.
bool rolls(const MeshSeries& series, double driver, double driven) {
  for (const MeshTable& term : series) {
    for (std::size_t i = 0; i < term.size(); ++i) {
      const double load = term[i].stiffness[2] * driver + term[i].stiffness[5] * driven;
      if (!(std::abs(load) <= least_rolling_load * std::abs(series[0][i].stiffness[2] * driver)))
        return false;
    }
  }
  return true;
}

}  // namespace

bool has_datum(const Train& train, const Topology& topology, const Defects& defects) {
  const auto held = [&](const auto& line) { return held_in_torsion(train, line, defects); };
  return !defects.ground_spring && std::none_of(topology.lines.begin(), topology.lines.end(), held);
}

std::vector<double> free_rolling(const Train& train, const Topology& topology, const Defects& defects) {
  std::vector<double> turns(topology.lines.size());
  turns[0] = 1;
  for (std::vector<std::size_t> pending = {0}; !pending.empty();) {
    const std::size_t line = pending.back();
    pending.pop_back();
    if (held_in_torsion(train, topology.lines[line], defects)) return {};
    for (const auto [part, index, station] : topology.lines[line]) {
      if (part != Part::mesh) continue;
      const Mesh& mesh = train.meshes[index];
      const std::size_t driver = mesh.sides[0].line - 1;
      const std::size_t driven = mesh.sides[1].line - 1;
      const std::size_t mate = line == driver ? driven : driver;
      if (turns[mate] == 0) {
        const double ratio = -mesh.series[0][2].stiffness[2] / mesh.series[0][2].stiffness[5];
        turns[mate] = line == driver ? turns[line] * ratio : turns[line] / ratio;
        pending.push_back(mate);
      }
      if (!std::isnormal(turns[mate]) || !rolls(mesh.series, turns[driver], turns[driven])) return {};
    }
  }
  return turns;
}

void check_restraint(const Train& train, const Topology& topology, const Defects& defects) {
  Springs springs;
  if (defects.ground_spring || has_datum(train, topology, defects)) springs.add(Section{}[turn]);
  std::vector<std::array<Section, 2>> gears(train.meshes.size());
  for (std::size_t line = 0; line < topology.lines.size(); ++line) {
    Section at{rigid_motions * line};
    for (const auto [part, index, station] : topology.lines[line]) {
      if (part == Part::shaft) at.distance += train.shafts[index].length;
      if (part == Part::mesh) gears[index][train.meshes[index].sides[0].line == int(line + 1) ? 0 : 1] = at;
      if (part != Part::bearing) continue;
      const BearingRates stiffness = effective(train.bearings[index], defects).stiffness;
      springs.add(stiffness.translation, at[shift_x], at[shift_y], at[slide]);
      springs.add(stiffness.rotation, at[tilt_x], at[tilt_y], at[turn]);
    }
  }
  for (std::size_t m = 0; m < gears.size(); ++m) springs.add(train.meshes[m].series[0], gears[m]);

  for (std::size_t motion = 0; motion < rigid_motions * topology.lines.size(); ++motion) {
    if (springs.holds(motion)) continue;
    const std::size_t line = motion / rigid_motions;
    throw FieldError(formats::indexed("lines", line),
                     fmt::format("the system is singular: nothing holds line {} against {}", line + 1,
                                 descriptions[motion % rigid_motions]));
  }
  // The datum holds only the mean.
  if (has_datum(train, topology, defects) && !resists_torsional_vibration(train, topology)) {
    throw FieldError("lines[0]",
                     "the system is singular: nothing holds line 1 against torsional vibration (theta_z): it "
                     "needs a disk, or a bearing with rotational zz stiffness or damping");
  }
}

}  // namespace rotordeck::geared
