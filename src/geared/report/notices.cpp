#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "geared/defect_effects.hpp"
#include "geared/error_loads.hpp"
#include "geared/mesh_mode.hpp"
#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

// The listing has three digits, so a smaller change is none.
constexpr double least_effect = 5e-4;

std::string share_in_words(double change) {
  return change > 0.995 ? "its whole size or more" : fmt::format("{:.2g} %", 100 * change);
}

std::string size_in_words(const DefectEffect& effect) {
  const auto& [label, unit, amplitude, frequency] = effect.with;
  if (std::abs(amplitude - effect.without) > 0.01 * effect.without) {
    return fmt::format(" With this alone mended, the largest {} is {:.4g} {}, not {:.4g}.", label,
                       effect.without, unit, amplitude);
  }
  return fmt::format(" This moves the largest amplitudes by under 1 %, and a mean or a lesser one by {}.",
                     share_in_words(effect.change));
}

// Adds each notice once.
class Notices {
 public:
  Notices(std::vector<Notice>& list, const Results& results) : list_(list), results_(results) {}

  template <class... Values>
  void add_if(bool applies, std::string_view id, fmt::format_string<Values...> message, Values&&... values) {
    if (!applies || !judged_.insert(id).second) return;
    list_.push_back({std::string(id), fmt::format(message, std::forward<Values>(values)...)});
  }

  // `aside` are the defects that could hide this one.
  // Only if mending the defect changes the response, or if that cannot be found out.
  void add_if_felt(bool applies, std::string_view id, Rule rule, std::string message,
                   std::initializer_list<Rule> aside = {}) {
    if (!applies || !judged_.insert(id).second) return;
    const std::optional<DefectEffect> effect = effect_of(results_, rule, aside);
    if (effect && effect->change < least_effect) return;
    if (effect && aside.size() == 0) {
      message += size_in_words(*effect);
    } else if (effect) {
      message += fmt::format(" Apart from the other defects of the mesh, it moves an amplitude by {}.",
                             share_in_words(effect->change));
    }
    list_.push_back({std::string(id), std::move(message)});
  }

  // For a defect that GMS prints: the size of its effect on the response, if it has one.
  std::string effect_on_response(Rule rule) const {
    const std::optional<DefectEffect> effect = effect_of(results_, rule);
    return effect && effect->change >= least_effect ? size_in_words(*effect) : "";
  }

 private:
  std::vector<Notice>& list_;
  const Results& results_;
  std::set<std::string_view> judged_;
};

template <class Test>
bool any_rates(const Bearing& bearing, Test test) {
  return test(bearing.stiffness.translation) || test(bearing.stiffness.rotation) ||
         test(bearing.damping.translation) || test(bearing.damping.rotation);
}

template <class Visit>
void for_each_in_use(const Topology& topology, Part part, Visit visit) {
  for (const auto& line : topology.lines) {
    for (const LineElement& element : line) {
      if (element.part == part) visit(element.index);
    }
  }
}

bool has_tooth_error(const Mesh& mesh) {
  return std::any_of(mesh.tooth_errors.begin(), mesh.tooth_errors.end(),
                     [](const ToothError& error) { return error.sine != 0 || error.cosine != 0; });
}

bool has_gear_error(const Mesh& mesh) {
  return std::any_of(mesh.sides.begin(), mesh.sides.end(), [](const Mesh::Side& side) {
    return side.error.given != 0 && (side.error.sine != 0 || side.error.cosine != 0);
  });
}

bool links_fall_short(const Mesh& mesh, std::size_t index, const FrequencyList& list) {
  const FrequencyList::OfMesh& entries = list.of_mesh(index);
  bool all_derived = list.derived(entries.twice_tooth_passing);
  for (std::size_t s = 0; s < 2; ++s) {
    const FrequencyList::OfSide& side = entries.sides[s];
    all_derived = all_derived && list.derived(side.lower_sideband) && list.derived(side.upper_sideband);
    const GearError& error = mesh.sides[s].error;
    if (error.given == 0) continue;
    if (std::abs(radians_per_second(error.rpm)) > list.tooth_passing(index)) return true;
    all_derived = all_derived && list.derived(side.below_error) && list.derived(side.above_error);
  }
  return !all_derived;
}

void add_mesh_notices(const Model& model, const FrequencyList& list, Notices& notices) {
  const Train& train = model.train;
  notices.add_if_felt(true, "sideband-column", &Defects::sideband_column,
                      "The running speeds and error frequencies are coupled to the wrong sideband, so the "
                      "responses there and at the sidebands are spurious or wrong.");
  const double multiple = mesh_mode(train, model.topology, 0) / list.tooth_passing(0);
  notices.add_if(
      true, "stiffness-harmonics-dropped",
      "Only one harmonic of the stepping mesh stiffness is used, and no frequency above twice tooth "
      "passing, which misstates the response at both.{}",
      multiple > 2.5 ? fmt::format(" The gears' own mode, where the mesh force is often largest, is "
                                   "left out: for mesh 1 it is near {:.0f} times tooth passing.",
                                   multiple)
                     : "");
  notices.add_if_felt(
      train.meshes.size() > 1 || links_fall_short(train.meshes[0], 0, list), "mesh-couplings-incomplete",
      &Defects::mesh_couplings_incomplete,
      "This train needs more than the one coupling that each frequency gets, so terms are lost or "
      "have the wrong sign.",
      {&Defects::sideband_column, &Defects::error_force_signs});
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    const Mesh& mesh = train.meshes[m];
    notices.add_if_felt(
        has_gear_error(mesh), "error-axes", &Defects::error_axes,
        fmt::format("The gear error of mesh {} acts as offsets in x and y, not along the line of "
                    "action, so its size and phase are wrong.",
                    m + 1),
        {&Defects::error_force_signs});
    notices.add_if_felt(
        tooth_error_loads_reversed(mesh.series) ||
            (has_gear_error(mesh) && unit_error_loads_reversed(mesh.series)),
        "error-force-signs", &Defects::error_force_signs,
        fmt::format(
            "Five of the six loads from the gear error of mesh {} are reversed, so they do not balance.",
            m + 1));
  }
}

void add_grd_notices(const Train& stored, Notices& notices) {
  for_each_in_use(topology_of(stored), Part::bearing, [&](std::size_t i) {
    notices.add_if_felt(
        any_rates(stored.bearings[i], [](const Coefficients& rate) { return rate.xy != rate.yx; }),
        "bearing-cross-terms-swapped", &Defects::bearing_cross_terms_swapped,
        fmt::format("The xy and yx terms of bearing {} have changed places.", i + 1));
  });
  if (stored.meshes.empty()) return;
  const GearError& before = stored.meshes[0].sides[1].error;
  const GearError after = as_written(stored, Defects::all()).meshes[0].sides[1].error;
  notices.add_if_felt(
      before.sine != after.sine || before.cosine != after.cosine, "error-amplitudes-transposed",
      &Defects::error_amplitudes_transposed,
      fmt::format("The error amplitudes of the driven gear of mesh 1 {}.",
                  stored.meshes.size() > 1 ? "and of the driver of mesh 2 have changed places" : "are lost"));
}

// How far one defect alone puts the mean torsional stiffness of a mesh off.
std::string stiffness_error(const Train& train, const std::vector<MeshStiffness>& meshes, std::size_t mesh,
                            Rule rule) {
  Defects defects = Defects::all();
  defects.*rule = false;
  try {
    const double right = mesh_stiffnesses(train, defects)[mesh].series[0][2].stiffness[2];
    const double error = meshes[mesh].series[0][2].stiffness[2] / right - 1;
    return fmt::format(", which makes its torsional stiffness {:.3g} % too {}", 100 * std::abs(error),
                       error < 0 ? "low" : "high");
  } catch (const FieldError&) {
    return {};  // the gears mesh only with the defect
  }
}

void add_gms_notices(const Train& train, const std::vector<MeshStiffness>& meshes, Notices& notices) {
  notices.add_if(!meshes.empty(), "contact-area-radii",
                 "The printed contact areas come from the wrong radii; no other result depends on them.");
  const auto first_mesh = [&](auto applies) -> std::optional<std::size_t> {
    for (std::size_t m = 0; m < meshes.size(); ++m) {
      if (applies(train.meshes[m], m)) return m;
    }
    return std::nullopt;
  };
  const auto own_pitch = [&](std::size_t m) { return train.gear_of(train.meshes[m].sides[0]).pitch; };
  const auto taken_pitch = [&](std::size_t m) { return m < train.gears.size() ? train.gears[m].pitch : 0; };
  if (const auto m = first_mesh([&](const Mesh&, std::size_t i) { return taken_pitch(i) != own_pitch(i); })) {
    notices.add_if(taken_pitch(*m) == 0, "pitch-by-mesh-number",
                   "The original would take the pitch of mesh {0} from gear {0}, which has none, and fail; "
                   "the driver's is used.",
                   *m + 1);
    notices.add_if(true, "pitch-by-mesh-number",
                   "Mesh {0} is given the diametral pitch of gear {0}, {1}, in place of its driver's {2}{3}.",
                   *m + 1, taken_pitch(*m), own_pitch(*m),
                   stiffness_error(train, meshes, *m, &Defects::pitch_by_mesh_number));
  }
  if (const auto m =
          first_mesh([&](const Mesh&, std::size_t i) { return meshes[i].root_above_base_circle; })) {
    notices.add_if(true, "tooth-angle-unset", "The tooth angle of a gear of mesh {} is never set{}.", *m + 1,
                   stiffness_error(train, meshes, *m, &Defects::tooth_angle_unset));
  }
  const auto folds = [](const Mesh& mesh, std::size_t) {
    const double turn = std::abs(mesh.angle);
    return has_tooth_error(mesh) || (turn != 0 && turn != 90 && turn != 180);
  };
  if (const auto m = first_mesh(folds)) {
    notices.add_if(
        true, "folded-rotation",
        "The force, area and error of mesh {} are turned to the global axes by a matrix that is no "
        "rotation.{}",
        *m + 1, notices.effect_on_response(&Defects::folded_rotation));
  }
  const bool has_error = first_mesh([](const Mesh& mesh, std::size_t) {
                           return has_tooth_error(mesh) || has_gear_error(mesh);
                         }).has_value();
  notices.add_if(
      !meshes.empty(), "error-force-signs",
      "The tables of GMS print five of the six loads of a gear error reversed, so they do not balance.{}",
      has_error ? notices.effect_on_response(&Defects::error_force_signs)
                : " Here only the columns for a unit error show it.");
}

void add_grs_notices(const Vibration& vibration, Notices& notices) {
  const Train& train = vibration.model.train;
  if (!train.meshes.empty()) add_mesh_notices(vibration.model, vibration.frequencies(), notices);
  notices.add_if_felt(!train.disks.empty(), "disk-my-sign", &Defects::disk_my_sign,
                      "The disks' moments about y have the wrong sign, which misstates the lateral vibration "
                      "wherever a disk tilts.");
  for (std::size_t i = 0; i < train.lines.size(); ++i) {
    const Line& line = train.lines[i];
    notices.add_if_felt(
        line.rpm < 0, "rotation-sense-ignored", &Defects::rotation_sense_ignored,
        fmt::format("Line {} turns at {} rpm, but its gyroscopic moments, unbalance and drag act "
                    "as if it turned the other way.",
                    i + 1, line.rpm));
    notices.add_if_felt(
        is_dropped_left_torque(line.left_torque), "left-torque-dropped", &Defects::left_torque_dropped,
        fmt::format("The left torque of line {}, {} in lb, is left out of the solution but not of "
                    "the printed states, so these are wrong and the right ends are not free.",
                    i + 1, line.left_torque));
  }
  notices.add_if_felt(
      true, "ground-spring", &Defects::ground_spring,
      "Line 1 is held by a spring of 1e-4 in lb/rad, so any unbalanced torque shifts all mean "
      "rotations by 1e4 rad per in lb.");
  for_each_in_use(vibration.model.topology, Part::bearing, [&](std::size_t i) {
    notices.add_if_felt(
        any_rates(train.bearings[i], [](const Coefficients& rate) { return is_small_bearing_term(rate.zz); }),
        "small-bearing-terms-dropped", &Defects::small_bearing_terms_dropped,
        fmt::format("A zz stiffness or damping of bearing {} is below 0.001 and is ignored.", i + 1));
  });
}

// The sizes are those of the programs' DIMENSION and COMMON statements. GRS has the least room.
void add_limit_notice(const Results& results, Notices& notices) {
  const Train& train = results.vibration ? results.vibration->model.train : results.written;
  std::string excess;
  const auto limit = [&](std::size_t count, std::size_t room, std::string_view what) {
    if (count > room)
      excess +=
          fmt::format("{}{} {} where it had room for {}", excess.empty() ? "" : ", and ", count, what, room);
  };
  limit(train.lines.size(), 5, "lines");
  limit(train.spans.size(), 15, "spans");
  limit(train.shafts.size(), 8, "shafts");
  limit(train.disks.size(), 8, "disks");
  limit(train.bearings.size(), 4, "bearings");
  limit(train.meshes.size(), results.vibration ? 2 : 5, "meshes");
  limit(train.gears.size(), results.vibration ? 4 : 10, "gears");
  std::size_t tooth_errors = 0;
  for (const Mesh& mesh : train.meshes) tooth_errors = std::max(tooth_errors, mesh.tooth_errors.size());
  limit(tooth_errors, 3, "tooth errors in a mesh");
  if (results.vibration) limit(results.vibration->frequencies().size(), 25, "frequencies");
  notices.add_if(!excess.empty(), "original-limits-exceeded",
                 "The original could not have run this deck, which has {}.", excess);
}

}  // namespace

std::vector<Notice> notices_of(const Results& results, bool corrected) {
  if (corrected) return results.vibration ? cautions_of(*results.vibration) : std::vector<Notice>{};
  std::vector<Notice> list;
  Notices notices(list, results);
  if (results.stored) add_grd_notices(*results.stored, notices);
  if (results.meshes) add_gms_notices(results.written, *results.meshes, notices);
  if (results.vibration) add_grs_notices(*results.vibration, notices);
  add_limit_notice(results, notices);
  return list;
}

}  // namespace rotordeck::geared
