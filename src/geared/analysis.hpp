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
  // With none of the next three, corrected mode converges the response.
  std::optional<int> harmonics{};            // multiples of tooth passing on the list
  bool original_list = false;                // no frequency but the original's
  std::optional<int> stiffness_harmonics{};  // of the exact stiffness
  bool settled_run_up = false;               // the run-up takes a list that settles at the deck's speed
  double damping_ratio = 0;                  // of each mesh
  double dashpot = 0;                        // lb s/in
  bool always_floquet = false;
  std::vector<double> run_up{};  // rising speeds of line 1, rpm
  std::size_t line = 0;          // where the spectrum, the orbit and the run-up are taken
  std::optional<std::size_t> station{};
};

// Whether the gears are known, so that their exact stiffness can be worked out.
enum class SeriesSource { given, from_gears };

// The same run with a mesh damping that real teeth have.
struct DampedRun {
  static constexpr double ratio = 0.05;  // of critical damping
  std::vector<LargestFigure> figures{};
  std::vector<ForceRange> force_ranges{};
  std::optional<double> multiplier{};  // the largest; only for a train that is unstable without the damping
};

// The largest amplitude at the observed cut, at one speed of a run-up and converged.
struct RunUpCheck {
  double rpm = 0;
  bool lateral = false;
  double found = 0;
  double converged = 0;

  double error() const { return converged == 0 ? 0 : std::abs(found / converged - 1); }
};

// What GRS finds.
struct Vibration {
  Model model;
  Spectrum spectrum;
  Cut observed{};
  std::size_t observed_station = 0;
  std::optional<RunUp> run_up{};
  std::vector<ForceRange> force_ranges{};  // by mesh
  SeriesSource source = SeriesSource::given;

  // In corrected mode only:
  bool corrected = false;
  bool refined_increments = false;  // the model's series are those of the exact stiffness
  bool fixed_list = false;          // the options cut the list or the stiffness short
  std::string unconverged{};        // why the response did not settle
  std::optional<Truncation> truncation{};
  std::size_t solved_frequencies = 0;  // the spectrum may hold only the largest of them
  double left_out = 0;                 // see ConvergedSpectrum
  std::vector<std::size_t> mended{};   // the meshes whose error loads did not balance
  std::optional<DampedRun> damped{};
  std::vector<double> detuned{};             // each of largest_figures() half a percent from its frequency
  std::optional<RunUpCheck> run_up_check{};  // the worst
  std::vector<Stability> stability{};
  std::string untested{};  // why the Floquet test was left out, wholly or for the run-up

  // The model is linear, and holds only while the teeth stay in contact.
  bool may_separate(std::size_t mesh) const { return force_ranges[mesh].least < 0; }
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

// The corrected response on the original's list, as `--harmonics original` gives it, without the estimate of
// its error or any other check. The meshes must have their series. Throws FieldError or NoResult.
Vibration original_list_response(Train train);

// Throws FieldError, UsageError or NoResult.
Vibration analyse(Train train, SeriesSource series, const Options& options);

// The faults of a train and of the options that show without solving. Throws as analyse() does.
void check_analysis(Train train, const Options& options);

}  // namespace rotordeck::geared
