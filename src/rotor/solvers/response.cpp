#include "rotor/solvers/response.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "numerics/parallel.hpp"
#include "rotor/solvers/dynamic_stiffness.hpp"

namespace rotordeck::rotor {
namespace {

constexpr std::size_t speeds_per_task = 16 * lane_count;
constexpr double slow_roll = 1e-6;  // of the lowest frequency

class Sweep {
 public:
  explicit Sweep(const Excitation& excitation)
      : excitation_(excitation),
        system_(excitation.system),
        stiffness_(system_),
        motion_(system_.freedoms.size()),
        loads_(system_.supports.size()) {
    for (const Unbalance& item : excitation.unbalances) {
      const int node = system_.mesh_nodes[item.node];
      if (same_order(std::abs(system_.ratio_at(node)), excitation.order))
        add_turning_load(system_, node, Direction::x, phasor(item.amount, item.phase_deg), unbalances_);
    }
  }

  // Fills in up to four responses whose speeds are set. Spare lanes repeat the last.
  void solve(std::span<Response> responses) {
    Lanes speeds;
    for (int lane = 0; lane < lane_count; ++lane) {
      speeds.set(lane, responses[std::min<std::size_t>(lane, responses.size() - 1)].speed);
      // A bow shows at rest too, where a train that is free to turn is singular.
      if (speeds[lane] == 0 && !excitation_.bow.empty())
        speeds.set(lane, slow_roll * system_.frequency_scale(0));
    }
    for (int attempt = 0;; ++attempt) {
      excite(speeds);
      const Lanes sizes = squared_sizes();
      int singular = -1;
      for (int lane = 0; lane < lane_count; ++lane) {
        if (speeds[lane] == 0 || std::isfinite(sizes[lane])) continue;
        singular = lane;
        speeds.set(lane, speeds[lane] * (1 + 1e-10));  // off an undamped resonance that was hit exactly
      }
      if (singular < 0) return read(responses, sizes);
      if (attempt == 2) {
        throw NumericalError(
            fmt::format("the equations of motion are singular at {:g} rad/s", speeds[singular]));
      }
    }
  }

 private:
  void excite(const Lanes& speeds) {
    std::fill(motion_.begin(), motion_.end(), ComplexLanes{});
    const Lanes frequencies = speeds * excitation_.order;
    for (const auto& [freedom, amount] : unbalances_)
      motion_[freedom] += all_lanes(amount) * (frequencies * frequencies);
    for (const auto& [freedom, force] : excitation_.bow) motion_[freedom] += all_lanes(force);
    stiffness_.factorise({{}, frequencies}, speeds);
    stiffness_.solve(motion_);
  }

  // The square of the largest amplitude along the shaft; NaN if there is one.
  Lanes squared_sizes() const {
    Lanes sizes;
    for (int node = 0; system_.freedoms.has(Direction::x) && node < system_.nodes(); ++node) {
      for (const Direction direction : {Direction::x, Direction::y}) {
        const Lanes size = norm(motion_[system_.freedoms.at(node, direction)]);
        for (int lane = 0; lane < lane_count; ++lane) {
          if (size[lane] > sizes[lane] || std::isnan(size[lane])) sizes.set(lane, size[lane]);
        }
      }
    }
    return sizes;
  }

  void read(std::span<Response> responses, const Lanes& sizes) {
    const auto logs = stiffness_.log_determinant();
    for (int i = 0; i < std::ssize(loads_); ++i) loads_[i] = load_in_lanes(stiffness_, i, motion_);
    for (int lane = 0; lane < std::ssize(responses); ++lane) {
      Response& response = responses[lane];
      response.nodes.resize(excitation_.nodes.size());
      response.loads.resize(system_.supports.size());
      response.pedestals.resize(system_.supports.size());
      // Without a force there is no motion, even where Z is singular.
      if (excitation_.bow.empty() && (response.speed == 0 || unbalances_.empty())) continue;
      response.largest = std::sqrt(sizes[lane]);
      response.log_determinant = logs[lane];
      for (std::size_t i = 0; i < response.nodes.size(); ++i) {
        response.nodes[i] = orbit_in_lane(system_, system_.mesh_nodes[excitation_.nodes[i]], motion_, lane);
      }
      for (int i = 0; i < std::ssize(system_.supports); ++i) {
        response.loads[i] = loads_[i][lane];
        const int pedestal = system_.supports[i].pedestal;
        if (pedestal >= 0) response.pedestals[i] = {motion_[pedestal][lane], motion_[pedestal + 1][lane]};
      }
    }
  }

  const Excitation& excitation_;
  const System& system_;
  DynamicStiffness<ComplexLanes> stiffness_;
  std::vector<ComplexLanes> motion_;
  std::vector<std::array<Orbit, lane_count>> loads_;  // on each support
  std::vector<Load> unbalances_;                      // per square of the frequency
};

}  // namespace

std::vector<Response> unbalance_response(const Excitation& excitation, std::span<const double> speeds,
                                         unsigned threads) {
  std::vector<Response> responses(speeds.size());
  for (std::size_t i = 0; i < speeds.size(); ++i) responses[i].speed = speeds[i];
  const std::size_t tasks =
      std::min<std::size_t>(threads, (speeds.size() + speeds_per_task - 1) / speeds_per_task);
  numerics::parallel_for(tasks, threads, [&](std::size_t task) {
    Sweep sweep(excitation);
    for (std::size_t first = task * lane_count; first < speeds.size(); first += tasks * lane_count) {
      sweep.solve(
          std::span(responses).subspan(first, std::min<std::size_t>(lane_count, speeds.size() - first)));
    }
  });
  return responses;
}

std::function<Response(double)> response_function(const Excitation& excitation) {
  return [sweep = Sweep(excitation)](double speed) mutable {
    Response response{speed};
    sweep.solve({&response, 1});
    return response;
  };
}

}  // namespace rotordeck::rotor
