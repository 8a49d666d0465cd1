#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "spindle/mesh_error.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

LatheDeck random_lathe(unsigned seed) {
  std::mt19937 random(seed);
  const auto about = [&](double value, double factor) {
    return value * std::pow(factor, random() / 0x1p31 - 1);
  };
  LatheDeck deck{.lathe = thesis_lathe(),
                 .slaves = random() % 2 == 0 ? 0 : static_cast<int>(random() % 21),
                 .freedoms = freedom_count,
                 .forces = hard_wired_forces,
                 .fit_weight = 1,
                 .load_point = 2 + static_cast<int>(random() % 2),
                 .pulse_decay = about(100, 8)};
  Lathe& lathe = deck.lathe;
  lathe.rear_bearing_element = 7 + static_cast<int>(random() % 6);
  lathe.damper_element = 6 + static_cast<int>(random() % 7);
  lathe.damper = about(200, 2);
  lathe.workpiece_element_length = about(2.2, 2);
  lathe.workpiece_diameter = about(2, 1.8);
  lathe.rear_stiffness = about(4e6, 2);
  lathe.front_stiffness = lathe.stiffness_ratio * lathe.rear_stiffness;
  for (SpindleSection& section : lathe.sections) section.diameter = about(section.diameter, 1.3);
  return deck;
}

using Ids = std::vector<std::string_view>;

bool has_any(const std::vector<Notice>& notices, const Ids& ids) {
  return std::ranges::any_of(notices,
                             [&](const Notice& notice) { return std::ranges::count(ids, notice.id) > 0; });
}

// The defects that can move one headline.
Ids causes_of(std::string_view key) {
  Ids ids{"condensed-model", "rear-bearing-lost", "damper-lost", "ratio-ignored"};
  if (key.starts_with("first_")) return ids;
  ids.insert(ids.end(), {"master-taken-for-joint", "forces-hard-wired", "pulse-forced-term-lost"});
  ids.emplace_back(key == "midspan_deflection" ? "midspan-slopes-dropped"
                   : key == "decay_time"       ? "sampled-decay-fit"
                                               : "sampled-peak");
  if (key == "decay_time") ids.emplace_back("midspan-slopes-dropped");
  return ids;
}

double change(const Headline& from, const Headline& to) {
  return from.value == to.value ? 0 : std::abs(to.value.value_or(0) / from.value.value_or(0) - 1);
}

template <class Solve>
int check_causes(unsigned seed, Analysis analysis, Solve solve) {
  LatheDeck deck = random_lathe(seed);
  if (analysis == Analysis::fviba) deck.slaves = 0;
  const auto historical = solve(deck, analysis, {});
  const std::vector<Notice> notices = notices_of(historical);
  const std::vector<Headline> given = headlines_of(historical, {});
  const std::vector<Headline> right = headlines_of(solve(deck, analysis, {.corrected = true}), {});
  int wrong = 0;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i].key == "decay_time") BOOST_TEST(given[i].value.value_or(1) > 0);
    if (change(right[i], given[i]) <= 0.01) continue;
    ++wrong;
    BOOST_TEST(has_any(notices, causes_of(given[i].key)), "seed " << seed << ", " << given[i].key);
  }
  return wrong;
}

// The time of a peak is left out: it jumps when one crest overtakes another.
template <class Solve>
void check_mesh(unsigned seed, Analysis analysis, Solve solve) {
  const LatheDeck deck = random_lathe(seed);
  const auto coarse = solve(deck, analysis, {.corrected = true});
  const double stated = has_any(notices_of(coarse), {"coarse-mesh"}) ? mesh_error(coarse).bound : 0.01;
  const std::vector<Headline> before = headlines_of(coarse, {});
  const std::vector<Headline> after =
      headlines_of(solve(deck, analysis, {.corrected = true, .theory = {.subdivisions = 4}}), {});
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (before[i].key == "largest_peak_time") continue;
    BOOST_TEST(change(before[i], after[i]) <= stated, "seed " << seed << ", " << before[i].key << " moves by "
                                                              << change(before[i], after[i]) << " for "
                                                              << stated);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(notices)

BOOST_AUTO_TEST_CASE(a_headline_that_is_off_by_a_hundredth_has_a_notice_of_its_cause) {
  int wrong = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    for (const Analysis analysis : {Analysis::fviba, Analysis::fvibc})
      wrong += check_causes(seed, analysis, free_vibration);
    for (const Analysis analysis : {Analysis::tvibi, Analysis::tvibe})
      wrong += check_causes(seed, analysis, forced_response);
  }
  BOOST_TEST(wrong > 100);
}

BOOST_AUTO_TEST_CASE(a_finer_mesh_moves_the_corrected_headlines_by_no_more_than_is_stated) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    check_mesh(seed, Analysis::fvibc, free_vibration);
    check_mesh(seed, Analysis::tvibi, forced_response);
    check_mesh(seed, Analysis::tvibe, forced_response);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::spindle
