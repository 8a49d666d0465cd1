#include "rotor/report/analysis_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rotor/analyses/margins.hpp"

namespace rotordeck::rotor {

std::string Report::label(std::string_view name, Quantity quantity) const {
  return fmt::format("{}, {}", name, unit(quantity).name);
}

Headline Report::headline(const char* key, const char* words, std::optional<double> value,
                          Quantity quantity) const {
  if (value) *value /= unit(quantity).size;
  return {.key = key, .label = words, .value = value, .unit = std::string(unit(quantity).name)};
}

std::vector<double> Report::drawn_positions() const {
  std::vector<double> z = rotor_.positions();
  for (double& position : z) position /= unit(Quantity::length).size;
  return z;
}

std::vector<double> Report::drawn_mesh_positions() const {
  std::vector<double> z = run_.system.positions();
  for (double& position : z) position /= unit(Quantity::length).size;
  return z;
}

report::ShaftSketch Report::sketch(std::string name, std::string title, bool full) const {
  using report::ShaftSketch;
  const std::vector<double> z = drawn_positions();
  const double size = unit(Quantity::length).size;
  ShaftSketch made{std::move(name), std::move(title), label("position", Quantity::length)};
  for (const Element& element : rotor_.elements) {
    made.segments.push_back(
        {z[element.node], z[element.node + 1], element.outer_at(0.5) / size, element.inner_at(0.5) / size});
  }
  for (const Disk& disk : rotor_.disks) {
    const double diameter = full && disk.mass > 0 ? std::sqrt(8 * disk.polar_inertia / disk.mass) / size : 0;
    made.fittings.push_back({ShaftSketch::Kind::disc, z[disk.node], full ? disk.name : "", diameter});
  }
  for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
    const Bearing& bearing = rotor_.bearings[i];
    made.fittings.push_back({bearing.seal ? ShaftSketch::Kind::damper : ShaftSketch::Kind::bearing,
                             z[bearing.node], full ? support_name(rotor_, i) : ""});
  }
  return made;
}

report::Plot Report::against_speed(std::string name, std::string title, std::string y_label) const {
  report::Plot plot{.name = std::move(name),
                    .title = std::move(title),
                    .x = {label("speed", Quantity::speed)},
                    .y = {std::move(y_label)}};
  if (const auto* margins = run_.find<MarginsAnalysis>()) {
    const auto [low, high] = margins->request.operating;
    plot.bands = {{.from = in_rpm(low), .to = in_rpm(high), .label = "operating range"}};
  }
  return plot;
}

std::string shaft_name(const Rotor& rotor, std::size_t index) {
  return rotor.shafts[index].name.empty() ? fmt::format("shafts[{}]", index) : rotor.shafts[index].name;
}

std::string mesh_name(const Rotor& rotor, std::size_t index) {
  return rotor.meshes[index].name.empty() ? fmt::format("meshes[{}]", index) : rotor.meshes[index].name;
}

std::string support_name(const Rotor& rotor, std::size_t index) {
  const auto& all = rotor.bearings;
  if (!all[index].name.empty()) return all[index].name;
  if (!all[index].seal) return fmt::format("bearings[{}]", index);
  const auto first_seal =
      std::partition_point(all.begin(), all.end(), [](const Bearing& item) { return !item.seal; });
  return fmt::format("seals[{}]", index - (first_seal - all.begin()));
}

}  // namespace rotordeck::rotor
