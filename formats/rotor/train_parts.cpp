#include "formats/rotor/train_parts.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::rotor {

int shaft_of(std::span<const Shaft> shafts, int node) {
  return static_cast<int>(std::ranges::upper_bound(shafts, node, {}, &Shaft::node) - shafts.begin()) - 1;
}

void add_up_positions(std::span<const Shaft> shafts, std::span<double> z) {
  auto next = shafts.begin();
  for (int node = 0; node < std::ssize(z); ++node)
    z[node] = next != shafts.end() && next->node == node ? (next++)->z : z[node - 1] + z[node];
}

HarmonicLoad::Size HarmonicLoad::at(double speed) const {
  if (speeds.empty() || speed <= speeds.front()) return table.front();
  if (speed >= speeds.back()) return table.back();
  const auto row = std::ranges::upper_bound(speeds, speed) - speeds.begin();
  const double share = (speed - speeds[row - 1]) / (speeds[row] - speeds[row - 1]);
  return {.amplitude = std::lerp(table[row - 1].amplitude, table[row].amplitude, share),
          .phase_deg = std::lerp(table[row - 1].phase_deg, table[row].phase_deg, share)};
}

bool same_order(double a, double b) {
  return std::abs(a - b) <= 1e-9 * std::max(a, b);
}

std::vector<double> distinct_orders(std::vector<double> orders) {
  std::ranges::sort(orders);
  orders.erase(std::unique(orders.begin(), orders.end(), same_order), orders.end());
  return orders;
}

}  // namespace rotordeck::rotor
