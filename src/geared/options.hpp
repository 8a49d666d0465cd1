// What the command line may ask of GRS beyond the deck.
#pragma once

#include <optional>
#include <vector>

#include "program/request.hpp"

namespace rotordeck::geared {

struct Options {
  bool corrected = false;
  std::optional<int> harmonics{};
  bool auto_harmonics = false;
  std::optional<int> stiffness_harmonics{};  // of the refined series
  double damping_ratio = 0;                  // of each mesh
  double dashpot = 0;                        // lb s/in
  bool always_floquet = false;
  std::vector<double> run_up{};  // rising speeds of line 1, rpm
  std::size_t line = 0;          // where the spectrum, the orbit and the run-up are taken
  std::optional<std::size_t> station{};

  bool widened() const { return harmonics || auto_harmonics; }
};

std::vector<OptionSpec> grs_options();
std::vector<OptionSpec> grd_options();

// Throws UsageError.
Options options_of(const Request& request);

}  // namespace rotordeck::geared
