#include "geared/frequencies.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::geared {

FrequencyList::FrequencyList(const Train& train) : meshes_(train.meshes.size()) {
  const auto unsigned_omega = [](double rpm) { return std::abs(radians_per_second(rpm)); };
  const auto by_side = [&](auto visit) {
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t m = 0; m < meshes_.size(); ++m) {
        visit(train.meshes[m].sides[side], meshes_[m], meshes_[m].sides[side], tooth_passing(m));
      }
    }
  };

  entry_for(0, "DC");
  for (const Line& line : train.lines) running_speeds_.push_back(entry_for(unsigned_omega(line.rpm), "RS"));
  for (std::size_t m = 0; m < meshes_.size(); ++m) {
    double sigma = 0;
    for (const auto& side : train.meshes[m].sides) {
      sigma += unsigned_omega(train.line_of(side).rpm) * train.gear_of(side).teeth / 2;
    }
    meshes_[m].tooth_passing = entry_for(sigma, "TPF");
  }
  by_side([&](const Mesh::Side& side, const OfMesh& mesh, OfSide& found, double) {
    found.error =
        side.error.given != 0 ? entry_for(unsigned_omega(side.error.rpm), "ER") : mesh.tooth_passing;
  });
  first_derived_ = size();
  by_side([&](const Mesh::Side& side, const OfMesh&, OfSide& found, double sigma) {
    const double speed = entries_[running_speed(side.line - 1)].omega;
    found.lower_sideband = entry_for(sigma - speed, "T-R");
    found.upper_sideband = entry_for(sigma + speed, "T+R");
  });
  for (std::size_t m = 0; m < meshes_.size(); ++m) {
    meshes_[m].twice_tooth_passing = entry_for(2 * tooth_passing(m), "2*TP");
  }
  by_side([&](const Mesh::Side& side, const OfMesh& mesh, OfSide& found, double sigma) {
    found.above_error = mesh.twice_tooth_passing;
    if (side.error.given == 0) return;
    found.below_error = entry_for(std::abs(sigma - unsigned_omega(side.error.rpm)), "T-E");
    found.above_error = entry_for(sigma + unsigned_omega(side.error.rpm), "T+E");
  });
  original_size_ = size();
}

// The original's rule: the last entry that is near enough, or else a new one.
std::size_t FrequencyList::entry_for(double omega, std::string id) {
  std::optional<std::size_t> last;
  for (auto near = by_omega_.lower_bound(omega - frequency_resolution);
       near != by_omega_.end() && near->first <= omega + frequency_resolution; ++near) {
    if (std::abs(near->first - omega) < frequency_resolution) last = std::max(last.value_or(0), near->second);
  }
  if (last) return *last;
  by_omega_.emplace(omega, size());
  entries_.push_back({omega, std::move(id)});
  return size() - 1;
}

std::optional<std::size_t> FrequencyList::find(double omega) const {
  omega = std::abs(omega);
  auto nearest = by_omega_.upper_bound(omega);
  const auto below = std::prev(nearest);
  if (nearest == by_omega_.end() || omega - below->first <= nearest->first - omega) nearest = below;
  if (std::abs(nearest->first - omega) < frequency_resolution) return nearest->second;
  return std::nullopt;
}

bool FrequencyList::extend(double omega) {
  if (find(omega)) return false;
  omega = std::abs(omega);
  std::string id = "SB";
  for (std::size_t m = meshes_.size(); m-- > 0;) {
    const double multiple = std::round(omega / tooth_passing(m));
    if (std::abs(omega - multiple * tooth_passing(m)) >= frequency_resolution) continue;
    id = (multiple < 10 ? std::to_string(static_cast<int>(multiple)) : "N") + "*TP";
  }
  entry_for(omega, std::move(id));
  return true;
}

}  // namespace rotordeck::geared
