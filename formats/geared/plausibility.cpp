#include "formats/geared/plausibility.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "formats/deck/item.hpp"
#include "formats/deck/usual_values.hpp"
#include "formats/geared/topology.hpp"

namespace rotordeck::geared {
namespace {

using formats::Usual;

namespace usual {
constexpr Usual speed = {.most = 1e6, .unit = "rpm"};         // dental drills reach half of this
constexpr Usual error_speed = {.most = 1e8, .unit = "rpm"};   // a hundred teeth at that speed
constexpr Usual end_torque = {.most = 1e9, .unit = "in lb"};  // ten times a large wind turbine's
constexpr Usual shaft_length = {.least = 1e-3, .most = 2400, .unit = "in"};
constexpr Usual shaft_diameter = {.least = 0.01, .most = 120, .unit = "in"};
constexpr Usual youngs_modulus = {.least = 1e5, .most = 2e8, .unit = "psi"};  // from plastics to diamond
constexpr Usual shear_modulus = {.least = 3e4, .most = 1e8, .unit = "psi"};
constexpr Usual modulus_ratio = {.least = 1.5,
                                 .most = 10};  // 2 (1 + Poisson's ratio), with room for composites
constexpr Usual weight = {.most = 2e6, .unit = "lb"};
constexpr Usual disk_size = {.most = 1000, .unit = "in"};
constexpr Usual density = {.least = 1e-3,
                           .most = 20,
                           .unit = "lb/in^3"};  // steel has 0.28, and a mass taken for a weight is 386 off
constexpr Usual wobble = {.most = 5, .unit = "deg"};
constexpr Usual angle = {.most = 720, .unit = "deg"};
constexpr Usual stiffness = {
    .least = 1, .most = 1e14, .unit = "lb/in"};  // stiffer than any bearing, so that "rigid" passes
constexpr Usual tilt_stiffness = {.most = 1e16, .unit = "in lb/rad"};
constexpr Usual damping = {.most = 1e7, .unit = "lb s/in"};
constexpr Usual tilt_damping = {.most = 1e9, .unit = "in lb s/rad"};
constexpr Usual face = {.least = 0.01, .most = 100, .unit = "in"};
constexpr Usual pitch = {.least = 0.25, .most = 250, .unit = "1/in"};  // modules from 100 down to 0.1 mm
constexpr Usual pressure_angle = {.least = 10, .most = 40, .unit = "deg"};
constexpr Usual teeth = {.most = 2000};
constexpr Usual tooth_stress = {.least = 0.1, .most = 1e6, .unit = "psi"};
constexpr Usual mesh_stiffness = {.least = 1e2, .most = 1e10, .unit = "lb/in"};
constexpr double lewis_form_factor = 0.3;  // of a middling tooth
constexpr double eccentricity = 0.1;       // of the disk's diameter
constexpr double error = 0.1;              // of the addendum, or of an inch if the deck gives no pitch
}  // namespace usual

// One numbered thing of the train, such as shaft 3.
class Subject {
 public:
  Subject(std::vector<Doubt>& doubts, std::string_view list, std::string_view kind, std::size_t index)
      : doubts_(doubts),
        field_(formats::indexed(list, index) + "."),
        name_(fmt::format("{} {}", kind, index + 1)) {}

  void doubt(const std::string& field, std::string_view words) const {
    doubts_.push_back({field_ + field, fmt::format("{} has {}", name_, words)});
  }

  // False if the value is doubted.
  bool judge(const std::string& field, std::string_view what, double number, const Usual& range) const {
    if (range.holds(number)) return true;
    const bool low = std::abs(number) < range.least;
    doubt(field, fmt::format("{} of {:.6g}{}{}; {} than {:.3g} is not plausible", what, number,
                             range.unit.empty() ? "" : " ", range.unit, low ? "less" : "more",
                             low ? range.least : range.most));
    return false;
  }

  void judge_moduli(double youngs, double shear) const {
    const bool first = judge("youngs_modulus", "a Young's modulus", youngs, usual::youngs_modulus);
    const bool second = judge("shear_modulus", "a shear modulus", shear, usual::shear_modulus);
    if (first && second && shear > 0)
      judge("shear_modulus", "a ratio E/G", youngs / shear, usual::modulus_ratio);
  }

 private:
  std::vector<Doubt>& doubts_;
  std::string field_;
  std::string name_;
};

void judge_shaft(const Subject& subject, const Shaft& shaft) {
  subject.judge("length", "a length", shaft.length, usual::shaft_length);
  subject.judge("diameter", "a diameter", shaft.diameter, usual::shaft_diameter);
  subject.judge_moduli(shaft.youngs_modulus, shaft.shear_modulus);
}

void judge_disk(const Subject& subject, const Disk& disk) {
  const double weight = disk.mass * gravity;
  const bool weighs = subject.judge("mass", "a weight", weight, usual::weight);
  const bool wide = subject.judge("diameter", "a diameter", disk.diameter, usual::disk_size);
  const bool thick = subject.judge("length", "a length", disk.length, usual::disk_size);
  const double volume = std::numbers::pi * disk.diameter * disk.diameter * disk.length / 4;
  if (weighs && wide && thick && volume > 0)
    subject.judge("mass", "for its size a density", weight / volume, usual::density);
  subject.judge("eccentricity", "an eccentricity", disk.eccentricity,
                {.most = usual::eccentricity * (disk.diameter > 0 ? disk.diameter : 100), .unit = "in"});
  subject.judge("wobble", "a wobble", disk.wobble / radians(1), usual::wobble);
  subject.judge("unbalance_angle", "an unbalance angle", disk.unbalance_angle / radians(1), usual::angle);
}

void judge_rates(const Subject& subject, const std::string& field, std::string_view what,
                 const Coefficients& rates, const Usual& range) {
  for (const auto& [name, rate] : {std::pair{"xx", rates.xx}, {"yy", rates.yy}, {"zz", rates.zz}}) {
    if (rate < 0) {
      subject.doubt(field + name, fmt::format("a negative direct {}, {:.6g} {}", what, rate, range.unit));
    } else {
      subject.judge(field + name, fmt::format("a {}", what), rate, range);
    }
  }
  for (const auto& [name, rate] : {std::pair{"xy", rates.xy}, {"yx", rates.yx}})
    subject.judge(field + name, fmt::format("a cross {}", what), rate,
                  {.most = range.most, .unit = range.unit});
}

void judge_bearing(const Subject& subject, const Bearing& bearing) {
  judge_rates(subject, "stiffness.translation.", "stiffness", bearing.stiffness.translation,
              usual::stiffness);
  judge_rates(subject, "stiffness.rotation.", "stiffness", bearing.stiffness.rotation, usual::tilt_stiffness);
  judge_rates(subject, "damping.translation.", "damping", bearing.damping.translation, usual::damping);
  judge_rates(subject, "damping.rotation.", "damping", bearing.damping.rotation, usual::tilt_damping);
}

void judge_elements(const Train& train, std::vector<Doubt>& doubts) {
  std::set<std::pair<Part, std::size_t>> used;
  const Topology topology = topology_of(train);
  for (const auto& line : topology.lines) {
    for (const LineElement& element : line) used.emplace(element.part, element.index);
  }
  for (const auto& [part, i] : used) {
    if (part == Part::shaft) judge_shaft({doubts, "shafts", "shaft", i}, train.shafts[i]);
    if (part == Part::disk) judge_disk({doubts, "disks", "disk", i}, train.disks[i]);
    if (part == Part::bearing) judge_bearing({doubts, "bearings", "bearing", i}, train.bearings[i]);
  }
}

// False if any of its values is doubted.
bool judge_gear(const Subject& subject, const Gear& gear) {
  const bool face = subject.judge("face", "a face width", gear.face, usual::face);
  const bool pitch = subject.judge("pitch", "a diametral pitch", gear.pitch, usual::pitch);
  subject.judge("pressure_angle", "a pressure angle", gear.pressure_angle, usual::pressure_angle);
  subject.judge_moduli(gear.youngs_modulus, gear.shear_modulus);
  return subject.judge("teeth", "a number of teeth", gear.teeth, usual::teeth) && face && pitch;
}

void judge_series(const Subject& subject, const MeshSeries& series) {
  const auto along = [&](std::size_t term) {
    return series[term][0].stiffness[0] + series[term][1].stiffness[1];
  };
  const std::string row = "directions[0].gears[0].";
  const std::string stiffness = row + "columns[0].stiffness[0].";
  if (along(0) <= 0) {
    subject.doubt(stiffness + "dc", "no positive mean stiffness");
    return;
  }
  if (!subject.judge(stiffness + "dc", "a mean stiffness", along(0), usual::mesh_stiffness)) return;
  if (std::hypot(along(cosine_term(1)), along(sine_term(1))) > along(0))
    subject.doubt(stiffness + "c1", "a stiffness that varies by more than its mean, and so turns negative");
  constexpr std::array names = {"dc", "c1", "s1", "c2", "s2"};
  for (std::size_t term = 0; term < names.size(); ++term) {
    const MeshTable& table = series[term];
    subject.judge(row + "error." + names[term], "loads from a tooth error",
                  std::hypot(table[0].error, table[1].error) / along(0),
                  {.most = usual::error, .unit = "in"});
    if (term > sine_term(1)) continue;
    subject.judge(row + "columns[0].unit_error." + names[term], "loads from a unit error",
                  std::hypot(table[0].unit_error[0], table[1].unit_error[1]),
                  {.most = 2 * along(0), .unit = "lb/in"});
  }
}

void judge_mesh(const Subject& subject, const Train& train, const Mesh& mesh, Readers readers,
                bool usual_gear) {
  const Gear& driven = train.gear_of(mesh.sides[1]);
  const Usual error = {.most = usual::error / (usual_gear && driven.pitch > 0 ? driven.pitch : 1),
                       .unit = "in"};
  subject.judge("angle", "an angle", mesh.angle, usual::angle);
  if (usual_gear && driven.face > 0) {
    const double force = 2 * mesh.torque * driven.pitch / driven.teeth;
    subject.judge("torque", "from its torque a bending stress in the teeth",
                  force * driven.pitch / (driven.face * usual::lewis_form_factor), usual::tooth_stress);
  }
  const auto judge_amplitudes = [&](const std::string& field, double sine, double cosine) {
    subject.judge(field + ".sine", "an error", sine, error);
    subject.judge(field + ".cosine", "an error", cosine, error);
  };
  for (std::size_t k = 0; k < mesh.tooth_errors.size(); ++k)
    judge_amplitudes(formats::indexed("tooth_errors", k), mesh.tooth_errors[k].sine,
                     mesh.tooth_errors[k].cosine);
  for (std::size_t s = 0; s < 2; ++s) {
    const GearError& given = mesh.sides[s].error;
    if (given.given == 0) continue;
    const std::string field = s == 0 ? "driver.error" : "driven.error";
    subject.judge(field + ".rpm", "an error frequency", given.rpm, usual::error_speed);
    judge_amplitudes(field, given.sine, given.cosine);
  }
  if (!readers.gms) judge_series(subject, mesh.series);
}

}  // namespace

std::vector<Doubt> doubts_about(const Train& train, Readers readers) {
  std::vector<Doubt> doubts;
  for (std::size_t i = 0; i < train.lines.size(); ++i) {
    const Subject subject(doubts, "lines", "line", i);
    subject.judge("rpm", "a speed", train.lines[i].rpm, usual::speed);
    subject.judge("left_torque", "a left torque", train.lines[i].left_torque, usual::end_torque);
    subject.judge("right_torque", "a right torque", train.lines[i].right_torque, usual::end_torque);
  }
  if (readers.grs) judge_elements(train, doubts);
  std::set<int> judged;
  std::set<int> doubted;
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    const Mesh& mesh = train.meshes[m];
    for (const Mesh::Side& side : mesh.sides) {
      if (!judged.insert(side.gear).second) continue;
      const Subject gear(doubts, "gears", "gear", side.gear - 1);
      if (!judge_gear(gear, train.gear_of(side))) doubted.insert(side.gear);
    }
    judge_mesh({doubts, "meshes", "mesh", m}, train, mesh, readers, !doubted.contains(mesh.sides[1].gear));
  }
  return doubts;
}

}  // namespace rotordeck::geared
