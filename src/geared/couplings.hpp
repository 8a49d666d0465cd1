// How the changing stiffness of the meshes ties the frequencies together, and the loads of gear errors.
#pragma once

#include <cstddef>
#include <vector>

#include "formats/geared/train.hpp"
#include "geared/frequencies.hpp"
#include "geared/state.hpp"

namespace rotordeck::geared {

// The cosine or the sine part of a frequency. The mean is the cosine of entry 0.
struct Component {
  std::size_t frequency = 0;
  bool sine = false;
};

// The mesh's loads at `to` gain -factor K q, where K is a term of its series and q its motion at `from`.
struct Coupling {
  Component to;
  Component from;
  std::size_t term = 0;
  double factor = 0;
  bool next_variable = false;  // a historical overrun: q is wy, wz and mx in place of wx, wy and theta_z
};

struct MeshLoad {
  std::size_t frequency = 0;
  std::array<Phasor, 6> phasors{};
  bool viscous = false;  // in proportion to the speed
};

struct MeshTerms {
  std::vector<Coupling> couplings;
  std::vector<MeshLoad> loads;
};

// Every product of the series with the motion and with the errors that falls on the list.
MeshTerms expanded_mesh(const Train& train, std::size_t mesh, const FrequencyList& frequencies);

// The original's: one link for each frequency.
MeshTerms linked_mesh(const Train& train, std::size_t mesh, const FrequencyList& frequencies);

// The highest harmonic of the stiffness that is not all zeros.
std::size_t harmonics_of_stiffness(const MeshSeries& series);

}  // namespace rotordeck::geared
