#include "tension/reanalysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/errors.hpp"
#include "tension/exact.hpp"
#include "tension/modal_sum.hpp"

namespace rotordeck::tension {
namespace {

constexpr std::string_view stress_figure = "bending stress";

// Responses times pieces of the shaft: some seconds' work. Beyond it, only every nth speed is compared.
constexpr double most_reanalysis_work = 1e6;

std::array<Discrepancy, 3> discrepancies(Discrepancy place, const Response& given, const Response& right) {
  const auto of = [&](std::string_view figure, Response::Maximum Response::*maximum) {
    place.figure = figure;
    place.given = (given.*maximum).value;
    place.right = (right.*maximum).value;
    return place;
  };
  return {of(stress_figure, &Response::bending_stress), of("displacement", &Response::displacement),
          of("total stress", &Response::total_stress)};
}

void keep_worse(Discrepancy& worst, const Discrepancy& other) {
  if (other.size() > worst.size()) worst = other;
}

void keep_worst(Discrepancy& worst, const Discrepancy& place, const Response& given, const Response& right) {
  for (const Discrepancy& other : discrepancies(place, given, right)) keep_worse(worst, other);
}

void compare_stations(Reanalysis& found, const Discrepancy& place, const Response& exact) {
  Response whole = exact;
  whole.bending_stress.value = exact.peak_bending_stress;
  whole.displacement.value = exact.peak_displacement;
  keep_worst(found.stations, place, exact, whole);
}

void keep_if_understated(std::optional<Discrepancy>& kept, const Discrepancy& other) {
  const auto rank = [](const Discrepancy& d) { return std::pair(d.figure == stress_figure, d.right); };
  if (other.right > unsafe_ratio * other.given && (!kept || rank(other) > rank(*kept))) kept = other;
}

double norm_by_rule(const std::vector<double>& deflection, int intervals) {
  const std::size_t stride = (deflection.size() - 1) / intervals;
  double norm = 0;
  for (int i = 0; i <= intervals; ++i)
    norm += newton_cotes_weight(i, intervals) * std::pow(deflection[i * stride], 2);
  return norm;
}

// The error of the 51-point rule does not depend on a mode's scale, so it is measured on the exact shape.
std::vector<BasisMode> with_exact_norms(const SetResult& set) {
  std::vector<BasisMode> modes = set.modes;
  if (set.beam.pinned_bottom) return modes;
  const FreeVibration vibration(Beam{.g = set.beam.g, .h = set.beam.h});
  constexpr int coarse = station_count - 1;
  for (int i = 0; i < std::ssize(modes); ++i) {
    const int fine = coarse * (4 + i / 3);  // over 15 points to a half wave
    const std::vector<double> shape = vibration.shape(modes[i].q, fine + 1).deflection;
    modes[i].norm *= norm_by_rule(shape, fine) / norm_by_rule(shape, coarse);
  }
  return modes;
}

std::vector<const Response*> responses_of(const SpeedResult& speed) {
  std::vector<const Response*> all;
  all.reserve(speed.dampings.size() + 1);
  for (const Response& response : speed.dampings) all.push_back(&response);
  if (speed.self_consistent) all.push_back(&*speed.self_consistent);
  return all;
}

void reanalyse_set(const SetResult& set, std::size_t index, std::size_t stride, Reanalysis& found) {
  Beam bare = set.beam;
  for (Stretch& stretch : bare.stretches) stretch.extra_mass = 0;
  const bool has_discs =
      std::ranges::any_of(set.beam.stretches, [](const Stretch& s) { return s.extra_mass != 0; });
  const std::vector<BasisMode> modes = with_exact_norms(set);
  for (int i = 0; i < std::ssize(modes); ++i) {
    const double error = std::abs(set.modes[i].norm / modes[i].norm - 1);
    if (error <= found.norm_error) continue;
    found.norm_error = error;
    found.norm_error_mode = i + 1;
  }
  const Method sum = [&](double k, double ratio) { return modal_sum(set.beam, modes, k, ratio); };
  const Method without_discs = DirectResponse(bare);
  const Method with_discs = DirectResponse(set.beam);
  NearestRoot nearest(FreeVibration(bare, bare.fluid_mass));

  for (std::size_t i = 0; i < set.speeds.size(); i += stride) {
    const double omega = set.speeds[i].omega;
    for (const Response* printed : responses_of(set.speeds[i])) {
      const Discrepancy place{.set = index, .omega = omega, .alpha = printed->alpha};
      const Response summed = respond(set, sum, omega, place.alpha);
      const Response massless = respond(set, without_discs, omega, place.alpha);
      const Response exact = has_discs ? respond(set, with_discs, omega, place.alpha) : massless;
      keep_worst(found.quadrature, place, *printed, summed);
      keep_worst(found.truncation, place, summed, massless);
      keep_worst(found.discs, place, massless, exact);
      compare_stations(found, place, exact);
      const auto [stress, displacement, total] = discrepancies(place, *printed, exact);
      keep_if_understated(found.understated, stress);
      keep_if_understated(found.understated, displacement);
    }
    if (found.left_out) continue;
    if (const NumberedRoot root = nearest(omega / set.omega(1)); root.number > std::ssize(modes))
      found.left_out = {.set = index, .omega = omega, .nearest = {root.number, set.omega(root.q)}};
  }
}

}  // namespace

double Discrepancy::size() const {
  return given == right ? 0 : std::abs(given - right) / std::max(std::abs(given), std::abs(right));
}

Reanalysis reanalyse(const WhirlResults& results) {
  constexpr std::size_t pieces_of_a_bare_shaft = 50;
  double work = 0;
  for (const SetResult& set : results.sets) {
    work += static_cast<double>(set.speeds.size() * set.data.dampings *
                                (pieces_of_a_bare_shaft + 2 * set.beam.stretches.size()));
  }
  const auto stride = static_cast<std::size_t>(1 + work / most_reanalysis_work);

  Reanalysis found;
  for (std::size_t s = 0; s < results.sets.size(); ++s) {
    const SetResult& set = results.sets[s];
    if (results.options.mode == Mode::corrected) {
      for (const SpeedResult& speed : set.speeds) {
        for (const Response* exact : responses_of(speed))
          compare_stations(found, {.set = s, .omega = speed.omega, .alpha = exact->alpha}, *exact);
      }
      continue;
    }
    try {
      const bool buckles = FreeVibration(set.beam).buckles();
      if (!buckles && !set.speeds.empty()) reanalyse_set(set, s, stride, found);
      found.complete = found.complete && !buckles && stride == 1;
    } catch (const NumericalError&) {
      found.complete = false;
    }
  }
  return found;
}

}  // namespace rotordeck::tension
