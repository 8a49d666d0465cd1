// The runs of the three programs, from a deck to plain results.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/geared/train.hpp"
#include "geared/mesh_stiffness.hpp"
#include "geared/run_up.hpp"
#include "geared/truncation.hpp"

namespace rotordeck::geared {

// What the command line may ask of GRS beyond the deck.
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

  bool extends_list() const { return harmonics || auto_harmonics; }
};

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
  bool unconverged = false;         // --harmonics auto ran out of room
  std::optional<Truncation> truncation{};
  std::vector<Stability> stability{};
  std::string untested{};  // why the Floquet test was left out, wholly or for the run-up

  const FrequencyList& frequencies() const { return spectrum.frequencies; }
  const States& states() const { return spectrum.response.states; }
};

// A run of any of the three programs: each fills its own part.
struct Results {
  std::optional<Train> stored{};  // by GRD
  Train written{};                // what GMS read
  std::optional<std::vector<MeshStiffness>> meshes{};
  std::optional<Vibration> vibration{};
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
