#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

// The largest torsional or lateral vibration at the entries with one of these ids.
double largest_at(const Vibration& vibration, const Measure& measure,
                  std::initializer_list<std::string_view> ids) {
  double largest = 0;
  for (std::size_t f = 1; f < vibration.frequencies().original_size(); ++f) {
    if (std::find(ids.begin(), ids.end(), vibration.frequencies()[f].id) == ids.end()) continue;
    largest = std::max(largest, largest_of(vibration.model, vibration.states(), measure, f, f + 1).amplitude);
  }
  return largest;
}

double largest_vibration(const Vibration& vibration, const Measure& measure) {
  return largest_of(vibration.model, vibration.states(), measure, 1, vibration.states().size()).amplitude;
}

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

std::vector<Headline> grs_headlines(const Vibration& vibration) {
  std::vector<Headline> headlines;
  for (const Measure& measure : measures()) {
    headlines.push_back({fmt::format("largest_{}", measure.key), fmt::format("largest {}", measure.label),
                         largest_vibration(vibration, measure), std::string(measure.unit)});
  }
  const std::size_t meshes = vibration.model.train.meshes.size();
  if (meshes == 0) return headlines;
  double force = 0;
  for (std::size_t m = 0; m < meshes; ++m) {
    force = std::max(force, mesh_force(vibration.model, vibration.states(), m).largest_amplitude);
  }
  const Measure& torsion = measures()[0];
  headlines.insert(headlines.end(), {{"largest_mesh_force", "largest dynamic mesh force", force, "lb"},
                                     {"torsion_at_running_speed", "torsion at running speed",
                                      largest_at(vibration, torsion, {"RS"}), "rad"},
                                     {"torsion_at_tooth_passing", "torsion at tooth passing",
                                      largest_at(vibration, torsion, {"TPF"}), "rad"},
                                     {"torsion_at_sidebands", "torsion at its sidebands",
                                      largest_at(vibration, torsion, {"T-R", "T+R"}), "rad"},
                                     {"truncation_error", "estimated truncation error", std::nullopt, "%"}});
  if (vibration.truncation) headlines.back().value = 100 * vibration.truncation->overall;
  return headlines;
}

std::string compared(const Vibration& historical, const Vibration& corrected, const Measure& measure) {
  return fmt::format("The original gives a largest {} of {:.4g} {}; corrected, it is {:.4g} {}.",
                     measure.label, largest_vibration(historical, measure), measure.unit,
                     largest_vibration(corrected, measure), measure.unit);
}

std::vector<std::string> compare_modes(const Vibration& historical, const Vibration& corrected) {
  const Measure& torsion = measures()[0];
  const Measure& lateral = measures()[1];
  std::vector<std::string> sentences;
  const double at_speed = largest_at(historical, torsion, {"RS"});
  const double at_sidebands = largest_at(historical, torsion, {"T-R", "T+R"});
  const double real = largest_at(corrected, torsion, {"RS", "T-R", "T+R"});
  if (!historical.model.train.meshes.empty() && real == 0 && at_speed + at_sidebands > 0) {
    sentences.push_back(fmt::format(
        "The original's responses at running speed and at the sidebands (up to {:.3g} and {:.3g} rad) are "
        "spurious: nothing in this train excites those frequencies, and a misplaced coupling feeds them "
        "(sideband-column). So are the published sideband and running-speed responses of Tables 5.2 and 5.3.",
        at_speed, at_sidebands));
  }
  sentences.push_back(compared(historical, corrected, torsion));
  sentences.push_back(compared(historical, corrected, lateral));
  if (corrected.model.train.meshes.empty()) return sentences;
  const auto mesh_force_of = [](const Vibration& vibration) {
    return largest_figures(vibration.model, vibration.states()).back().amplitude;
  };
  sentences.push_back(
      fmt::format("The original gives a largest dynamic mesh force of {:.4g} lb; corrected, it is {:.4g} lb.",
                  mesh_force_of(historical), mesh_force_of(corrected)));
  if (corrected.truncation) {
    sentences.push_back(fmt::format("The corrected figures have an estimated truncation error of {}.",
                                    in_words(*corrected.truncation)));
  }
  return sentences;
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

}  // namespace

std::vector<Headline> headlines_of(const Results& results) {
  if (results.vibration) return grs_headlines(*results.vibration);
  return results.meshes ? gms_headlines(*results.meshes) : std::vector<Headline>{};
}

std::vector<std::string> verdict(const Results& historical, const Results& corrected) {
  std::vector<std::string> sentences;
  if (historical.vibration && corrected.vibration) {
    sentences = compare_modes(*historical.vibration, *corrected.vibration);
    if (std::string danger = danger_of(corrected); !danger.empty()) sentences.push_back(std::move(danger));
  }
  if (historical.meshes && corrected.meshes && !corrected.meshes->empty()) {
    sentences.push_back(compare_modes(*historical.meshes, *corrected.meshes));
  }
  return sentences;
}

}  // namespace rotordeck::geared
