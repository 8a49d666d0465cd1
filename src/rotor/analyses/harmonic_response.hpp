// The steady response to unbalances, bows and excitations, frequency by frequency.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/analysis.hpp"
#include "rotor/solvers/sections.hpp"

namespace rotordeck::rotor {

struct HarmonicRequest {
  std::vector<double> speeds{};
  std::vector<int> nodes{};
  std::vector<int> sections{};  // each is the span from this node to the next
  double loss_factor = 0;
};

// The loads that share one frequency.
struct SpectralLine {
  std::optional<double> order{};  // its frequency over the reference speed
  double fixed_frequency = 0;     // if it has no order

  double frequency_at(double speed) const { return order ? *order * speed : fixed_frequency; }
};

// By rising order, and then the fixed ones by rising frequency.
std::vector<SpectralLine> spectral_lines(const Rotor& rotor);

struct LineResponse {
  std::vector<Orbit> nodes{};
  std::vector<Orbit> loads{};  // on each support
  std::vector<Complex> mesh_forces{};
  std::vector<SectionLoads> sections{};
};

struct HarmonicResponse {
  std::vector<SpectralLine> lines{};
  std::vector<std::vector<LineResponse>> at_speeds{};  // of each line
};

// The sum of the lines' amplitudes, which bounds the peak. Each is real, and an orbit's x holds its major
// axis.
LineResponse total_of(std::span<const LineResponse> lines);

// `system` is `rotor` assembled with these divisions.
HarmonicResponse harmonic_response(const System& system, const Rotor& rotor, const Divisions& divisions,
                                   const HarmonicRequest& request, unsigned threads);

struct HarmonicAnalysis final : AnalysisOf<HarmonicRequest, HarmonicResponse> {
  HarmonicAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.speeds; }
};

}  // namespace rotordeck::rotor
