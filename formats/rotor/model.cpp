#include "formats/rotor/model.hpp"

#include <algorithm>
#include <cmath>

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

double Element::outer_at(double fraction) const {
  return outer_right ? std::lerp(outer_diameter, *outer_right, fraction) : outer_diameter;
}

double Element::inner_at(double fraction) const {
  return inner_right ? std::lerp(inner_diameter, *inner_right, fraction) : inner_diameter;
}

int Rotor::node_count() const {
  // A shaft may be a single node. A model with neither shafts nor disks has none.
  int count = shafts.size() > 1 || !disks.empty() ? shafts.back().node + 1 : 0;
  for (const Element& element : elements) count = std::max(count, element.node + 2);
  for (const Coupling& coupling : couplings) count = std::max(count, coupling.node + 2);
  return count;
}

std::vector<double> Rotor::positions() const {
  std::vector<double> z(node_count());
  for (const Coupling& coupling : couplings) z[coupling.node + 1] = coupling.length;
  for (const Element& element : elements) z[element.node + 1] = element.length;
  add_up_positions(shafts, z);
  return z;
}

double Rotor::train_order(const HarmonicLoad& load) const {
  return load.order * std::abs(ratio_at(load.node)) * (load.mesh ? meshes[*load.mesh].driver_teeth : 1);
}

std::vector<double> Rotor::usual_orders() const {
  std::vector<double> orders;
  orders.reserve(shafts.size() + excitations.size());
  for (const Shaft& shaft : shafts) orders.push_back(std::abs(shaft.speed_ratio));
  for (const HarmonicLoad& load : excitations) {
    if (!load.frequency) orders.push_back(train_order(load));
  }
  return distinct_orders(std::move(orders));
}

std::vector<double> Range::divide(int points) const {
  std::vector<double> values(points, low);
  for (int i = 1; i < points; ++i) values[i] = i + 1 == points ? high : low + (high - low) * i / (points - 1);
  return values;
}

}  // namespace rotordeck::rotor
