// The varying stiffness of a mesh modulates its motion: a motion at one frequency makes loads at its
// sidebands. Here are those terms of the harmonic balance, and the loads of the gear errors.
#pragma once

#include <cstddef>
#include <vector>

#include "formats/geared/train.hpp"
#include "geared/defects.hpp"
#include "geared/frequencies.hpp"
#include "geared/state.hpp"

namespace rotordeck::geared {

// The cosine or the sine part of a frequency. The mean is the cosine of entry 0.
struct Component {
  std::size_t frequency = 0;
  bool sine = false;
};

// The mesh's loads at `to` gain -factor K q, where K is a term of its series and q its motion at `from`.
struct Modulation {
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
  std::vector<Modulation> modulations;
  std::vector<MeshLoad> loads;
};

// Every product of the series with the motion and with the errors that falls on the list.
MeshTerms full_mesh_terms(const Train& train, std::size_t mesh, const FrequencyList& frequencies);

// Those, or the original's: it links each frequency to just one other, and takes errors as x and y offsets.
MeshTerms mesh_terms(const Train& train, std::size_t mesh, const FrequencyList& frequencies,
                     const Defects& defects);

// The highest harmonic of the stiffness that is not all zeros.
std::size_t harmonics_of_stiffness(const MeshSeries& series);

}  // namespace rotordeck::geared
