#include "shaft1/utilisation.hpp"

#include <algorithm>
#include <utility>

#include "shaft1/frequency.hpp"

namespace rotordeck::shaft1 {
namespace {

std::vector<std::size_t> find_zone_ends(const Shaft& shaft) {
  const double span = shaft.span;
  std::vector<std::size_t> ends{0};
  for (const double x : {span / 3, 2 * span / 3, span, (span + shaft.length()) / 2, shaft.length()}) {
    std::size_t row = ends.back();
    while (row + 1 < shaft.rows.size() && shaft.rows[row + 1].x <= x) ++row;
    if (row > ends.back()) ends.push_back(row);
  }
  return ends;
}

std::vector<std::size_t> find_twist_reversals(const std::vector<Row>& rows) {
  std::vector<std::size_t> reversals;
  double torque = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].torque == 0) continue;
    if (torque == 0 || (torque > 0) != (rows[i].torque > 0)) reversals.push_back(i);
    torque = rows[i].torque;
  }
  if (torque != 0) reversals.push_back(rows.size() - 1);
  return reversals;
}

}  // namespace

// Where the row's diameter is the larger, the fillet's factors go on below 1 instead of stopping there. The
// section's own check then holds the limit, and this one has no kink where the step is level.
double StressCheck::stress(double diameter, double diameter_beside) const {
  Factors fillet;
  if (radius > 0) fillet = Shoulder(diameter, diameter_beside, radius).factors();
  if (diameter > diameter_beside) fillet = {1 / fillet.bending, 1 / fillet.torsion};
  return equivalent_moment(moment, torque,
                           {bending.value_or(fillet.bending), torsion.value_or(fillet.torsion)}) *
         exact_constants.unit_stress(diameter);
}

Utilisations::Utilisations(const Shaft& shaft, std::vector<bool> enforced)
    : shaft_(shaft),
      enforced_(std::move(enforced)),
      model_(shaft),
      zone_ends_(find_zone_ends(shaft)),
      twist_reversals_(find_twist_reversals(shaft.rows)) {
  if (enforced_[margin::slope_a]) checks_.slopes.push_back(0);
  if (enforced_[margin::slope_b]) checks_.slopes.push_back(beam().row_at_b());
  checks_.critical_speed = enforced_[margin::critical_speed] && shaft.limits.critical_speed_rpm > 0;
}

void Utilisations::add_fillet(std::size_t row, std::size_t other, double radius) {
  const Row& own = shaft_.rows[row];
  const double moment = in_planes(beam().nodes()[row].moment).resultant();
  const auto add = [&](std::optional<double> bending, std::optional<double> torsion) {
    checks_.stresses.push_back({.row = row,
                                .x = own.x,
                                .moment = moment,
                                .torque = own.torque,
                                .bending = bending,
                                .torsion = torsion,
                                .radius = radius,
                                .beside = shaft_.rows[other].section});
  };
  add({}, {});
  if (own.factor <= 1) return;
  add({}, own.factor);
  add(own.factor, {});
}

void Utilisations::add_stresses(std::span<const double> diameters) {
  const std::vector<Row>& rows = shaft_.rows;
  checks_.stresses.clear();
  StressCheck worst;  // of the present section
  double largest = -1;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    const Beam::Node& node = beam().nodes()[i];
    const auto consider = [&](const Peak& moment, double factor) {
      const double equivalent = factor * equivalent_moment(moment.value, row.torque);
      if (equivalent <= largest) return;
      largest = equivalent;
      worst = {.row = i,
               .x = moment.x,
               .moment = moment.value,
               .torque = row.torque,
               .bending = factor,
               .torsion = factor,
               .beside = row.section};
    };
    if (node.length > 0) consider(beam().moment_curve(i).peak({0, row.x}), 1);
    if (row.factor > 1) consider({in_planes(node.moment).resultant(), row.x}, row.factor);
    if (i + 1 < rows.size() && rows[i + 1].section == row.section) continue;

    checks_.stresses.push_back(worst);
    largest = -1;
    if (row.kind == RowKind::left && row.radius > 0) {
      add_fillet(i, i + 1, row.radius);
      add_fillet(i + 1, i, row.radius);
    }
  }
  for (const StressCheck& check : checks_.stresses) {
    values_.push_back(check.stress(diameters[rows[check.row].section], diameters[check.beside]) /
                      shaft_.limits.stress);
  }
}

void Utilisations::add_twists() {
  const auto twist = [&](std::size_t i) { return model_.twists()[twist_reversals_[i]]; };
  checks_.twists.clear();
  TwistCheck so_far;
  for (std::size_t i = 1; i < twist_reversals_.size(); ++i) {
    const bool risen = twist(i) > twist(i - 1);
    const TwistCheck check = risen ? TwistCheck{i, so_far.least} : TwistCheck{so_far.most, i};
    checks_.twists.push_back(check);
    values_.push_back((twist(check.most) - twist(check.least)) / shaft_.limits.twist);
    if (twist(i) > twist(so_far.most)) so_far.most = i;
    if (twist(i) < twist(so_far.least)) so_far.least = i;
  }
}

void Utilisations::find(std::span<const double> diameters) {
  const Limits& limits = shaft_.limits;
  model_.solve(diameters);
  values_.clear();
  if (enforced_[margin::stress]) add_stresses(diameters);
  checks_.deflections.clear();
  for (std::size_t i = 0; enforced_[margin::deflection] && i + 1 < zone_ends_.size(); ++i) {
    const Peak peak = beam().peak_deflection(zone_ends_[i], zone_ends_[i + 1]);
    checks_.deflections.push_back(peak.x);
    values_.push_back(peak.value / limits.deflection);
  }
  for (const std::size_t row : checks_.slopes)
    values_.push_back(in_planes(beam().nodes()[row].slope).resultant() / limits.slope);
  if (enforced_[margin::twist]) add_twists();
  if (checks_.critical_speed) {
    const double ratio =
        limits.critical_speed_rpm / exact_constants.rpm(lowest_angular_frequency(shaft_, diameters));
    values_.push_back(ratio * ratio);  // in proportion to flexibility, like the others
  }
}

}  // namespace rotordeck::shaft1
