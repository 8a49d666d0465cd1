// The frequencies at which the response is sought.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/geared/train.hpp"

namespace rotordeck::geared {

struct Frequency {
  double omega = 0;  // rad/s
  std::string id;    // what first put it on the list, in at most four letters
};

// The original's list, which may then be extended at its end.
class FrequencyList {
 public:
  // The entries that belong to one side of a mesh. Without an error they stand at sigma, 0 and 2 sigma.
  struct OfSide {
    std::size_t lower_sideband = 0;
    std::size_t upper_sideband = 0;
    std::size_t error = 0;
    std::size_t below_error = 0;  // |sigma - epsilon|
    std::size_t above_error = 0;
  };
  struct OfMesh {
    std::size_t tooth_passing = 0;
    std::size_t twice_tooth_passing = 0;
    std::array<OfSide, 2> sides{};
  };

  explicit FrequencyList(const Train& train);

  std::size_t size() const { return entries_.size(); }
  std::size_t original_size() const { return original_size_; }
  const Frequency& operator[](std::size_t entry) const { return entries_[entry]; }
  std::size_t running_speed(std::size_t line) const { return running_speeds_[line]; }
  const OfMesh& of_mesh(std::size_t mesh) const { return meshes_[mesh]; }
  double tooth_passing(std::size_t mesh) const { return entries_[meshes_[mesh].tooth_passing].omega; }
  // True for sidebands and harmonics; false for the mean, the speeds, tooth passing and the errors.
  bool derived(std::size_t entry) const { return entry >= first_derived_; }

  // The entry nearest to |omega|, if that is within the resolution.
  std::optional<std::size_t> find(double omega) const;
  // Appends |omega| unless it is there already, and says whether it did.
  bool extend(double omega);

 private:
  std::size_t entry_for(double omega, std::string id);

  std::vector<Frequency> entries_;
  std::map<double, std::size_t> by_omega_;
  std::vector<std::size_t> running_speeds_;
  std::vector<OfMesh> meshes_;
  std::size_t first_derived_ = 0;
  std::size_t original_size_ = 0;
};

}  // namespace rotordeck::geared
