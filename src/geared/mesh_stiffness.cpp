#include "geared/mesh_stiffness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"

namespace rotordeck::geared {
namespace {

using std::numbers::pi;
using Matrix2 = std::array<Vector2, 2>;

constexpr double friction_coefficient = 0.075;

Vector2 operator*(double factor, const Vector2& v) {
  return {factor * v[0], factor * v[1]};
}

Vector2 operator*(const Matrix2& m, const Vector2& v) {
  return {m[0][0] * v[0] + m[0][1] * v[1], m[1][0] * v[0] + m[1][1] * v[1]};
}

double sign(double number) {
  return number < 0 ? -1 : 1;
}

// A force at the contact and its opposite on the driven gear, each with its moment.
Vector6 on_both_gears(const Vector2& force, const Matrix2& location) {
  const auto moment = [&](const Vector2& arm) { return arm[0] * force[1] - arm[1] * force[0]; };
  return {force[0], force[1], moment(location[0]), -force[0], -force[1], -moment(location[1])};
}

// Calls `apply` on the corresponding entries of two tables.
template <class Apply>
void for_entries(MeshTable& first, const MeshTable& second, Apply apply) {
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; j < first.size(); ++j) apply(first[i].stiffness[j], second[i].stiffness[j]);
    for (std::size_t j = 0; j < 2; ++j) apply(first[i].unit_error[j], second[i].unit_error[j]);
    apply(first[i].error, second[i].error);
    apply(first[i].friction, second[i].friction);
  }
}

void add_scaled(MeshTable& sum, double factor, const MeshTable& table) {
  for_entries(sum, table, [factor](double& total, double entry) { total += factor * entry; });
}

// Adds a sample's share to the Fourier integrals. For even samples they are the least-squares fit.
void add_sample(MeshSeries& series, const MeshTable& sample, double phase, double weight) {
  add_scaled(series[0], weight, sample);
  for (std::size_t h = 1; sine_term(h) < series.size(); ++h) {
    add_scaled(series[cosine_term(h)], 2 * weight * std::cos(h * phase), sample);
    add_scaled(series[sine_term(h)], 2 * weight * std::sin(h * phase), sample);
  }
}

void keep_harmonics(MeshSeries& series, std::size_t of_stiffness, std::size_t of_loads) {
  for (std::size_t term = 0; term < series.size(); ++term) {
    for (MeshRow& row : series[term]) {
      if (term > sine_term(of_stiffness)) row.stiffness = {};
      if (term > sine_term(of_loads)) row.error = row.friction = 0;
      if (term > sine_term(unit_error_harmonics)) row.unit_error = {};
    }
  }
}

// What the original's variables still hold from earlier increments and meshes.
struct Leftovers {
  Vector2 base_angles{};
  double second_pair_curvature = 0;  // of the driver
};

double pitch_of(const Train& train, std::size_t mesh, const Defects& defects) {
  const bool has_namesake = mesh < train.gears.size() && train.gears[mesh].pitch > 0;
  if (defects.pitch_by_mesh_number && has_namesake) return train.gears[mesh].pitch;
  return train.gear_of(train.meshes[mesh].sides[0]).pitch;
}

// The teeth of one mesh as they roll through it.
class Engagement {
 public:
  Engagement(const Train& train, std::size_t index, const Defects& defects, Leftovers& leftovers)
      : mesh_(train.meshes[index]),
        index_(index),
        defects_(defects),
        leftovers_(leftovers),
        pitch_(pitch_of(train, index, defects)),
        pressure_angle_(radians(train.gear_of(mesh_.sides[0]).pressure_angle)),
        teeth_{Tooth(train.gear_of(mesh_.sides[0]), pitch_, pressure_angle_),
               Tooth(train.gear_of(mesh_.sides[1]), pitch_, pressure_angle_)},
        action_{std::cos(pressure_angle_), std::sin(pressure_angle_)},
        base_pitch_(pi * action_[0] / pitch_),
        load_(std::abs(mesh_.torque) / teeth_[1].base_radius()),
        softness_(teeth_[0].contact_softness() + teeth_[1].contact_softness()) {
    const double alpha = radians(mesh_.angle);
    const double sense = train.line_of(mesh_.sides[0]).rpm > 0 ? -1 : 1;
    to_global_ = {{{sense * std::cos(alpha), -std::sin(alpha)}, {sense * std::sin(alpha), std::cos(alpha)}}};
    const double gamma = std::abs(alpha) > pi / 2 ? pi - std::abs(alpha) : std::abs(alpha);
    folded_ = {{{std::cos(gamma), std::sin(gamma)}, {std::sin(gamma), std::cos(gamma)}}};
    for (std::size_t side = 0; side < 2; ++side) {
      if (defects.tooth_angle_unset && !teeth_[side].root_below_base_circle()) continue;
      leftovers.base_angles[side] = teeth_[side].base_angle();
    }
    check_geometry();
  }

  double pressure_angle() const { return pressure_angle_; }
  double center_distance() const { return teeth_[0].pitch_radius() + teeth_[1].pitch_radius(); }
  double contact_ratio() const { return (teeth_[0].tip_curvature() - entry()) / base_pitch_; }
  bool root_above_base_circle() const {
    return !teeth_[0].root_below_base_circle() || !teeth_[1].root_below_base_circle();
  }

  // `fraction` of a tooth after a new pair has entered.
  Increment at(double fraction) {
    const double first = entry() + fraction * base_pitch_;
    Increment increment;
    increment.pairs.push_back(pair_at(first));
    if (first + base_pitch_ < teeth_[0].tip_curvature()) {
      increment.pairs.push_back(pair_at(first + base_pitch_));
      leftovers_.second_pair_curvature = first + base_pitch_;
    }
    const double stiffness = add_error_loads(increment.pairs);
    double error = 0;
    for (const auto [multiple, sine, cosine] : mesh_.tooth_errors) {
      error +=
          sine * std::sin(2 * pi * multiple * fraction) + cosine * std::cos(2 * pi * multiple * fraction);
    }
    for (std::size_t p = 0; p < increment.pairs.size(); ++p) {
      ToothPair& pair = increment.pairs[p];
      const double force = load_ * pair.stiffness / stiffness;
      const Vector2 radii =
          defects_.contact_area_radii ? mixed_up_radii(increment.pairs, p) : pair.curvatures;
      const double area = std::sqrt(force * softness_ * radii[0] * radii[1] / (pi * (radii[0] + radii[1])));
      describe(pair, force, area, error);
      add_loads(increment.loads, pair, force);
    }
    return increment;
  }

  PitchPoint pitch_point() const {
    std::vector<ToothPair> alone = {pair_at(teeth_[0].pitch_radius() * action_[1])};
    add_error_loads(alone);
    const auto [first, second] = alone[0].curvatures;
    return {alone[0], {teeth_[0].energies(first), teeth_[1].energies(second)}};
  }

 private:
  // Between the points where the line of action touches the base circles.
  double tangent_length() const { return center_distance() * action_[1]; }
  // The driver's radius of curvature where a pair first touches.
  double entry() const { return tangent_length() - teeth_[1].tip_curvature(); }

  [[noreturn]] void refuse(std::string_view reason) const {
    throw FieldError(formats::indexed("meshes", index_),
                     fmt::format("gears {} and {} of mesh {} cannot mesh: {}", mesh_.sides[0].gear,
                                 mesh_.sides[1].gear, index_ + 1, reason));
  }

  void check_geometry() const {
    if (!std::isfinite(contact_ratio())) refuse("their size is out of the range of numbers");
    for (std::size_t side = 0; side < 2; ++side) {
      const int gear = mesh_.sides[side].gear;
      if (teeth_[side].tip_curvature() >= tangent_length()) {
        refuse(
            fmt::format("the tips of gear {} reach inside the base circle of its mate (interference); the "
                        "mate needs more teeth or a larger pressure angle",
                        gear));
      }
      if (teeth_[side].pointed())
        refuse(fmt::format("the teeth of gear {} end in a point below the tip", gear));
    }
    if (contact_ratio() < 1 || contact_ratio() > 2) {
      refuse(fmt::format("their contact ratio is {:.3f}, and it must lie between 1 and 2", contact_ratio()));
    }
  }

  ToothPair pair_at(double driver_curvature) const {
    ToothPair pair;
    pair.curvatures = {driver_curvature, tangent_length() - driver_curvature};
    for (std::size_t side = 0; side < 2; ++side) {
      pair.compliance[side] = teeth_[side].compliance(pair.curvatures[side], leftovers_.base_angles[side]);
    }
    return pair;
  }

  // Shares the load by the wedges' stiffness and adds the contacts. Returns the stiffness of all pairs.
  double add_error_loads(std::vector<ToothPair>& pairs) const {
    const auto wedges = [](const ToothPair& pair) {
      return 1 / (pair.compliance[0].wedge() + pair.compliance[1].wedge());
    };
    const double all_wedges = wedges(pairs.front()) + (pairs.size() > 1 ? wedges(pairs.back()) : 0);
    double stiffness = 0;
    for (ToothPair& pair : pairs) {
      const double hertz = hertz_compliance(load_ * wedges(pair) / all_wedges, pair.curvatures, softness_);
      pair.compliance[0].hertz = pair.compliance[1].hertz = hertz;
      pair.stiffness = 1 / (pair.compliance[0].total() + pair.compliance[1].total());
      if (!(hertz > 0) || !std::isnormal(pair.stiffness)) {
        refuse("their torque, sizes and moduli give the contact no finite, positive stiffness");
      }
      stiffness += pair.stiffness;
    }
    return stiffness;
  }

  // The original swaps two subscripts, and so takes one gear's radii at both pairs.
  Vector2 mixed_up_radii(const std::vector<ToothPair>& pairs, std::size_t p) const {
    return {pairs[0].curvatures[p], p == 0 ? leftovers_.second_pair_curvature : pairs[1].curvatures[1]};
  }

  void describe(ToothPair& pair, double force, double area, double error) const {
    const auto along = [&](const Vector2& n) {
      return Matrix2{pair.stiffness * n[0] * n, pair.stiffness * n[1] * n};
    };
    const Vector2 offset = (pair.curvatures[0] - teeth_[0].pitch_radius() * action_[1]) * action_;
    ContactView& p = pair.gear_axes;
    p.location = {{{offset[0], offset[1] + teeth_[0].pitch_radius()},
                   {offset[0], offset[1] - teeth_[1].pitch_radius()}}};
    p.area = area * Vector2{action_[1], action_[0]};
    p.force = force * action_;
    p.error = error * action_;
    p.stiffness = along(action_);

    const Vector2 n = to_global_ * action_;
    ContactView& q = pair.global_axes;
    q.location = {to_global_ * p.location[0], to_global_ * p.location[1]};
    q.stiffness = along(n);
    if (defects_.folded_rotation) {
      q.area = folded_ * p.area;
      q.force = folded_ * p.force;
      q.error = folded_ * p.error;
    } else {
      q.area = area * Vector2{std::abs(n[1]), std::abs(n[0])};
      q.force = force * Vector2{std::abs(n[0]), std::abs(n[1])};
      q.error = error * n;
    }
  }

  // The drag of the driver on the driven gear.
  Vector2 friction(const ToothPair& pair, double force) const {
    const double sliding =
        sign(pair.curvatures[0] / teeth_[0].pitch_radius() - pair.curvatures[1] / teeth_[1].pitch_radius());
    if (!defects_.folded_rotation) {
      return friction_coefficient * force * sliding * (to_global_ * Vector2{action_[1], -action_[0]});
    }
    const Vector2 slip = sliding * (to_global_ * Vector2{action_[0], -action_[1]});
    const Vector2& pressing = pair.global_axes.force;
    return friction_coefficient * Vector2{sign(slip[0]) * pressing[1], sign(slip[1]) * pressing[0]};
  }

  void add_loads(MeshTable& loads, const ToothPair& pair, double force) const {
    const ContactView& q = pair.global_axes;
    const Vector2 n = to_global_ * action_;
    const Vector6 g = on_both_gears(n, q.location);
    const Vector6 drag = on_both_gears(friction(pair, force), q.location);
    for (std::size_t i = 0; i < g.size(); ++i) {
      // The original gets the sign right only for the driver's torque.
      const double sense = defects_.error_force_signs && i != 2 ? 1 : -1;
      for (std::size_t j = 0; j < g.size(); ++j) loads[i].stiffness[j] += pair.stiffness * (g[i] * g[j]);
      for (std::size_t j = 0; j < n.size(); ++j) {
        const double unit_error = sense * pair.stiffness * g[i] * n[j];
        loads[i].unit_error[j] += unit_error;
        loads[i].error += unit_error * q.error[j];
      }
      loads[i].friction += drag[i];
    }
  }

  const Mesh& mesh_;
  std::size_t index_;
  Defects defects_;
  Leftovers& leftovers_;
  double pitch_;
  double pressure_angle_;
  std::array<Tooth, 2> teeth_;
  Vector2 action_;  // the direction of the line of action, in gear axes
  double base_pitch_;
  double load_;
  double softness_;
  Matrix2 to_global_{};
  Matrix2 folded_{};  // the original's substitute, which is no rotation
};

double fraction_at(std::size_t increment) {
  return static_cast<double>(increment + 1) / increments_per_tooth;
}

MeshTable residual_percent(const MeshStiffness& result, bool has_tooth_errors) {
  MeshTable squares{};
  for (std::size_t i = 0; i < increments_per_tooth; ++i) {
    MeshTable miss = evaluate(result.series, 2 * pi * fraction_at(i));
    add_scaled(miss, -1, result.increments[i].loads);
    for_entries(squares, miss, [](double& sum, double entry) { sum = std::hypot(sum, entry); });
  }
  for_entries(squares, result.series[0], [](double& norm, double mean) {
    norm = mean == 0 ? 0 : 100 * norm / std::sqrt(increments_per_tooth) / mean;
  });
  if (!has_tooth_errors) {
    for (MeshRow& row : squares) row.error = row.friction = 0;
  }
  return squares;
}

}  // namespace

void check_gears(const Train& train) {
  Leftovers leftovers;
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    Engagement(train, m, Defects::none(), leftovers).pitch_point();
  }
}

std::vector<MeshStiffness> mesh_stiffnesses(const Train& train, const Defects& defects) {
  std::vector<MeshStiffness> results(train.meshes.size());
  Leftovers leftovers;
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    const auto& [driver, driven] = train.meshes[m].sides;
    Engagement engagement(train, m, defects, leftovers);
    MeshStiffness& result = results[m];
    const double speed = std::abs(radians_per_second(train.line_of(driver).rpm));
    result.pressure_angle = engagement.pressure_angle();
    result.center_distance = engagement.center_distance();
    result.tooth_passing = speed * train.gear_of(driver).teeth;
    result.angular_velocity = {speed, result.tooth_passing / train.gear_of(driven).teeth};
    result.contact_ratio = engagement.contact_ratio();
    result.root_above_base_circle = engagement.root_above_base_circle();
    result.pitch_point = engagement.pitch_point();
    result.series.resize(sine_term(stiffness_harmonics) + 1);
    for (std::size_t i = 0; i < increments_per_tooth; ++i) {
      result.increments.push_back(engagement.at(fraction_at(i)));
      add_sample(result.series, result.increments[i].loads, 2 * pi * fraction_at(i),
                 1.0 / increments_per_tooth);
    }
    keep_harmonics(result.series, stiffness_harmonics, load_harmonics);
    result.residual_percent = residual_percent(result, !train.meshes[m].tooth_errors.empty());
  }
  return results;
}

// Even increments converge slowly, because the stiffness jumps where a pair leaves. Three-point Gauss
// panels on each side of the jump reach the limit at once.
MeshSeries converged_series(const Train& train, std::size_t mesh, std::size_t of_stiffness) {
  std::size_t harmonics = of_stiffness;
  for (const ToothError& error : train.meshes[mesh].tooth_errors) {
    harmonics = std::max(harmonics, of_stiffness + std::abs(error.multiple));
  }
  const std::array<Vector2, 3> nodes_and_weights = {
      {{0.5 - std::sqrt(0.15), 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + std::sqrt(0.15), 5.0 / 18}}};
  Leftovers leftovers;
  Engagement engagement(train, mesh, Defects::none(), leftovers);
  MeshSeries series(sine_term(harmonics) + 1);
  const double jump = engagement.contact_ratio() - 1;
  for (const auto [from, to] : {Vector2{0, jump}, Vector2{jump, 1}}) {
    const int panels = static_cast<int>(std::ceil(8.0 * harmonics * (to - from)));
    for (int panel = 0; panel < panels; ++panel) {
      const double width = (to - from) / panels;
      for (const auto [node, weight] : nodes_and_weights) {
        const double fraction = from + (panel + node) * width;
        add_sample(series, engagement.at(fraction).loads, 2 * pi * fraction, weight * width);
      }
    }
  }
  keep_harmonics(series, of_stiffness, harmonics);
  return series;
}

SteppingStiffness stepping_stiffness(const Train& train, std::size_t mesh) {
  constexpr int intervals = 128;   // the straight lines then miss the curve by a few millionths
  constexpr double inside = 1e-9;  // keeps the ends of a piece on its own side of the jumps
  Leftovers leftovers;
  Engagement engagement(train, mesh, Defects::none(), leftovers);
  SteppingStiffness stiffness = {.jump = engagement.contact_ratio() - 1};
  const std::array ends = {0.0, stiffness.jump, 1.0};
  for (std::size_t piece = 0; piece < stiffness.pieces.size(); ++piece) {
    for (int i = 0; i <= intervals; ++i) {
      const double share = std::clamp(static_cast<double>(i) / intervals, inside, 1 - inside);
      const double fraction = std::lerp(ends[piece], ends[piece + 1], share);
      stiffness.pieces[piece].push_back(line_stiffness(engagement.at(fraction).loads));
    }
  }
  return stiffness;
}

MeshTable evaluate(const MeshSeries& series, double phase) {
  MeshTable table = series[0];
  for (std::size_t h = 1; sine_term(h) < series.size(); ++h) {
    add_scaled(table, std::cos(h * phase), series[cosine_term(h)]);
    add_scaled(table, std::sin(h * phase), series[sine_term(h)]);
  }
  return table;
}

MeshSeries as_in_unit9(MeshSeries series) {
  series.resize(sine_term(load_harmonics) + 1);
  keep_harmonics(series, 1, load_harmonics);
  return series;
}

}  // namespace rotordeck::geared
