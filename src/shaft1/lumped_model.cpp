#include "shaft1/lumped_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rotordeck::shaft1 {
namespace {

bool carries_fillet(const Row& row) {
  return row.kind == RowKind::left && row.radius > 0;
}

// For each load the original took the chord over a first short piece e as the slope at A. Under the load's
// shear V there, the chord is flatter than the tangent by V e² / 6EI.
SlopeError chord_error(const std::vector<Row>& rows, double span) {
  ByCause from_span;
  ByCause from_overhang;
  for (const Row& row : rows) {
    if (row.x == 0) continue;
    ByCause& shear = row.x <= span ? from_span : from_overhang;
    shear = shear + row.point * ((span - row.x) / span);
  }
  const auto per_shear = [](double length) { return -std::pow(length / 10000, 2) / 6; };
  const ByCause of_span_loads = from_span * per_shear(span);
  return {of_span_loads + from_overhang * per_shear(rows.back().x), of_span_loads};
}

}  // namespace

Factors factors_on_left_side(std::span<const Row> rows, std::size_t row, std::span<const double> diameters) {
  const Row& own = rows[row];
  if (!carries_fillet(own)) return {own.factor, own.factor};
  return Shoulder(diameters[own.section], diameters[rows[row + 1].section], own.radius).factors();
}

LumpedModel::LumpedModel(const Shaft& shaft, std::vector<Row> lumped_rows)
    : shaft_(shaft),
      beam_(std::move(lumped_rows), shaft.span),
      section_loads_(shaft.sections.size()),
      chord_error_(chord_error(beam_.rows(), shaft.span)),
      flexibility_(shaft.sections.size()),
      unit_stress_(shaft.sections.size()) {
  beam_.load(std::vector<double>(shaft.sections.size(), 0.0));  // the shaft's weight is among the lumps
  const std::vector<Row>& rows = beam_.rows();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    const Beam::Node& node = beam_.nodes()[i];
    const double moment = in_planes(node.moment).resultant();
    SectionLoad& load = section_loads_[row.section];
    load.torque_area += row.torque * node.length;
    load.equivalent_moment =
        std::max(load.equivalent_moment, equivalent_moment(moment, row.torque, {row.factor, row.factor}));
    if (carries_fillet(row) && rows[i + 1].section != row.section) {
      fillets_.push_back(
          {.section = row.section,
           .radius = row.radius,
           .moment = moment,
           .torque = row.torque,
           .largest_moment = equivalent_moment(moment, row.torque, Shoulder::largest_factors)});
    }

    std::vector<Interval>& intervals = row.x <= shaft.span ? span_ : overhang_;
    if (!intervals.empty()) intervals.back().weight_at_end += row.point.weight;
    if (node.length == 0) continue;
    const Interval interval{.area = Effect::of(node.area),
                            .area_moment = Effect::of(node.area_moment),
                            .length = node.length,
                            .section = row.section};
    (row.x < shaft.span ? span_ : overhang_).push_back(interval);
    if (row.x < shaft.span) {
      load.slope_at_a.add(interval.area, (shaft.span - rows[i + 1].x) / shaft.span);
      load.slope_at_a.add(interval.area_moment, 1 / shaft.span);
    }
  }
}

struct LumpedModel::Sweep {
  Effect slope;
  double largest_square = 0;  // of the deflection
  double work = 0;            // Σ W y
  double inertia = 0;         // Σ W y²
};

// Follows the elastic line on from a bearing.
inline void LumpedModel::sweep(std::span<const Interval> intervals, Sweep& state) const {
  Effect deflection;
  for (const Interval& interval : intervals) {
    const double flexibility = flexibility_[interval.section];
    Effect sag{state.slope.all * interval.length, state.slope.weights * interval.length};
    sag.add(interval.area_moment, -flexibility);
    deflection.add(sag, 1);
    state.slope.add(interval.area, -flexibility);
    state.largest_square = std::max(state.largest_square, deflection.squared());
    const double work = interval.weight_at_end * deflection.weights;
    state.work += work;
    state.inertia += work * deflection.weights;
  }
}

// The largest stress at a fillet if that exceeds `known`, or else `known`.
double LumpedModel::fillet_stress(std::span<const double> diameters, double known) {
  for (Fillet& fillet : fillets_) {
    const double unit_stress = unit_stress_[fillet.section];
    if (fillet.largest_moment * unit_stress <= known) continue;
    if (fillet.left != diameters[fillet.section] || fillet.right != diameters[fillet.section + 1]) {
      fillet.left = diameters[fillet.section];
      fillet.right = diameters[fillet.section + 1];
      const Factors factors = Shoulder(fillet.left, fillet.right, fillet.radius).factors();
      fillet.stress = equivalent_moment(fillet.moment, fillet.torque, factors) * unit_stress;
    }
    if (fillet.stress <= known) continue;
    known = fillet.stress;
    // The worst goes first, so that next time its stress rules most of the others out.
    if (&fillet != fillets_.data()) std::swap(fillet, fillets_.front());
  }
  return known;
}

// The twist is that of the far end, with its sign.
Extremes LumpedModel::extremes(std::span<const double> diameters) {
  Extremes found;
  Sweep state;
  for (std::size_t i = 0; i < section_loads_.size(); ++i) {
    const double diameter = diameters[i];
    const double flexibility = flexibility_[i] = historical_constants.flexibility(diameter);
    const double unit_stress = unit_stress_[i] = flexibility * diameter * (steel::youngs_modulus / 2);
    state.slope.add(section_loads_[i].slope_at_a, flexibility);
    found.twist += section_loads_[i].torque_area * historical_constants.torsional_flexibility(diameter);
    found.stress = std::max(found.stress, section_loads_[i].equivalent_moment * unit_stress);
  }

  const auto printed_slope = [&] {
    Effect slope = state.slope;
    slope.add(Effect::of(chord_error_.of_slopes), flexibility_[0]);
    return std::sqrt(slope.squared());
  };
  found.slope_a = printed_slope();
  sweep(span_, state);
  found.slope_b = printed_slope();
  state.slope.add(Effect::of(chord_error_.of_overhang), flexibility_[0]);
  sweep(overhang_, state);

  found.deflection = std::sqrt(state.largest_square);
  found.critical_speed_rpm =
      historical_constants.rpm(rayleigh_quotient(state.work, state.inertia, historical_constants.gravity));
  found.stress = fillet_stress(diameters, found.stress);
  return found;
}

std::vector<Influence> LumpedModel::influences(std::span<const double> diameters) {
  const std::vector<Row>& rows = beam_.rows();
  for (std::size_t i = 0; i < diameters.size(); ++i)
    flexibility_[i] = historical_constants.flexibility(diameters[i]);
  beam_.bend(flexibility_);
  Peak peak;
  for (std::size_t i = 0; i < rows.size(); ++i)
    peak.consider({in_planes(beam_.nodes()[i].deflection).squared(), rows[i].x});

  const Planes slope_error = in_planes(chord_error_.of_slopes);
  std::vector<Influence> found(diameters.size());
  found[0] = {in_planes(chord_error_.of_overhang) * std::max(peak.x - shaft_.span, 0.0), slope_error,
              slope_error};
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    const Beam::Node& node = beam_.nodes()[i];
    // How far the interval bends the shaft at `x` away from the tangent at A.
    const auto offset = [&](double x) {
      return rows[i].x < x ? node.area * (x - rows[i + 1].x) + node.area_moment : ByCause{};
    };
    const ByCause at_a = offset(shaft_.span) * (1 / shaft_.span);
    const ByCause at_b = rows[i].x < shaft_.span ? at_a - node.area : ByCause{};
    const double twist = rows[i].torque * node.length * steel::youngs_modulus / (2 * steel::shear_modulus);
    found[rows[i].section].add(
        {in_planes(at_a * peak.x - offset(peak.x)), in_planes(at_a), in_planes(at_b), twist}, 1);
  }
  return found;
}

PatternSearch LumpedModel::search() {
  return pattern_search(
      shaft_, [this](std::span<const double> diameters) { return extremes(diameters); },
      [this](std::span<const double> diameters) { return influences(diameters); });
}

Analysis LumpedModel::analyse(std::span<const double> diameters) {
  const Extremes found = extremes(diameters);
  beam_.bend(flexibility_,
             {chord_error_.of_slopes * flexibility_[0], chord_error_.of_overhang * flexibility_[0]});
  Analysis analysis = Analysis::of(shaft_, beam_, diameters, historical_constants, factors_on_left_side);
  analysis.angular_frequency = beam_.rayleigh_frequency(historical_constants.gravity);
  analysis.rayleigh_speed_rpm = found.critical_speed_rpm;
  analysis.set_margins(shaft_, found, StepSense::either);
  return analysis;
}

}  // namespace rotordeck::shaft1
