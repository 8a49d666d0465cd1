// On random trains, a wrong historical figure has a notice, and a corrected one is as right as it says.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "geared/report/report.hpp"
#include "geared/stepping_response.hpp"
#include "tests/support/random_train.hpp"

namespace rotordeck::geared {
namespace {

Results run_grd(const Train& typed, const Options& options) {
  const Defects defects = Defects::of_mode(options.corrected);
  Results results;
  results.written = as_written(results.stored.emplace(as_stored(typed, defects)), defects);
  const auto& meshes = results.meshes.emplace(mesh_stiffnesses(results.written, defects));
  results.vibration =
      analyse(with_series(results.written, meshes, defects), SeriesSource::from_gears, options);
  return results;
}

Results run_gms(const Train& train, bool corrected) {
  return {.written = train, .meshes = mesh_stiffnesses(train, Defects::of_mode(corrected))};
}

// Line 1 alone, so that no notice of a mesh stands in for a missing one.
Train first_line_of(Train train) {
  train.lines.resize(1);
  train.meshes.clear();
  train.gears.clear();
  train.spans[0] = samples::span_of({{Part::bearing, 1},
                                     {Part::shaft, 1},
                                     {Part::disk, 1},
                                     {Part::shaft, 1},
                                     {Part::bearing, 1},
                                     {Part::shaft, 1},
                                     {Part::disk, 2}});
  train.lines[0].right_torque = 0;
  return train;
}

// Returns whether a headline differs by more than 1 %.
bool check_notices(const Results& historical, const Results& corrected) {
  const std::vector<Headline> wrong = headlines_of(historical);
  const std::vector<Headline> right = headlines_of(corrected);
  bool differs = false;
  for (std::size_t k = 0; k < wrong.size(); ++k) {
    if (!wrong[k].value) continue;
    const double value = right[k].value.value_or(0);
    differs = differs || std::abs(wrong[k].value.value_or(0) - value) > 0.01 * std::abs(value);
  }
  // GMS gives these two for every mesh, and here they touch no headline.
  std::vector<Notice> notices = notices_of(historical, false);
  std::erase_if(notices,
                [](const Notice& n) { return n.id == "contact-area-radii" || n.id == "error-force-signs"; });
  BOOST_TEST((!differs || !notices.empty()));
  return differs;
}

BOOST_AUTO_TEST_SUITE(random_trains)

BOOST_AUTO_TEST_CASE(a_historical_headline_that_is_off_has_a_notice) {
  std::array<int, 3> off{};
  for (unsigned seed = 1; seed <= 40; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      const Train train = samples::random_train(seed);
      const Train line = first_line_of(train);
      off[0] += check_notices(run_gms(train, false), run_gms(train, true));
      off[1] += check_notices(run_grd(line, {}), run_grd(line, {.corrected = true}));
      if (seed <= 5) off[2] += check_notices(run_grd(train, {}), run_grd(train, {.corrected = true}));
    }
  }
  for (const int count : off) BOOST_TEST(count > 0);
}

BOOST_AUTO_TEST_CASE(refining_the_default_moves_it_by_no_more_than_its_stated_error) {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      const Vibration found =
          analyse(samples::with_corrected_series(samples::random_train(seed)), SeriesSource::from_gears,
                  {.corrected = true, .damping_ratio = seed % 2 * 0.03});
      BOOST_TEST(found.unconverged.empty());
      const Truncation stated = found.truncation.value_or(Truncation{});
      const FrequencyList list(found.model.train);
      const ConvergedSpectrum finer = converge_stepping(found.model, list, stated.overall / 3);
      BOOST_TEST(finer.solved_frequencies > found.solved_frequencies);
      const States& states = finer.spectrum.response.states;
      const std::vector<LargestFigure> before = largest_figures(found.model, found.states());
      const std::vector<LargestFigure> after = largest_figures(found.model, states);
      for (std::size_t k = 0; k < before.size(); ++k)
        BOOST_TEST(std::abs(before[k].amplitude / after[k].amplitude - 1) <= stated.overall, before[k].label);
      const auto head = [&](const States& all) {
        return States(all.begin(), all.begin() + static_cast<long>(list.size()));
      };
      BOOST_TEST(compare(head(found.states()), head(states), list.size()).largest <= stated.largest);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::geared
