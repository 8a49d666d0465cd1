#include "shaft1/sensitivity.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rotordeck::shaft1 {
namespace {

using numerics::SparseRow;
using Values = std::vector<double>;  // one for each point of a VirtualWork

Planes direction_of(const Planes& value) {
  const double resultant = value.resultant();
  return value * (resultant > 0 ? 1 / resultant : 0);
}

// Sensitivities of the whole shaft's figures by the unit-load theorem, on Gauss points. Flexibility goes
// with 1/d⁴ and the shaft's own weight with d², whence the factors -4 and 2.
class VirtualWork {
 public:
  VirtualWork(const Shaft& shaft, const Beam& beam, std::span<const double> diameters)
      : span_(shaft.span), sections_(diameters.size()) {
    constexpr double fewest_parts = 100;
    for (std::size_t i = 0; i < shaft.rows.size(); ++i) {
      const Row& row = shaft.rows[i];
      const Beam::Node& node = beam.nodes()[i];
      if (row.point.weight > 0)
        points_.push_back({.x = row.x, .section = row.section, .weight = row.point.weight});
      const double own_weight = exact_constants.weight_per_length(diameters[row.section]);
      const Curve moment = beam.moment_curve(i);
      const int parts = static_cast<int>(std::ceil(fewest_parts * node.length / shaft.length()));
      for (int part = 0; part < parts; ++part) {
        const double width = node.length / (2 * parts);
        for (const double gauss : {-std::numbers::inv_sqrt3, std::numbers::inv_sqrt3}) {
          const double t = (part + (1 + gauss) / 2) / parts;
          points_.push_back({.x = row.x + t * node.length,
                             .section = row.section,
                             .flexibility = node.flexibility * width,
                             .own_weight = own_weight * width,
                             .weight = std::max(node.load.weight, 0.0) * width,
                             .moment = moment.at(t)});
        }
      }
    }
  }

  // Of the resultant deflection at `x`, which lies along `direction`.
  SparseRow deflection(double x, const Planes& direction) const {
    return under(direction, [&](double at) { return x * beyond(span_, at) / span_ - beyond(x, at); });
  }

  SparseRow slope(double bearing, const Planes& direction) const {
    return under(direction, [&](double at) { return at < span_ ? (span_ - bearing - at) / span_ : 0; });
  }

  // Of ln(1/ω²), by Rayleigh's principle on the first mode, which Stodola's iteration finds. The mode has
  // the span and the overhang on opposite sides.
  SparseRow frequency() const {
    constexpr int iterations = 25;
    Values shape = at_each([&](std::size_t i) { return points_[i].x < span_ ? 1.0 : -1.0; });
    Values moment;
    double inertia = 1;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      moment =
          moments(at_each([&](std::size_t i) { return points_[i].weight * shape[i] / std::sqrt(inertia); }));
      shape = sag(moment);
      inertia = sum([&](std::size_t i) { return points_[i].weight * shape[i] * shape[i]; });
    }
    const auto energy_at = [&](std::size_t i) { return points_[i].flexibility * moment[i] * moment[i]; };
    const double energy = sum(energy_at);
    return by_section([&](std::size_t i) {
      return -4 * energy_at(i) / energy + 2 * points_[i].own_weight * shape[i] * shape[i] / inertia;
    });
  }

 private:
  // Flexibility and weights are those of the width that the point stands for.
  struct Point {
    double x = 0;
    std::size_t section = 0;
    double flexibility = 0;
    double own_weight = 0;
    double weight = 0;
    Planes moment{};
  };

  static double beyond(double x, double from) { return std::max(x - from, 0.0); }

  template <class Function>
  Values at_each(Function value) const {
    Values values(points_.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = value(i);
    return values;
  }

  template <class Function>
  double sum(Function value) const {
    double total = 0;
    for (std::size_t i = 0; i < points_.size(); ++i) total += value(i);
    return total;
  }

  template <class Function>
  SparseRow by_section(Function value) const {
    SparseRow row(sections_);
    for (std::size_t i = 0; i < sections_; ++i) row[i].variable = i;
    for (std::size_t i = 0; i < points_.size(); ++i) row[points_[i].section].coefficient += value(i);
    return row;
  }

  // The figure is ∫ M m / EI for the virtual moment m. By reciprocity, the effect of a weight on it is the
  // sag under m where that weight is.
  template <class Function>
  SparseRow under(const Planes& direction, Function virtual_moment) const {
    const Values moment = at_each([&](std::size_t i) { return virtual_moment(points_[i].x); });
    const Values influence = sag(moment);
    return by_section([&](std::size_t i) {
      const Point& point = points_[i];
      return -4 * point.flexibility * moment[i] * point.moment.along(direction) +
             2 * point.own_weight * influence[i] * direction.vertical;
    });
  }

  Values moments(const Values& loads) const {
    const double reaction_b = sum([&](std::size_t i) { return loads[i] * points_[i].x; }) / span_;
    Values found(loads.size());
    double shear = 0;
    double moment = 0;
    for (std::size_t i = loads.size(); i-- > 0;) {
      found[i] = moment + reaction_b * beyond(span_, points_[i].x);
      shear += loads[i];
      if (i > 0) moment -= shear * (points_[i].x - points_[i - 1].x);
    }
    return found;
  }

  Values sag(const Values& moment) const {
    const auto turn = [&](std::size_t i) { return points_[i].flexibility * moment[i]; };
    double slope = sum([&](std::size_t i) { return turn(i) * beyond(span_, points_[i].x); }) / span_;
    double deflection = 0;
    return at_each([&](std::size_t i) {
      deflection += slope * (points_[i].x - (i > 0 ? points_[i - 1].x : 0));
      slope -= turn(i);
      return deflection;
    });
  }

  double span_;
  std::size_t sections_;
  std::vector<Point> points_;
};

// Every section's weight bears on the moment everywhere, but only through two running sums from the free
// end: the weight beyond a section's start, and its moment about there. The auxiliaries are their relative
// changes.
class OwnWeight {
 public:
  OwnWeight(const Shaft& shaft, std::span<const double> diameters, std::vector<SparseRow>& definitions)
      : shaft_(shaft),
        diameters_(diameters),
        first_(diameters.size() + definitions.size()),
        weight_(diameters.size() + 1),
        moment_(diameters.size() + 1) {
    for (std::size_t i = diameters.size(); i-- > 0;) {
      const double length = shaft.sections[i].to - shaft.sections[i].from;
      const double own = exact_constants.weight_per_length(diameters[i]) * length;
      weight_[i] = weight_[i + 1] + own;
      moment_[i] = moment_[i + 1] + (weight_[i + 1] + own / 2) * length;

      SparseRow weight{{weight_variable(i), -1}, {i, 2 * own / weight_[i]}};
      if (i + 1 < diameters.size()) weight.push_back({weight_variable(i + 1), weight_[i + 1] / weight_[i]});
      SparseRow moment{{moment_variable(i), -1}};
      add_overhung_moment(moment, i, shaft.sections[i].from, 1 / moment_[i]);
      definitions.insert(definitions.end(), {weight, moment});
    }
  }

  // Adds `times` the change of the vertical moment at `x`, which is in `section`.
  void add_moment(SparseRow& row, std::size_t section, double x, double times) const {
    add_overhung_moment(row, section, x, -times);
    if (x < shaft_.span) row.push_back({moment_variable(0), times * moment_[0] * (1 - x / shaft_.span)});
  }

 private:
  std::size_t weight_variable(std::size_t section) const { return first_ + 2 * section; }
  std::size_t moment_variable(std::size_t section) const { return first_ + 2 * section + 1; }

  void add_overhung_moment(SparseRow& row, std::size_t section, double x, double times) const {
    const double arm = shaft_.sections[section].to - x;
    row.push_back({section, times * exact_constants.weight_per_length(diameters_[section]) * arm * arm});
    if (section + 1 == diameters_.size()) return;
    row.push_back({weight_variable(section + 1), times * weight_[section + 1] * arm});
    row.push_back({moment_variable(section + 1), times * moment_[section + 1]});
  }

  const Shaft& shaft_;
  std::span<const double> diameters_;
  std::size_t first_;
  std::vector<double> weight_;
  std::vector<double> moment_;
};

SparseRow scaled(SparseRow row, double factor) {
  for (numerics::Term& term : row) term.coefficient *= factor;
  return row;
}

void add_stresses(Sensitivities& found, const Utilisations& at, std::span<const double> diameters) {
  if (at.checks().stresses.empty()) return;
  const Shaft& shaft = at.shaft();
  const OwnWeight own_weight(shaft, diameters, found.definitions);
  for (const StressCheck& check : at.checks().stresses) {
    const std::size_t section = shaft.rows[check.row].section;
    // The fillet tables have no derivatives, so these are central differences on relative changes.
    const auto rate = [&](double of_diameter, double of_beside, double of_moment) {
      constexpr double step = 1e-6;
      const auto stress = [&](double h) {
        StressCheck moved = check;
        moved.moment *= 1 + h * of_moment;
        return moved.stress(diameters[section] * (1 + h * of_diameter),
                            diameters[check.beside] * (1 + h * of_beside));
      };
      return (stress(step) - stress(-step)) / (2 * step * shaft.limits.stress);
    };
    SparseRow row{{section, rate(1, 0, 0)}, {check.beside, rate(0, 1, 0)}};
    if (check.moment > 0) {
      const Planes direction = direction_of(at.beam().moment_curve(check.row).at_place(check.x));
      own_weight.add_moment(row, section, check.x, rate(0, 0, 1) / check.moment * direction.vertical);
    }
    found.gradients.push_back(std::move(row));
  }
}

// The auxiliaries are the twists at the reversals of torque, over the limit.
void add_twists(Sensitivities& found, const Utilisations& at, std::span<const double> diameters) {
  if (at.checks().twists.empty()) return;
  const Shaft& shaft = at.shaft();
  const std::vector<std::size_t>& reversals = at.twist_reversals();
  const std::size_t first = diameters.size() + found.definitions.size();
  found.definitions.push_back({{first, 1}});
  for (std::size_t k = 1; k < reversals.size(); ++k) {
    SparseRow definition{{first + k, -1}, {first + k - 1, 1}};
    for (std::size_t i = reversals[k - 1]; i < reversals[k]; ++i) {
      const Row& row = shaft.rows[i];
      const double twist = row.torque * at.beam().nodes()[i].length *
                           exact_constants.torsional_flexibility(diameters[row.section]);
      definition.push_back({row.section, -4 * twist / shaft.limits.twist});
    }
    found.definitions.push_back(std::move(definition));
  }
  for (const TwistCheck& check : at.checks().twists)
    found.gradients.push_back({{first + check.most, 1}, {first + check.least, -1}});
}

}  // namespace

Sensitivities sensitivities_of(const Utilisations& utilisations, std::span<const double> diameters) {
  const Shaft& shaft = utilisations.shaft();
  const Beam& beam = utilisations.beam();
  const Checks& checks = utilisations.checks();
  const VirtualWork work(shaft, beam, diameters);

  Sensitivities found;
  add_stresses(found, utilisations, diameters);
  for (const double x : checks.deflections) {
    const auto next = std::partition_point(shaft.rows.begin(), shaft.rows.end(),
                                           [x](const Row& row) { return row.x <= x; });
    const Planes direction = direction_of(beam.deflection_curve(next - shaft.rows.begin() - 1).at_place(x));
    found.gradients.push_back(scaled(work.deflection(x, direction), 1 / shaft.limits.deflection));
  }
  for (const std::size_t row : checks.slopes) {
    const Planes direction = direction_of(in_planes(beam.nodes()[row].slope));
    found.gradients.push_back(scaled(work.slope(shaft.rows[row].x, direction), 1 / shaft.limits.slope));
  }
  add_twists(found, utilisations, diameters);
  if (checks.critical_speed)
    found.gradients.push_back(scaled(work.frequency(), utilisations.values().back()));
  return found;
}

}  // namespace rotordeck::shaft1
