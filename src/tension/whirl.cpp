#include "tension/whirl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "formats/errors.hpp"
#include "numerics/roots.hpp"
#include "tension/buckling.hpp"
#include "tension/exact.hpp"
#include "tension/modal_sum.hpp"

namespace rotordeck::tension {
namespace {

using std::numbers::pi;

// What the original had compiled in.
constexpr std::array thesis_dampings{0.0, 0.08, 0.16, 0.32, 1.6};
constexpr std::array<double, 6> thesis_bow_u{5, -7, 1, 1};
constexpr std::array<double, 6> thesis_bow_v{-31.25, 118.75, -137.5, 50};

std::vector<Stretch> eccentric_stretches(const WhirlDeck& deck) {
  std::vector<Stretch> all;
  if (deck.example_1 || (!deck.example_2 && deck.eccentricities.empty() && deck.discs.empty())) {
    all = {{0.25, 0.5, 0, 1}, {0.5, 0.75, 1, 0}};
  }
  if (deck.example_2)
    all.insert(all.end(), {{0, 0.25, -1, -1}, {0.5, 0.75, {0, 1}, {0, 1}}, {0.75, 1, 1, 1}});
  for (const auto& e : deck.eccentricities)
    all.push_back({.from = e.from, .to = e.to, .first = {e.u_from, e.v_from}, .last = {e.u_to, e.v_to}});
  for (const auto& disc : deck.discs) {
    const Complex eccentricity = disc.mass_ratio * Complex{disc.u, disc.v};
    all.push_back({std::max(disc.at - disc.half_width, 0.0), std::min(disc.at + disc.half_width, 1.0),
                   eccentricity, eccentricity, disc.mass_ratio - 1});
  }
  return all;
}

double damping(const WhirlDeck& deck, std::size_t index) {
  if (deck.dampings.empty()) return thesis_dampings.at(index);
  return index < deck.dampings.size() ? deck.dampings[index] : 0;  // a blank field
}

void find_historical_modes(SetResult& set) {
  for (int i = 0; i < set.data.modes; ++i) {
    set.modes.push_back(set.beam.pinned_bottom ? sine_mode(set.beam, i + 1)
                                               : series_mode(set.beam, set.data.mode_cards[i].last_term,
                                                             set.data.mode_cards[i].q));
    const BasisMode& mode = set.modes.back();
    if (!std::isfinite(mode.norm + std::abs(set.eccentricity_factor(mode)) +
                       std::abs(set.bow_factor(mode)))) {
      set.modes.pop_back();
      throw NumericalError(fmt::format("the series of mode {} overflows; use --mode corrected", i + 1));
    }
    set.resonances.push_back(set.omega(mode.q) / std::sqrt(1 + set.beam.fluid_mass));
  }
  set.first_resonance = set.resonances.front();
}

void find_exact_modes(SetResult& set, int count) {
  const FreeVibration vibration(set.beam);
  const auto roots = vibration.roots(count);
  const auto wet_roots = FreeVibration(set.beam, set.beam.fluid_mass).roots(std::max(count, 1));
  set.first_resonance = set.omega(wet_roots.front());
  for (int i = 0; i < count; ++i) {
    set.modes.push_back({roots[i], vibration.shape(roots[i], station_count)});
    set.resonances.push_back(set.omega(wet_roots[i]));
  }
}

template <class Measure>
Response::Maximum maximum(const Response& response, Measure measure) {
  std::array<double, station_count> values{};
  std::transform(response.stations.begin(), response.stations.end(), values.begin(), measure);
  if (!std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); }) ||
      !std::isfinite(response.equivalent_alpha)) {
    throw NumericalError("the response is unbounded: an undamped resonance, or data out of all proportion");
  }
  const double greatest = *std::max_element(values.begin(), values.end());
  constexpr double tie = 1e-10;  // rounding must not decide between the equal peaks of a symmetric shaft
  const auto first = std::find_if(values.begin(), values.end(),
                                  [&](double x) { return x >= greatest - tie * std::abs(greatest); });
  return {greatest, station_place(static_cast<int>(first - values.begin()))};
}

// Solves equivalent_alpha(alpha) = alpha. The left side is the larger at light damping and the smaller at
// heavy, so steps in log(alpha), from 1 % of the speed, bracket a root.
Response self_consistent_response(const SetResult& set, const Method& method, double speed,
                                  double drag_coefficient) {
  const auto at = [&](double log_alpha) {
    return respond(set, method, speed, std::exp(log_alpha), drag_coefficient);
  };
  const auto excess = [&](double log_alpha) { return std::log(at(log_alpha).equivalent_alpha) - log_alpha; };
  const double start = std::log(0.01 * speed);
  if (at(start).equivalent_alpha == 0) return respond(set, method, speed, 0, drag_coefficient);

  constexpr double log_step = 1.5;
  numerics::Sample near{start, excess(start)};
  for (int step = 0; step < 200; ++step) {
    const double next = near.x + (near.value > 0 ? log_step : -log_step);
    const numerics::Sample far{next, excess(next)};
    if ((far.value > 0) != (near.value > 0)) return at(numerics::find_root(excess, near, far, 1e-12));
    near = far;
  }
  throw NumericalError(fmt::format("no damping agrees with the drag at {:.6g} rad/s", speed));
}

std::optional<std::size_t> best_damping(const std::vector<Response>& responses) {
  std::optional<std::size_t> best;
  const auto mismatch = [&](std::size_t i) {
    return std::abs(std::log(responses[i].equivalent_alpha / responses[i].alpha));
  };
  for (std::size_t i = 0; i < responses.size(); ++i) {
    if (responses[i].alpha <= 0 || responses[i].equivalent_alpha <= 0) continue;
    if (!best || mismatch(i) < mismatch(*best)) best = i;
  }
  return best;
}

DampingEstimate estimate_damping(const SetResult& set, double speed) {
  const double ratio = set.omega(set.modes.front().q) / speed;
  const double mu = set.beam.fluid_mass;
  const double b = std::pow(ratio * ratio - 1 - mu, 2);
  const double c =
      std::pow(16 * mu * thesis_drag_coefficient * set.unit / (3 * pi * pi * set.data.outer_diameter), 2);
  if (!std::isfinite(b + c)) throw NumericalError("the speed is out of all proportion to the shaft");
  return {ratio, b, c, c == 0 ? 0 : std::sqrt(2 * c / (b + std::hypot(b, 2 * std::sqrt(c))))};
}

Resonance nearest_listed(const std::vector<double>& resonances, double speed) {
  const auto nearest = std::min_element(resonances.begin(), resonances.end(), [&](double a, double b) {
    return std::abs(a - speed) < std::abs(b - speed);
  });
  return {static_cast<int>(nearest - resonances.begin()) + 1, *nearest};
}

void solve_set(const WhirlDeck& deck, const WhirlOptions& options, SetResult& set) {
  Method method;
  if (options.mode == Mode::corrected) {
    find_exact_modes(set, options.modes.value_or(set.data.modes));
    method = DirectResponse(set.beam);
  } else {
    find_historical_modes(set);
    method = [&set](double k, double ratio) { return modal_sum(set.beam, set.modes, k, ratio); };
  }
  NearestRoot nearest(FreeVibration(set.beam, set.beam.fluid_mass));
  for (int i = 0; i < set.data.speeds; ++i) {
    SpeedResult speed{set.data.speed_at(i)};
    for (int j = 0; j < set.data.dampings; ++j) {
      speed.dampings.push_back(respond(set, method, speed.omega, damping(deck, j)));
    }
    speed.best = best_damping(speed.dampings);
    if (options.drag_coefficient) {
      speed.self_consistent = self_consistent_response(set, method, speed.omega, *options.drag_coefficient);
    }
    const bool among_listed = !set.resonances.empty() && speed.omega <= set.resonances.back();
    if (options.mode == Mode::historical || among_listed) {
      speed.nearest = nearest_listed(set.resonances, speed.omega);
    } else {
      const NumberedRoot root = nearest(speed.omega / set.omega(1));
      speed.nearest = {root.number, set.omega(root.q)};
    }
    if (!set.modes.empty()) speed.estimate = estimate_damping(set, speed.omega);
    set.speeds.push_back(std::move(speed));
  }
}

}  // namespace

Response respond(const SetResult& set, const Method& method, double speed, double alpha,
                 double drag_coefficient) {
  const Whirl whirl = method(set.speed_parameter(speed), alpha / speed);
  const Shaft& shaft = set.data.shaft;
  const double outer = set.data.outer_diameter;
  const double inner = set.data.inner_diameter;
  const double area = pi * (outer - inner) * (outer + inner) / 4;
  const double section_modulus = area * (outer * outer + inner * inner) / (8 * outer);

  Response response{alpha, 2 / pi * set.beam.fluid_mass * drag_coefficient * set.unit / outer * speed *
                               whirl.drag_amplitude};
  for (int i = 0; i < station_count; ++i) {
    auto& station = response.stations[i];
    station.displacement = set.unit * whirl.deflection[i];
    station.moment = set.moment_unit() * whirl.bending[i];
    station.bending_stress = std::abs(station.moment) / section_modulus;
    station.total_stress =
        station.bending_stress + (shaft.tension + shaft.weight * shaft.length * station_place(i)) / area;
  }
  response.displacement =
      maximum(response, [](const auto& station) { return std::abs(station.displacement); });
  response.bending_stress = maximum(response, [](const auto& station) { return station.bending_stress; });
  response.total_stress = maximum(response, [](const auto& station) { return station.total_stress; });
  response.peak_displacement = std::max(response.displacement.value, set.unit * whirl.peak_deflection);
  response.peak_bending_stress =
      std::max(response.bending_stress.value, set.moment_unit() * whirl.peak_bending / section_modulus);
  return response;
}

Beam make_beam(const WhirlDeck& deck, const DataSet& set) {
  Beam beam{.g = set.shaft.g(),
            .h = set.shaft.h(),
            .pinned_bottom = deck.pinned,
            .fluid_mass = set.fluid_mass / set.shaft.mass,
            .stretches = eccentric_stretches(deck)};
  if (set.loads == DataSet::bow_only) {
    for (auto& stretch : beam.stretches) stretch.first = stretch.last = 0;
  }
  if (set.loads != DataSet::eccentricity_only) {
    const bool own = deck.bow_u.given || deck.bow_v.given;
    const auto& u = own ? deck.bow_u.coefficients : thesis_bow_u;
    const auto& v = own ? deck.bow_v.coefficients : thesis_bow_v;
    for (int n = 0; n < std::ssize(u); ++n) beam.bow_curvature[n] = (n + 2.0) * (n + 1) * Complex{u[n], v[n]};
  }
  return beam;
}

WhirlResults find_whirl(const WhirlDeck& deck, const WhirlOptions& options) {
  WhirlResults results{options};
  for (const DataSet& data : deck.sets) {
    SetResult set{data, make_beam(deck, data), deck.unit_of(data)};
    std::string cause = buckling(set.beam, data.shaft, options.mode);
    try {
      if (cause.empty()) solve_set(deck, options, set);
    } catch (const NumericalError& error) {
      cause = error.what();
    }
    if (!cause.empty()) results.failure = fmt::format("data set {}: {}", results.sets.size() + 1, cause);
    if (cause.empty() || !set.modes.empty() || !set.speeds.empty()) results.sets.push_back(std::move(set));
    if (!cause.empty()) break;
  }
  return results;
}

}  // namespace rotordeck::tension
