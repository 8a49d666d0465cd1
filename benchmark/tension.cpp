// natfrq and whirl: the series, and the direct methods on shafts far beyond its reach.
#include <stdexcept>

#include "benchmark/bench.hpp"
#include "tension/exact.hpp"
#include "tension/natfrq.hpp"

namespace rotordeck::benchmark {
namespace {

// The thesis's 6 in pipe in sea water.
tension::Shaft pipe(double feet) {
  return {.weight = 24.829,
          .length = feet,
          .tension = 2000,
          .second_moment = 0.00195,
          .modulus = 4.32e9,
          .mass = 1.25};
}

Workload frequencies(double feet, int modes, Mode mode) {
  const tension::NatfrqDeck deck{pipe(feet), {{200, 50}}, true, modes};
  return [=] {
    return [=] {
      if (std::ssize(find_frequencies(deck, mode).runs.front().modes) != modes) {
        throw std::logic_error("natfrq missed a mode");
      }
    };
  };
}

Workload whirl(double feet) {
  const tension::Shaft shaft = pipe(feet);
  const tension::Beam beam{shaft.g(), shaft.h(), false, 0.379, {{0.25, 0.5, 0, 1}, {0.5, 0.75, 1, 0}}};
  const double q = 7.95 / shaft.frequency_unit();
  return [=] { return [=] { keep(tension::DirectResponse(beam)(q * q, 0.02)); }; };
}

void run(Bench& bench) {
  bench.measure("natfrq, 800 ft, 8 modes, historical", frequencies(800, 8, Mode::historical));
  bench.measure("natfrq, 800 ft, 8 modes, corrected", frequencies(800, 8, Mode::corrected));
  const Cost short_string =
      bench.measure("natfrq, 500 ft, 30 modes, corrected", frequencies(500, 30, Mode::corrected));
  const Cost long_string =
      bench.measure("natfrq, 5,000 ft, 30 modes, corrected", frequencies(5000, 30, Mode::corrected));
  bench.at_most("time at 5,000 ft over that at 500 ft", long_string.seconds / short_string.seconds, 3);

  const Cost short_whirl = bench.measure("whirl, 400 ft, one direct response", whirl(400));
  const Cost long_whirl = bench.measure("whirl, 4,000 ft, one direct response", whirl(4000));
  bench.at_most("time at 4,000 ft over that at 400 ft", long_whirl.seconds / short_whirl.seconds, 15);
}

const Suite suite("tension", run);

}  // namespace
}  // namespace rotordeck::benchmark
