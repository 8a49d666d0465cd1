// Floquet's test of whether the varying stiffness of the meshes makes free vibration grow.
#pragma once

#include <cstddef>
#include <vector>

#include "geared/response.hpp"

namespace rotordeck::geared {

struct Stability {
  std::vector<std::size_t> meshes;  // that share this tooth-passing frequency
  double tooth_passing = 0;
  double multiplier = 0;  // the largest growth of a free vibration over one tooth

  static constexpr double margin = 1e-5;  // so that a neutral train, whose multiplier is 1, counts as stable
  bool stable() const { return multiplier < 1 + margin; }
};

// Meshes of different tooth-passing frequencies have no short period in common, so each frequency is tested
// in turn, with the other meshes at their mean stiffness.
class FloquetTest {
 public:
  // The model must outlive the test.
  FloquetTest(const Model& model, const FrequencyList& frequencies);

  // The order of the monodromy matrix: the motions that have inertia count twice, those only damped once.
  std::size_t order() const { return moving_.size() + massive_; }
  // In proportion to the time that at() takes.
  double work(double speed_ratio = 1) const;
  std::vector<Stability> at(double speed_ratio = 1) const;

 private:
  class Stretch;

  // A part of a tooth in which no stiffness jumps, and its number of blocks of steps.
  struct Division {
    double from = 0;
    double to = 1;
    double blocks = 1;
  };
  std::vector<Division> divisions(const Stability& group, double speed_ratio) const;

  // A motion of a node, with the places of the equations in which its derivatives stand.
  struct Motion {
    int unknown = 0;
    bool massive = false;
    std::vector<std::size_t> places{};
  };

  const Model& model_;
  std::vector<Motion> moving_;  // the massive ones first
  std::size_t massive_ = 0;
  std::vector<Stability> groups_;
};

}  // namespace rotordeck::geared
