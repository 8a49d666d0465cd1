#include "formats/rotor/model.hpp"

#include <algorithm>
#include <numeric>

namespace rotordeck::rotor {

Coefficients Bearing::at(double speed) const {
  if (speeds.empty() || speed <= speeds.front()) return table.front();
  if (speed >= speeds.back()) return table.back();
  const auto row = std::upper_bound(speeds.begin(), speeds.end(), speed) - speeds.begin();
  const double share = (speed - speeds[row - 1]) / (speeds[row] - speeds[row - 1]);
  Coefficients between = table[row - 1];
  for (int i = 0; i < 4; ++i) {
    between.stiffness[i] += share * (table[row].stiffness[i] - between.stiffness[i]);
    between.damping[i] += share * (table[row].damping[i] - between.damping[i]);
    between.mass[i] += share * (table[row].mass[i] - between.mass[i]);
  }
  return between;
}

Coefficients Pedestal::mount_at(double speed) const {
  Coefficients found = mount;
  for (const int direct : {0, 3}) found.stiffness[direct] += stiffness_per_speed * speed;
  return found;
}

int Rotor::node_count() const {
  int count = 0;
  for (const Element& element : elements) count = std::max(count, element.node + 2);
  return count;
}

std::vector<double> Rotor::positions() const {
  std::vector<double> z(node_count());
  for (const Element& element : elements) z[element.node + 1] = element.length;
  std::partial_sum(z.begin(), z.end(), z.begin());
  return z;
}

std::vector<double> Range::divide(int points) const {
  std::vector<double> values(points, low);
  for (int i = 1; i < points; ++i) values[i] = i + 1 == points ? high : low + (high - low) * i / (points - 1);
  return values;
}

}  // namespace rotordeck::rotor
