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

class Sweep {
 public:
  explicit Sweep(const Excitation& excitation)
      : excitation_(excitation),
        system_(excitation.system),
        stiffness_(system_),
        motion_(system_.freedoms.size()) {}

  // Fills in up to four responses whose speeds are set. Spare lanes repeat the last.
  void solve(std::span<Response> responses) {
    Lanes speeds;
    for (int lane = 0; lane < lane_count; ++lane) {
      speeds.set(lane, responses[std::min<std::size_t>(lane, responses.size() - 1)].speed);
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
    for (const Unbalance& unbalance : excitation_.unbalances) {
      const Complex amount = std::polar(unbalance.amount, unbalance.phase_deg * (std::numbers::pi / 180));
      const ComplexLanes force{speeds * speeds * amount.real(), speeds * speeds * amount.imag()};
      const int node = system_.mesh_nodes[unbalance.node];
      motion_[system_.freedoms.at(node, Direction::x)] += force;
      motion_[system_.freedoms.at(node, Direction::y)] += ComplexLanes{force.im, -force.re} * system_.sense;
    }
    stiffness_.factorise({{}, speeds}, speeds);
    stiffness_.solve(motion_);
  }

  // The square of the largest amplitude along the shaft; NaN if there is one.
  Lanes squared_sizes() const {
    Lanes sizes;
    for (int node = 0; node < system_.nodes(); ++node) {
      for (const Direction direction : {Direction::x, Direction::y}) {
        const Lanes size = norm(motion_[system_.freedoms.at(node, direction)]);
        for (int lane = 0; lane < lane_count; ++lane) {
          if (size[lane] > sizes[lane] || std::isnan(size[lane])) sizes.set(lane, size[lane]);
        }
      }
    }
    return sizes;
  }

  void read(std::span<Response> responses, const Lanes& sizes) const {
    const auto logs = stiffness_.log_determinant();
    for (int lane = 0; lane < std::ssize(responses); ++lane) {
      Response& response = responses[lane];
      response.nodes.resize(excitation_.nodes.size());
      response.loads.resize(system_.supports.size());
      response.pedestals.resize(system_.supports.size());
      if (response.speed == 0) continue;  // no force; and a free rotor's Z is singular there
      response.largest = std::sqrt(sizes[lane]);
      response.log_determinant = logs[lane];
      for (std::size_t i = 0; i < response.nodes.size(); ++i) {
        const int node = system_.mesh_nodes[excitation_.nodes[i]];
        response.nodes[i] = {motion_[system_.freedoms.at(node, Direction::x)][lane],
                             motion_[system_.freedoms.at(node, Direction::y)][lane]};
      }
      for (int i = 0; i < std::ssize(system_.supports); ++i) {
        const std::array<ComplexLanes, 2> load = stiffness_.load(i, motion_);
        response.loads[i] = {load[0][lane], load[1][lane]};
        const int pedestal = system_.supports[i].pedestal;
        if (pedestal >= 0) response.pedestals[i] = {motion_[pedestal][lane], motion_[pedestal + 1][lane]};
      }
    }
  }

  const Excitation& excitation_;
  const System& system_;
  DynamicStiffness<ComplexLanes> stiffness_;
  std::vector<ComplexLanes> motion_;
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
