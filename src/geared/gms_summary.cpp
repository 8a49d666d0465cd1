#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/summary.hpp"

namespace rotordeck::geared {

using report::Cell;
using report::Table;

std::vector<Headline> gms_headlines(const std::vector<MeshStiffness>& meshes) {
  constexpr std::size_t most_meshes = 3;
  std::vector<Headline> headlines = {{"meshes", "meshes", meshes.size()}};
  for (std::size_t m = 0; m < std::min(meshes.size(), most_meshes); ++m) {
    const MeshSeries& series = meshes[m].series;
    const auto add = [&](std::string_view key, std::string_view label, double value, std::string unit) {
      headlines.push_back({fmt::format("mesh_{}_{}", m + 1, key), fmt::format("mesh {}: {}", m + 1, label),
                           value, std::move(unit)});
    };
    add("contact_ratio", "contact ratio", meshes[m].contact_ratio, "");
    add("mean_stiffness", "mean stiffness", line_stiffness(series[0]), "lb/in");
    add("first_harmonic", "first harmonic",
        std::hypot(line_stiffness(series[cosine_term(1)]), line_stiffness(series[sine_term(1)])), "lb/in");
    add("torsional_stiffness", "torsional stiffness", series[0][2].stiffness[2], "in lb/rad");
  }
  return headlines;
}

std::vector<Table> gms_tables(const std::vector<MeshStiffness>& meshes) {
  Table summary = {"meshes",
                   "Meshes",
                   {{"mesh"},
                    {"center_distance", "in"},
                    {"tooth_passing", "rad/s"},
                    {"contact_ratio"},
                    {"mean_stiffness", "lb/in"},
                    {"pitch_point_stiffness", "lb/in"},
                    {"residual_percent", "%"}}};
  Table increments = {"increments",
                      "Mesh stiffness along the line of action",
                      {{"mesh"}, {"increment"}, {"pair_count"}, {"stiffness", "lb/in"}, {"fit", "lb/in"}}};
  Table series = {
      "fourier_series", "Fourier series of the mesh loads (T table)", {{"mesh"}, {"axis"}, {"term"}}};
  constexpr std::array axes = {"x1", "y1", "z1", "x2", "y2", "z2"};
  for (const char* axis : axes) series.columns.push_back({fmt::format("stiffness_{}", axis)});
  series.columns.insert(series.columns.end(), {{"error"}, {"friction"}, {"unit_error_x"}, {"unit_error_y"}});

  for (std::size_t m = 0; m < meshes.size(); ++m) {
    const MeshStiffness& mesh = meshes[m];
    summary.rows.push_back({m + 1, mesh.center_distance, mesh.tooth_passing, mesh.contact_ratio,
                            line_stiffness(mesh.series[0]), mesh.pitch_point.pair.stiffness,
                            mesh.residual_percent[2].stiffness[2]});
    for (std::size_t i = 0; i < mesh.increments.size(); ++i) {
      increments.rows.push_back(
          {m + 1, i + 1, mesh.increments[i].pairs.size(), line_stiffness(mesh.increments[i].loads),
           line_stiffness(evaluate(mesh.series, 2 * std::numbers::pi * (i + 1) / increments_per_tooth))});
    }
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      for (std::size_t term = 0; term < mesh.series.size(); ++term) {
        const MeshRow& loads = mesh.series[term][axis];
        const std::string name =
            term == 0 ? "dc" : fmt::format("{}{}", term % 2 == 1 ? 'c' : 's', (term + 1) / 2);
        auto& row = series.rows.emplace_back(std::vector<Cell>{m + 1, axes[axis], name});
        row.insert(row.end(), loads.stiffness.begin(), loads.stiffness.end());
        if (term <= sine_term(load_harmonics)) row.insert(row.end(), {loads.error, loads.friction});
        if (term <= sine_term(unit_error_harmonics))
          row.insert(row.end(), loads.unit_error.begin(), loads.unit_error.end());
        row.resize(series.columns.size());
      }
    }
  }
  return {std::move(summary), std::move(increments), std::move(series)};
}

std::string compare_modes(const std::vector<MeshStiffness>& historical,
                          const std::vector<MeshStiffness>& corrected) {
  double worst = 0;
  std::size_t mesh = 0;
  for (std::size_t m = 0; m < corrected.size(); ++m) {
    const double miss = historical[m].series[0][2].stiffness[2] / corrected[m].series[0][2].stiffness[2] - 1;
    if (std::abs(miss) <= std::abs(worst)) continue;
    worst = miss;
    mesh = m;
  }
  if (worst == 0) return "No defect touches the mesh stiffness that GMS prints.";
  return fmt::format("The original's mean torsional stiffness of mesh {} is {:.2g} % too {}.", mesh + 1,
                     100 * std::abs(worst), worst < 0 ? "low" : "high");
}

}  // namespace rotordeck::geared
