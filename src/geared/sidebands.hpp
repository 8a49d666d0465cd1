// A mesh joins only frequencies that lie whole multiples of its tooth passing apart, counting -omega as well
// as omega. Here are those groups, and the loads that the exact stiffness makes within one.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "geared/state.hpp"
#include "geared/stepping_stiffness.hpp"

namespace rotordeck::geared {

// The signed frequencies base + order * tooth passing.
struct Sidebands {
  struct Member {
    std::size_t index = 0;  // among the frequencies that were grouped
    std::int64_t order = 0;
    bool negative = false;  // it stands here as -omega, with the conjugate phasor
  };

  double base = 0;         // from 0 to half of tooth passing
  bool symmetric = false;  // at those two bases -omega is in the group too; `members` has only +omega
  std::vector<Member> members{};
};

std::vector<Sidebands> sidebands_of(std::span<const double> omegas, double tooth_passing);

// Multiplies the approach of the teeth by the variation of their stiffness.
class Modulator {
 public:
  // The stiffness must outlive the modulator.
  explicit Modulator(const SteppingStiffness& stiffness);
  Modulator(Modulator&&) noexcept;
  ~Modulator();

  // `approach` has a phasor for each member. The result has one for each of `wanted`, which are of this
  // group.
  std::vector<Phasor> forces(const Sidebands& group, std::span<const Phasor> approach,
                             std::span<const Sidebands::Member> wanted);

 private:
  class Convolution;
  std::unique_ptr<Convolution> convolution_;
};

}  // namespace rotordeck::geared
