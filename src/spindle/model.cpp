#include "spindle/model.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::spindle {
namespace {

using Role = Support::Role;

constexpr double historical_pi = 22.0 / 7;

// The beam on its front bearing alone.
Model overhung_model(const Lathe& lathe, double front_stiffness, const Rules& rules) {
  Model model{.youngs_modulus = lathe.youngs_modulus,
              .pi = rules.corrected ? std::numbers::pi : historical_pi,
              .theory = rules.theory};
  model.segments.assign(workpiece_elements,
                        {.length = lathe.workpiece_element_length, .diameter = lathe.workpiece_diameter});
  for (const SpindleSection& section : lathe.sections) {
    model.segments.push_back({.length = section.length, .diameter = section.diameter, .bore = spindle_bore});
  }
  model.supports.push_back({.role = Role::front_bearing,
                            .element = front_bearing_element,
                            .stiffness = front_stiffness,
                            .damping = lathe.front_damping});
  return model;
}

void add_rear_bearing(Model& model, const Lathe& lathe, int element, double inner_share, const Rules& rules) {
  const bool lost = !rules.corrected && element == front_bearing_element;
  if (lost) return;
  model.supports.push_back({.role = Role::rear_bearing,
                            .element = element,
                            .stiffness = lathe.rear_stiffness,
                            .damping = lathe.rear_damping,
                            .inner_share = inner_share});
}

}  // namespace

double Model::position(int joint) const {
  double distance = 0;
  for (int i = 0; i < joint; ++i) distance += segments[i].length;
  return distance;
}

double Model::position(const Support& support) const {
  return position(support.element) - support.inner_share * segments[support.element - 1].length;
}

Model lathe_model(const Lathe& lathe, Analysis analysis, const Rules& rules) {
  const bool fviba = analysis == Analysis::fviba;
  const bool ratio_ignored = !rules.corrected && analysis == Analysis::tvibe;
  const double front_stiffness =
      fviba || ratio_ignored ? lathe.front_stiffness : lathe.stiffness_ratio * lathe.rear_stiffness;
  Model model = overhung_model(lathe, front_stiffness, rules);
  add_rear_bearing(model, lathe, lathe.rear_bearing_element, 0.5, rules);

  const int damper_element = fviba ? element_count : lathe.damper_element;
  const bool damper_lost = !rules.corrected && fviba && lathe.rear_bearing_element == damper_element;
  if (lathe.damper > 0 && damper_element >= 1 && damper_element <= element_count && !damper_lost) {
    model.supports.push_back({.role = Role::damper, .element = damper_element, .damping = lathe.damper});
  }
  return model;
}

Lathe thesis_lathe() {
  Lathe lathe{.elements = element_count,
              .nodes_per_element = 2,
              .rear_bearing_element = 11,
              .youngs_modulus = 30e6,
              .front_stiffness = 12.964286e6,
              .rear_stiffness = 4.0640395e6,
              .front_damping = 127.496,
              .rear_damping = 163.492,
              .workpiece_element_length = 2.6,
              .workpiece_diameter = 2,
              .stiffness_ratio = 3.19};
  constexpr std::array diameters{10.0, 7.9, 8.99, 6.68, 6.68, 7.4, 6.68};
  for (std::size_t i = 0; i < diameters.size(); ++i)
    lathe.sections[i] = {.diameter = diameters[i], .length = design_pitch};
  return lathe;
}

Station station_at(double distance_from_free_end) {
  const double pitches = distance_from_free_end / design_pitch;
  const int passed = std::max(0, static_cast<int>(std::ceil(pitches)) - 1);
  return {element_count - passed, pitches - passed};
}

Model corrected_design_model(const Design& design, const BeamTheory& theory) {
  constexpr double damper_of_table_3_7 = 352;
  const Lathe lathe = thesis_lathe();
  const Rules rules{.corrected = true, .theory = theory};
  const Station bearing = station_at(design[rear_bearing_position]);
  const Station damper = station_at(design[damper_position]);
  Model model = overhung_model(lathe, design[stiffness_ratio] * lathe.rear_stiffness, rules);
  add_rear_bearing(model, lathe, bearing.element, bearing.fraction, rules);
  model.supports.push_back({.role = Role::damper,
                            .element = damper.element,
                            .damping = damper_of_table_3_7,
                            .inner_share = damper.fraction});
  return model;
}

Model historical_design_model(const Station& rear_bearing, double ratio) {
  const Lathe lathe = thesis_lathe();
  Model model = overhung_model(lathe, ratio * lathe.rear_stiffness, {});
  add_rear_bearing(model, lathe, rear_bearing.element, 1 - rear_bearing.fraction, {});
  return model;
}

}  // namespace rotordeck::spindle
