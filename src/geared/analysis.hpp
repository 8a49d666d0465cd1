// The runs of the three programs, from a deck to plain results.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/geared/train.hpp"
#include "geared/mesh_stiffness.hpp"
#include "geared/options.hpp"
#include "geared/run_up.hpp"
#include "geared/widening.hpp"

namespace rotordeck::geared {

// What GRS finds.
struct Vibration {
  Model model;
  Spectrum spectrum;
  Cut observed{};
  std::size_t observed_station = 0;
  std::optional<RunUp> run_up{};

  // In corrected mode only:
  bool corrected = false;
  bool refined_increments = false;  // the model's series are the limit of many increments
  bool unsettled = false;           // --harmonics auto ran out of room
  std::optional<Truncation> truncation{};
  std::vector<Stability> stability{};
  std::string untested{};  // why the Floquet test was left out, wholly or for the run-up

  const FrequencyList& frequencies() const { return spectrum.frequencies; }
  const States& states() const { return spectrum.response.states; }
};

// The train as GRD holds it, and echoes it.
Train as_stored(Train typed, const Defects& defects);
// The train as GRD writes it to its units.
Train as_written(Train stored, const Defects& defects);
// The train with the series that GMS passes on.
Train with_series(Train train, const std::vector<MeshStiffness>& meshes, const Defects& defects);

// Whether the gears are known, so that the series can be worked out again from more increments.
enum class SeriesSource { given, from_gears };

// Throws FieldError, UsageError or NoResult.
Vibration analyse(Train train, SeriesSource series, const Options& options);

// The faults of a train and of the options that show without solving. Throws as analyse() does.
void check_analysis(Train train, const Options& options);

}  // namespace rotordeck::geared
