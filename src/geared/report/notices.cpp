#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

constexpr NoticeEntry catalogue[] = {
    {"sideband-column",
     "GRS couples a running speed or an error frequency to the entry after its upper sideband, but the lower "
     "sideband is stored before it. Tooth passing thus leaks into frequencies that nothing excites: the RS, "
     "T-R and T+R rows of the published Table 5.2, and those resonances of Table 5.3, are spurious. Given "
     "for GRS with a mesh.",
     "Couples each frequency to both of its sidebands."},
    {"stiffness-harmonics-dropped",
     "GMS fits four harmonics of the mesh stiffness, but unit 9 passes only the first to GRS. Given for GRS "
     "with a mesh.",
     "grd uses all four. A grs deck holds just the one."},
    {"mesh-couplings-incomplete",
     "GRS keeps one coupling for each frequency and takes every error frequency to be below tooth passing, "
     "so terms are lost or have the wrong sign. Given for two or more meshes, an error above tooth passing, "
     "or a sideband or twice tooth passing that falls on the mean, a speed, a tooth-passing or an error "
     "frequency.",
     "Keeps every product of sines and cosines that falls on the list."},
    {"disk-my-sign",
     "GRS negates all that a disk adds to the moment about y, so its inertia against that tilt is negative. "
     "Given for any disk.",
     "Uses the right sign."},
    {"rotation-sense-ignored",
     "GRS takes every speed as positive. On a line that turns the other way the gyroscopic moments, "
     "unbalance and wobble turn backwards, and bearing drag drives the line. Given for a negative speed.",
     "Uses the signed speed."},
    {"ground-spring",
     "GRS ties the right end of line 1 to ground by 1e-4 in lb/rad, so each in lb of unbalanced torque "
     "shifts the mean rotations by 1e4 rad. Given for every run of GRS.",
     "Holds that mean rotation at zero, and reports the torque that this takes as datum_torque."},
    {"left-torque-dropped",
     "GRS solves without a left-end torque below +0.01 in lb, a negative one included, and then prints the "
     "states with it. Given for such a torque other than 0.",
     "Includes every torque."},
    {"small-bearing-terms-dropped",
     "GRS ignores a bearing's zz stiffness or damping below 0.001. Given for such a value other than 0.",
     "Keeps every value."},
    {"bearing-cross-terms-swapped",
     "GRD asks for xy before yx and stores them the other way round. Given where the two differ.",
     "Takes them as the prompt names them."},
    {"error-amplitudes-transposed",
     "GRD exchanges the error amplitudes of the driven gear of mesh 1 with those of the driver of mesh 2, "
     "which are zero if there is none. Given where that changes a value.",
     "Takes them as typed."},
    {"error-axes",
     "GRS takes the cosine of a gear error as an offset in x and its sine as an offset in y. Given for an "
     "error with a frequency of its own.",
     "Takes both along the line of action."},
    {"error-force-signs",
     "GMS reverses five of the six loads that a gear error makes, so that they do not balance. Given for any "
     "gear error.",
     "The error presses the gears apart along the line of action."},
    {"folded-rotation",
     "GMS turns force, area and error to the global axes by a matrix that is no rotation. Given for an error "
     "at a multiple of tooth passing, or a mesh angle other than 0, 90, -90 and 180 degrees.",
     "Uses the rotation that turns the stiffness."},
    {"contact-area-radii",
     "GMS works out the printed contact area from one gear's radii at both pairs of teeth. Nothing else "
     "depends on it. Given for GMS with a mesh.",
     "Uses the two radii of the pair."},
    {"pitch-by-mesh-number",
     "GMS gives mesh m the diametral pitch of gear m, whichever gears are in it. Given where that is not the "
     "driver's pitch.",
     "Uses the driver's pitch."},
    {"tooth-angle-unset",
     "GMS sets a tooth's angle on the base circle only if the root lies below that circle, and otherwise "
     "keeps the angle from an earlier mesh, or 0. Given for such a gear: 42 teeth or more at 20 degrees.",
     "Sets the angle for every gear."},
    {"original-limits-exceeded",
     "GRS has room for 2 meshes, 4 gears and 25 frequencies, and overruns its arrays beyond that. Historical "
     "mode runs the same logic with room enough. Given for a deck over those limits.",
     "Has no such limits."},
    {"harmonics-not-settled", "Keeps a fixed list of frequencies.",
     "Gives this caution if --harmonics auto reaches its longest list while the response still changes."},
};

// Adds each notice once.
class Notices {
 public:
  explicit Notices(std::vector<Notice>& list) : list_(list) {}

  template <class... Values>
  void add_if(bool applies, std::string_view id, fmt::format_string<Values...> message, Values&&... values) {
    const auto same = [&](const Notice& notice) { return notice.id == id; };
    if (!applies || std::any_of(list_.begin(), list_.end(), same)) return;
    list_.push_back({std::string(id), fmt::format(message, std::forward<Values>(values)...)});
  }

  void error_force_signs(bool applies, std::size_t mesh) {
    add_if(applies, "error-force-signs",
           "Five of the six loads from the gear error of mesh {} are reversed, so they do not balance.",
           mesh + 1);
  }

 private:
  std::vector<Notice>& list_;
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

bool has_tooth_error_load(const MeshSeries& series) {
  return std::any_of(series.begin(), series.end(), [](const MeshTable& table) {
    return std::any_of(table.begin(), table.end(), [](const MeshRow& row) { return row.error != 0; });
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

void add_mesh_notices(const Train& train, const FrequencyList& list, Notices& notices) {
  notices.add_if(true, "sideband-column",
                 "The running speeds and error frequencies are coupled to the wrong sideband, so the "
                 "responses there and at the sidebands are spurious or wrong.");
  notices.add_if(true, "stiffness-harmonics-dropped",
                 "Only the first of the four harmonics of the mesh stiffness is used, which misstates the "
                 "response at tooth passing and most of all at twice that.");
  notices.add_if(train.meshes.size() > 1 || links_fall_short(train.meshes[0], 0, list),
                 "mesh-couplings-incomplete",
                 "This train needs more than the one coupling that each frequency gets, so terms are lost or "
                 "have the wrong sign.");
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    const Mesh& mesh = train.meshes[m];
    const bool has_error = mesh.sides[0].error.given != 0 || mesh.sides[1].error.given != 0;
    notices.add_if(has_error, "error-axes",
                   "The gear error of mesh {} acts as offsets in x and y, not along the line of action, so "
                   "its size and phase are wrong.",
                   m + 1);
    notices.error_force_signs(has_error || has_tooth_error_load(mesh.series), m);
  }
}

void add_grd_notices(const Train& stored, Notices& notices) {
  for_each_in_use(topology_of(stored), Part::bearing, [&](std::size_t i) {
    notices.add_if(any_rates(stored.bearings[i], [](const Coefficients& rate) { return rate.xy != rate.yx; }),
                   "bearing-cross-terms-swapped", "The xy and yx terms of bearing {} have changed places.",
                   i + 1);
  });
  if (stored.meshes.empty()) return;
  const GearError& before = stored.meshes[0].sides[1].error;
  const GearError after = as_written(stored, Defects::all()).meshes[0].sides[1].error;
  notices.add_if(before.sine != after.sine || before.cosine != after.cosine, "error-amplitudes-transposed",
                 "The error amplitudes of the driven gear of mesh 1 {}.",
                 stored.meshes.size() > 1 ? "and of the driver of mesh 2 have changed places" : "are lost");
}

void add_gms_notices(const Train& train, const std::vector<MeshStiffness>& meshes, Notices& notices) {
  notices.add_if(!meshes.empty(), "contact-area-radii",
                 "The printed contact areas come from the wrong radii; no other result depends on them.");
  for (std::size_t m = 0; m < meshes.size(); ++m) {
    const Mesh& mesh = train.meshes[m];
    const double own = train.gear_of(mesh.sides[0]).pitch;
    const double taken = m < train.gears.size() ? train.gears[m].pitch : 0;
    notices.add_if(taken == 0, "pitch-by-mesh-number",
                   "The original would take the pitch of mesh {0} from gear {0}, which has none, and fail; "
                   "the driver's is used.",
                   m + 1);
    notices.add_if(taken != own, "pitch-by-mesh-number",
                   "Mesh {0} is given the diametral pitch of gear {0}, {1}, in place of its driver's {2}.",
                   m + 1, taken, own);
    notices.add_if(meshes[m].root_above_base_circle, "tooth-angle-unset",
                   "The tooth angle of a gear of mesh {} is never set, which misstates its stiffness by a "
                   "percent or two.",
                   m + 1);
    const double turn = std::abs(mesh.angle);
    notices.add_if(
        !mesh.tooth_errors.empty() || (turn != 0 && turn != 90 && turn != 180), "folded-rotation",
        "The force, area and error of mesh {} are turned to the global axes by a matrix that is no rotation.",
        m + 1);
    notices.error_force_signs(!mesh.tooth_errors.empty(), m);
  }
}

void add_grs_notices(const Vibration& vibration, Notices& notices) {
  const Train& train = vibration.model.train;
  if (!train.meshes.empty()) add_mesh_notices(train, vibration.frequencies(), notices);
  for_each_in_use(vibration.model.topology, Part::disk, [&](std::size_t) {
    notices.add_if(true, "disk-my-sign",
                   "The disks' moments about y have the wrong sign, which misstates the lateral vibration "
                   "wherever a disk tilts.");
  });
  for (std::size_t i = 0; i < train.lines.size(); ++i) {
    const Line& line = train.lines[i];
    notices.add_if(line.rpm < 0, "rotation-sense-ignored",
                   "Line {} turns at {} rpm, but its gyroscopic moments, unbalance and drag act as if it "
                   "turned the other way.",
                   i + 1, line.rpm);
    notices.add_if(is_dropped_left_torque(line.left_torque), "left-torque-dropped",
                   "The left torque of line {}, {} in lb, is left out of the solution but not of the printed "
                   "states, so these are wrong and the right ends are not free.",
                   i + 1, line.left_torque);
  }
  notices.add_if(true, "ground-spring",
                 "Line 1 is held by a spring of 1e-4 in lb/rad, so any unbalanced torque shifts all mean "
                 "rotations by 1e4 rad per in lb.");
  for_each_in_use(vibration.model.topology, Part::bearing, [&](std::size_t i) {
    notices.add_if(
        any_rates(train.bearings[i], [](const Coefficients& rate) { return is_small_bearing_term(rate.zz); }),
        "small-bearing-terms-dropped",
        "A zz stiffness or damping of bearing {} is below 0.001 and is ignored.", i + 1);
  });
  const std::size_t frequencies = vibration.frequencies().size();
  notices.add_if(train.meshes.size() > 2 || train.gears.size() > 4 || frequencies > 25,
                 "original-limits-exceeded",
                 "The original had room for 2 meshes, 4 gears and 25 frequencies, and could not have run "
                 "this deck's {}, {} and {}.",
                 train.meshes.size(), train.gears.size(), frequencies);
}

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

std::vector<Notice> notices_of(const Results& results, bool corrected) {
  std::vector<Notice> list;
  Notices notices(list);
  if (!corrected) {
    if (results.stored) add_grd_notices(*results.stored, notices);
    if (results.meshes) add_gms_notices(results.written, *results.meshes, notices);
    if (results.vibration) add_grs_notices(*results.vibration, notices);
  } else if (results.vibration) {
    notices.add_if(results.vibration->unconverged, "harmonics-not-settled",
                   "The response had not settled when the list reached {} frequencies; damping, such as "
                   "--mesh-damping, makes it settle sooner.",
                   results.vibration->frequencies().size());
  }
  return list;
}

}  // namespace rotordeck::geared
