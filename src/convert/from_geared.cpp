// Each line becomes a shaft that is numbered from its right end, so that both programs have the same axes.
#include <algorithm>
#include <cmath>
#include <complex>

#include "convert/draft.hpp"
#include "formats/errors.hpp"
#include "formats/geared/answers.hpp"
#include "formats/text/strings.hpp"
#include "geared/amplitudes.hpp"
#include "geared/analysis.hpp"

namespace rotordeck::convert {
namespace {

constexpr double degrees_per_radian = 180 / std::numbers::pi;

class TrainLifter {
 public:
  // `with_gears` is false for a deck of GRS, which knows its meshes only by their series.
  TrainLifter(const geared::Train& train, bool with_gears)
      : vibration_(geared::original_list_response(train)),
        with_gears_(with_gears),
        gear_nodes_(train.meshes.size()) {}

  Draft lift() {
    const double rpm = train_.lines[0].rpm;
    for (std::size_t line = 0; line < train_.lines.size(); ++line) {
      if (train_.lines[line].rpm == 0)
        throw UsageError(fmt::format("line {} stands still, so the deck cannot be lifted", line + 1));
    }
    draft_.cards = fmt::format("units inch-pound\nmotions lateral torsional axial\nrotation {}\n",
                               rpm < 0 ? "clockwise" : "counterclockwise");
    for (std::size_t i = 0; i < train_.shafts.size(); ++i) {
      const geared::Shaft& shaft = train_.shafts[i];
      draft_.card(fmt::format("material shaft{}", i + 1),
                  {{"E", shaft.youngs_modulus}, {"G", shaft.shear_modulus}, {"rho", 0}});
    }
    for (std::size_t line = 0; line < train_.lines.size(); ++line) add_line(line);
    for (std::size_t mesh = 0; mesh < train_.meshes.size(); ++mesh) add_mesh(mesh);
    draft_.card("modes", {{"speeds", std::abs(rpm)}, {"count", draft_.modes}});
    draft_.cards += fmt::format("critical_speeds range=0,{:.12g}\n", 1.5 * std::abs(rpm));
    if (loaded_) {
      draft_.cards += fmt::format("harmonic_response speeds={:.12g} nodes={}{}\n", std::abs(rpm),
                                  formats::join(right_ends_, ","),
                                  sections_.empty() ? "" : " sections=" + formats::join(sections_, ","));
    }
    remark("steady torques are dropped; the shafts have neither mass nor shear deformation");
    return std::move(draft_);
  }

 private:
  void remark(const std::string& words) {
    if (std::ranges::count(draft_.remarks, words) == 0) draft_.remarks.push_back(words);
  }

  // Whether gears join it to a line before it, which then gives it its speed.
  bool follows_earlier_line(std::size_t line) const {
    std::vector<std::size_t> group{line};
    for (std::size_t known = 0; known < group.size(); ++known) {
      for (const geared::Mesh& mesh : train_.meshes) {
        for (const int side : {0, 1}) {
          const std::size_t other = mesh.sides[1 - side].line - 1;
          if (mesh.sides[side].line - 1U == group[known] && std::ranges::count(group, other) == 0)
            group.push_back(other);
        }
      }
    }
    return std::ranges::min(group) < line;
  }

  void add_line(std::size_t line) {
    const double rpm = train_.lines[line].rpm;
    std::size_t node = next_node_;
    const std::string opening = fmt::format("shaft_line node={} name=line-{}", node, line + 1);
    line == 0 || follows_earlier_line(line)
        ? draft_.card(opening, {})
        : draft_.card(opening, {{"speed_ratio", rpm / train_.lines[0].rpm}});
    right_ends_.push_back(std::to_string(node));
    const std::vector<geared::LineElement>& elements = vibration_.model.topology.lines[line];
    for (auto element = elements.rbegin(); element != elements.rend(); ++element) {
      const std::size_t index = element->index;
      if (element->part == geared::Part::shaft) {
        sections_.push_back(std::to_string(node));
        draft_.card(fmt::format("shaft from={} material=shaft{} shear=no", node++, index + 1),
                    {{"length", train_.shafts[index].length}, {"od", train_.shafts[index].diameter}});
      }
      if (element->part == geared::Part::disk)
        add_disk(train_.disks[index], node, geared::radians_per_second(rpm));
      if (element->part == geared::Part::bearing) add_bearing(train_.bearings[index], node);
      if (element->part == geared::Part::mesh)
        gear_nodes_[index][train_.meshes[index].sides[0].line - 1U == line ? 0 : 1] = node;
    }
    next_node_ = node + 1;
  }

  void excite(const std::string& place, double order, std::complex<double> phasor) {
    if (phasor == 0.0 || order == 0) return;
    draft_.card("excitation " + place, {{"order", order},
                                        {"amplitude", std::abs(phasor)},
                                        {"phase", degrees_per_radian * std::arg(phasor)}});
    loaded_ = true;
  }

  void add_disk(const geared::Disk& disk, std::size_t node, double speed) {
    draft_.card_at("disk", node,
                   {{"mass", pounds_per_mass * disk.mass},
                    {"Ip", pounds_per_mass * disk.polar_inertia()},
                    {"Id", pounds_per_mass * disk.diametral_inertia()}});
    const double sense = speed > 0 ? 1 : -1;
    const auto on = [&](const char* freedom) { return fmt::format("node={} on={}", node, freedom); };
    const std::complex<double> unbalance =
        disk.mass * disk.eccentricity *
        std::polar(1.0, -sense * (disk.unbalance_angle + std::numbers::pi / 2));
    if (unbalance != 0.0)
      draft_.card_at("unbalance", node,
                     {{"amount", pounds_per_mass * std::abs(unbalance)},
                      {"phase", degrees_per_radian * std::arg(unbalance)}});
    excite(on("theta"), 1, -geared::gravity * unbalance);  // the torque of its weight
    const double wobble = disk.wobble * (disk.diametral_inertia() - disk.polar_inertia()) * speed * speed;
    excite(on("y_slope"), 1, -wobble);
    excite(on("x_slope"), 1, {0, -sense * wobble});
    if (wobble != 0) remark("the moments from a disk's wobble hold at the deck's speed only");
  }

  void add_bearing(const geared::Bearing& bearing, std::size_t node) {
    const auto& [k, k_turn] = bearing.stiffness;
    const auto& [c, c_turn] = bearing.damping;
    const std::pair<const char*, double> coefficients[] = {{"kxy", k.xy},
                                                           {"kyx", k.yx},
                                                           {"kzz", k.zz},
                                                           {"cxy", c.xy},
                                                           {"cyx", c.yx},
                                                           {"czz", c.zz},
                                                           {"k_tilt", (k_turn.xx + k_turn.yy) / 2},
                                                           {"c_tilt", (c_turn.xx + c_turn.yy) / 2},
                                                           {"k_torsion", k_turn.zz},
                                                           {"c_torsion", c_turn.zz}};
    std::string keys;
    if (k.xx != 0 || k.yy != 0) keys += fmt::format(" kxx={:.12g} kyy={:.12g}", k.xx, k.yy);
    if (c.xx != 0 || c.yy != 0) keys += fmt::format(" cxx={:.12g} cyy={:.12g}", c.xx, c.yy);
    for (const auto& [key, value] : coefficients) {
      if (value != 0) keys += fmt::format(" {}={:.12g}", key, value);
    }
    if (!keys.empty()) draft_.cards += fmt::format("bearing node={}{}\n", node, keys);
    for (const geared::Coefficients& tilt : {k_turn, c_turn}) {
      if (tilt.xx != tilt.yy || tilt.xy != 0 || tilt.yx != 0)
        remark("a bearing resists tilt with the mean of its xx and yy terms, and without its cross terms");
    }
  }

  // Positive if it pushes the driven gear along the normal. `normal` is that direction, from +x towards +y.
  double mean_force_along(double normal, std::size_t mesh) const {
    const std::size_t line = train_.meshes[mesh].sides[0].line - 1;
    const std::size_t gear = vibration_.model.topology.gear_positions[mesh][0];
    const auto left_of = [&](std::size_t position) {
      const geared::State state = state_at(vibration_.model, vibration_.states(), 0, {line, position});
      return state[geared::vx].real() * std::cos(normal) + state[geared::vy].real() * std::sin(normal);
    };
    return left_of(gear) - left_of(gear + 1);
  }

  void add_mesh(std::size_t index) {
    constexpr std::size_t twist = 2;  // the driver's, among the axes of a mesh
    const geared::Mesh& mesh = train_.meshes[index];
    const geared::Gear& driver = train_.gear_of(mesh.sides[0]);
    const double rpm = train_.line_of(mesh.sides[0]).rpm;
    const double sense = rpm > 0 ? 1 : -1;
    // The mean stiffness is k g g^T, where g holds the tooth normal and the base radius.
    const geared::MeshTable& mean = mesh.series[0];
    const double base_radius = std::sqrt(mean[twist].stiffness[twist] / geared::line_stiffness(mean));
    if (!(base_radius > 0) || !std::isfinite(base_radius))
      throw UsageError(fmt::format("mesh {} has no stiffness, so the deck cannot be lifted", index + 1));
    const double normal = std::atan2(sense * mean[1].stiffness[twist], sense * mean[0].stiffness[twist]);
    const double pressure_angle = with_gears_ ? driver.pressure_angle : 20;
    const double mean_force = mean_force_along(normal, index);

    constexpr int samples = 256;
    double compliance = 0;
    std::array<std::complex<double>, 4> harmonics{};
    for (int i = 0; i < samples; ++i) {
      const double phase = 2 * std::numbers::pi * i / samples;
      const geared::MeshTable now = geared::evaluate(mesh.series, phase);
      const double stiffness = geared::line_stiffness(now);
      if (!(stiffness > 0))
        throw UsageError(
            fmt::format("the stiffness of mesh {} falls to 0, so the deck cannot be lifted", index + 1));
      // GRS knows the errors of the teeth only by their load.
      const double from_errors = with_gears_ ? 0 : -now[twist].error / (sense * base_radius);
      compliance += 1 / (stiffness * samples);
      for (int h = 1; h <= std::ssize(harmonics); ++h)
        harmonics[h - 1] += (from_errors - mean_force) / stiffness * std::polar(2.0 / samples, -h * phase);
    }
    draft_.card(
        fmt::format("gears from={} to={} teeth={:.12g}, {:.12g}", gear_nodes_[index][0],
                    gear_nodes_[index][1], driver.teeth, train_.gear_of(mesh.sides[1]).teeth),
        {{"pitch_diameter", with_gears_ ? driver.teeth / driver.pitch
                                        : 2 * base_radius / std::cos(geared::radians(pressure_angle))},
         {"pressure_angle", pressure_angle},
         {"orientation",
          with_gears_ ? mesh.angle + 90 : degrees_per_radian * normal - sense * (90 - pressure_angle)},
         {"stiffness", 1 / compliance}});
    const std::string place = fmt::format("mesh={}", index);
    constexpr double rounding = 1e-12;  // of the teeth's mean deflection
    for (int h = 1; h <= std::ssize(harmonics); ++h) {
      if (std::abs(harmonics[h - 1]) > rounding * std::abs(mean_force) * compliance)
        excite(place, h, harmonics[h - 1]);
    }
    for (const auto [multiple, sine, cosine] : mesh.tooth_errors)
      excite(place, std::abs(multiple), {cosine, multiple < 0 ? sine : -sine});
    for (const geared::Mesh::Side& side : mesh.sides) {
      if (side.error.given != 0)
        excite(place, std::abs(side.error.rpm / (rpm * driver.teeth)), {side.error.cosine, -side.error.sine});
    }
    remark(
        "the teeth's varying stiffness becomes a transmission error, so sidebands and parametric instability "
        "are lost");
    if (!with_gears_)
      remark(
          "the deck gives no pressure angle; 20 degrees is taken, with the same base circles and line of "
          "action");
  }

  geared::Vibration vibration_;
  const geared::Train& train_ = vibration_.model.train;
  bool with_gears_;
  std::vector<std::array<std::size_t, 2>> gear_nodes_;  // of each mesh: the driver's, then the other's
  Draft draft_{.cards = "", .has_analyses = true};
  std::size_t next_node_ = 0;
  std::vector<std::string> right_ends_, sections_;
  bool loaded_ = false;
};

}  // namespace

Draft from_geared(std::string_view program, const formats::Document& document) {
  if (program == "grs") return TrainLifter(document.as<geared::Train>(), false).lift();
  const geared::Train train = geared::train_of(document.as<geared::Answers>());
  const geared::Defects none = geared::Defects::none();
  return TrainLifter(geared::with_series(train, geared::mesh_stiffnesses(train, none), none), true).lift();
}

}  // namespace rotordeck::convert
