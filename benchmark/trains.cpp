// rotor on drive trains, against dense solutions built with the same flags and against finer meshes.
#include <algorithm>

#include "bench.hpp"
#include "rotor/analyses/campbell.hpp"
#include "rotor/analyses/critical_speeds.hpp"
#include "rotor/analyses/harmonic_response.hpp"
#include "tests/support/dense_train.hpp"
#include "tests/support/sample_drive_trains.hpp"

namespace rotordeck::benchmark {
namespace {

constexpr rotor::Range train_speeds{.low = 10, .high = 190};
constexpr int diagram_speeds = 50;
constexpr int response_speeds = 500;
constexpr int response_orders = 4;

// Each is from the model to the results, on one thread.
Workload geared_campbell(int elements) {
  return [=] {
    return [train = rotor::samples::geared_compressor(elements)] {
      keep(campbell_diagram(assemble(train), {.range = train_speeds, .points = diagram_speeds, .modes = 12},
                            1));
    };
  };
}

Workload torsional_response(int elements) {
  return [=] {
    return [elements, line = rotor::samples::propulsion_line(elements)] {
      const rotor::HarmonicRequest request{.speeds = train_speeds.divide(response_speeds),
                                           .nodes = {0, elements},
                                           .sections = {0, elements / 2, elements - 1},
                                           .loss_factor = 0.01};
      keep(harmonic_response(assemble(line), line, {}, request, 1));
    };
  };
}

void run_trains(Bench& bench) {
  const Cost dense_campbell = bench.measure(
      "geared Campbell, 64 elements: dense state space, one speed x 50",
      [] {
        return [train = rotor::samples::geared_compressor(64)] { keep(dense_train_eigenvalues(train, 100)); };
      },
      diagram_speeds);
  const Cost small_campbell =
      bench.measure("geared Campbell, 64 elements, 50 speeds, 12 modes", geared_campbell(64));
  const Cost large_campbell = bench.measure("geared Campbell, 640 elements", geared_campbell(640));
  const Cost huge_campbell = bench.measure("geared Campbell, 2,000 elements", geared_campbell(2000));
  bench.measure("geared critical speeds, 64 elements, 2 orders", [] {
    return [train = rotor::samples::geared_compressor(64)] {
      keep(critical_speeds(assemble(train), {.range = train_speeds, .orders = train.usual_orders()}, 1));
    };
  });

  const Cost dense_response = bench.measure(
      "torsional response, 200 elements: dense complex LU, one line x 2,000",
      [] {
        return
            [line = rotor::samples::propulsion_line(200)] { keep(dense_train_response(line, 100, 1, 0.01)); };
      },
      response_speeds * response_orders);
  const Cost small_response =
      bench.measure("torsional response, 200 elements, 500 speeds, 4 orders", torsional_response(200));
  const Cost large_response = bench.measure("torsional response, 2,000 elements", torsional_response(2000));

  bench.at_least("geared Campbell: times as fast as dense", dense_campbell.seconds / small_campbell.seconds,
                 300);
  bench.at_least("torsional response: times as fast as dense",
                 dense_response.seconds / small_response.seconds, 300);
  bench.at_most("geared Campbell: cost of 10 times the elements",
                large_campbell.seconds / small_campbell.seconds, 15);
  bench.at_most("torsional response: cost of 10 times the elements",
                large_response.seconds / small_response.seconds, 15);
  bench.at_most("a train of 2,000 elements: MB", std::max(huge_campbell.megabytes, large_response.megabytes),
                200);
}

const Suite trains_suite("trains", run_trains);

}  // namespace
}  // namespace rotordeck::benchmark
