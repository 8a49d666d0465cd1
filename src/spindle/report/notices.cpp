// The defects of the five originals, and which of them touch a deck.
#include <fmt/core.h>

#include <cmath>

#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

using Notices = std::vector<Notice>;

constexpr NoticeEntry catalogue[] = {
    {"pi-22-over-7",
     "All five spindle programs take pi as 22/7, in the sections and in turning rad/s into hertz.",
     "Uses the true value."},
    {"condensed-model",
     "FVIBC, TVIBI and TVIBE with any slaves, and OPTM always, solve a Guyan condensation of the model. This "
     "approximation raises the frequencies and changes the peaks.",
     "Keeps all 25 freedoms."},
    {"master-taken-for-joint",
     "FVIBC, TVIBI and TVIBE load and read the p-th entry of their arranged freedoms as if it were the "
     "deflection of joint p. Given when an entry that they use is some other freedom.",
     "Loads and reads the joints."},
    {"rear-bearing-lost",
     "Element 7 takes the front bearing and nothing else, so a rear bearing put there vanishes. Given for NR "
     "= 7, and for OPTM when the bearing may go beyond 23.125 in from the free end.",
     "Adds both bearings."},
    {"damper-lost", "FVIBA leaves out its damper when the rear bearing is also in element 12.", "Adds both."},
    {"ratio-unset", "FVIBA prints a stiffness ratio that it never computes, so it is always 0.",
     "Prints KF/KR."},
    {"midspan-slopes-dropped",
     "FVIBA and FVIBC take midspan as the mean of the joints on either side, ignoring the curve between "
     "them.",
     "Interpolates with the element's cubic."},
    {"forces-hard-wired",
     "FVIBC reads two forces and then applies 75 lb for each. Given when the deck has others.",
     "Applies the deck's forces."},
    {"sampled-decay-fit",
     "FVIBC fits its decay curve to six samples taken 0.25 ms apart. They need not be crests, so the decay "
     "time depends on the step as much as on the lathe.",
     "Finds when the envelope of all modes falls to two thirds of the static deflection."},
    {"sampled-peak",
     "TVIBI, TVIBE and OPTM take the largest of samples 0.4 ms apart, which is two to five a cycle for the "
     "lowest modes of the thesis's lathe. The true peak can even come before the first sample.",
     "Finds the maximum over continuous time."},
    {"pulse-forced-term-lost",
     "TVIBE keeps the free vibration that the pulse starts, but loses the deflection that follows the force "
     "itself.",
     "Uses the whole solution."},
    {"pulse-sign",
     "TVIBE takes a negative DEC as it stands, which makes the pulse grow. Given for DEC below 0.",
     "Lets the pulse decay at the magnitude of DEC."},
    {"ratio-ignored",
     "TVIBE reads the stiffness ratio RR but, unlike TVIBI, keeps KF. Given when KF is not RR times KR to a "
     "millionth.",
     "Uses RR times KR."},
    {"impulse-at-joint-3", "OPTM strikes joint 3, although the thesis states its problem for joint 2.",
     "Strikes joint 2."},
    {"damper-zero", "OPTM's damper has no damping, so its position has no effect.",
     "Uses 352 lb s/in, the damper behind the thesis's Table 3.7."},
    {"bearing-split-reversed",
     "OPTM gives the larger share of the rear bearing to the farther joint, so its objective jumps at each "
     "joint.",
     "Shares the bearing by the lever rule."},
    {"bearing-offset-stale",
     "In element 12 OPTM does not compute the rear bearing's place, and keeps that of the evaluation before. "
     "Given when the bearing may come within 4.625 in of the free end.",
     "Computes the place in every element."},
    {"contraction-reflects",
     "After a failed move OPTM reflects the rejected point again, where Box's method retreats towards the "
     "centroid.",
     "Uses a global search instead."},
    {"best-vertex-stale",
     "OPTM chooses its best vertex before its last move, and so may report one that was beaten.",
     "Uses a global search instead."},
    {"local-search",
     "OPTM searches a jagged surface with four vertices, and ends at a local minimum at best.",
     "Finds the global minimum within the limits, whatever the start."},
};

Notice pi_notice() {
  return {"pi-22-over-7", "The original takes pi as 22/7, which lowers the frequencies by up to 0.06%."};
}

Notice condensation_notice(int slaves) {
  return {
      "condensed-model",
      fmt::format(
          "The original keeps {} of the {} freedoms, which raises the frequencies and changes the response.",
          freedom_count - slaves, freedom_count)};
}

Notice sampling_notice() {
  return {"sampled-peak",
          "The original looks at the response only every 0.4 ms, so its peaks fall short of the true ones."};
}

void add_mistaken_master(Notices& notices, const LatheDeck& deck, Analysis analysis) {
  const Arrangement arrangement = arrange(lathe_model(deck.lathe, analysis, {}), deck.slaves);
  const std::vector<int> used =
      analysis == Analysis::fvibc ? std::vector{2, 3} : std::vector{deck.load_point, 1, 2, 3, 4, 5};
  for (const int entry : used) {
    if (arrangement.entry(entry) == deflection_of(entry)) continue;
    notices.push_back(
        {"master-taken-for-joint", fmt::format("The original takes entry {} of its arranged freedoms for a "
                                               "joint of that number, but it is the {}.",
                                               entry, describe_freedom(arrangement.entry(entry)))});
    return;
  }
}

void add_free_vibration_notices(Notices& notices, const LatheDeck& deck, Analysis analysis) {
  const Lathe& lathe = deck.lathe;
  if (analysis == Analysis::fviba) {
    if (lathe.rear_bearing_element == element_count && lathe.damper != 0) {
      notices.push_back({"damper-lost", fmt::format("The original leaves out the damper of {:g} lb s/in, "
                                                    "because the rear bearing is in its element.",
                                                    lathe.damper)});
    }
    notices.push_back(
        {"ratio-unset", fmt::format("The original prints the stiffness ratio as 0; it is {:.4g}.",
                                    lathe.front_stiffness / lathe.rear_stiffness)});
  }
  notices.push_back(
      {"midspan-slopes-dropped",
       "The original takes midspan as the mean of two joints, and misses the curve between them."});
  if (analysis == Analysis::fviba) return;
  if (deck.forces != hard_wired_forces) {
    notices.push_back(
        {"forces-hard-wired",
         fmt::format("The original applies 75 lb at each joint, not the deck's {:g} and {:g} lb.",
                     deck.forces[0], deck.forces[1])});
  }
  notices.push_back({"sampled-decay-fit",
                     "The original fits its decay time to six samples that need not be crests, so it depends "
                     "on the time step."});
}

void add_pulse_notices(Notices& notices, const LatheDeck& deck) {
  constexpr double same_stiffness = 1e-6;  // relative; a deck gives seven digits
  notices.push_back(
      {"pulse-forced-term-lost",
       "The original loses the deflection that follows the force, often half of the peak or more."});
  if (deck.pulse_decay < 0) {
    notices.push_back(
        {"pulse-sign",
         fmt::format("To the original, a decay rate of {:g}/s means a growing pulse.", deck.pulse_decay)});
  }
  const Lathe& lathe = deck.lathe;
  const double by_ratio = lathe.stiffness_ratio * lathe.rear_stiffness;
  if (std::abs(lathe.front_stiffness / by_ratio - 1) > same_stiffness) {
    notices.push_back({"ratio-ignored", fmt::format("The original keeps the front stiffness of {:.7g} lb/in, "
                                                    "although the deck's ratio asks for {:.7g}.",
                                                    lathe.front_stiffness, by_ratio)});
  }
}

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

Notices notices_of(const LatheDeck& deck, Analysis analysis) {
  Notices notices{pi_notice()};
  if (deck.slaves > 0) notices.push_back(condensation_notice(deck.slaves));
  if (analysis != Analysis::fviba) add_mistaken_master(notices, deck, analysis);
  if (deck.lathe.rear_bearing_element == front_bearing_element) {
    notices.push_back({"rear-bearing-lost",
                       "The original leaves out the rear bearing, because the front one is in its element."});
  }
  if (analysis == Analysis::fviba || analysis == Analysis::fvibc) {
    add_free_vibration_notices(notices, deck, analysis);
  } else {
    notices.push_back(sampling_notice());
  }
  if (analysis == Analysis::tvibe) add_pulse_notices(notices, deck);
  return notices;
}

Notices notices_of(const SearchDeck& deck) {
  Notices notices{pi_notice(), condensation_notice(design_slaves)};
  if (station_at(deck.upper[rear_bearing_position]).element == front_bearing_element) {
    notices.push_back({"rear-bearing-lost",
                       "The original leaves out the rear bearing whenever it is more than 23.125 in from the "
                       "free end, as these limits allow."});
  }
  notices.insert(
      notices.end(),
      {sampling_notice(),
       {"impulse-at-joint-3",
        "The original strikes joint 3, although the thesis states its problem for joint 2."},
       {"damper-zero", "The original's damper has no damping, so the position it reports means nothing."},
       {"bearing-split-reversed",
        "The original gives the larger share of the rear bearing to the farther joint."}});
  if (deck.lower[rear_bearing_position] <= design_pitch) {
    notices.push_back({"bearing-offset-stale",
                       "Within 4.625 in of the free end, as these limits allow, the original places the rear "
                       "bearing by its previous evaluation and not by the design."});
  }
  notices.insert(
      notices.end(),
      {{"contraction-reflects",
        "After a failed move the original reflects the rejected point instead of retreating."},
       {"best-vertex-stale",
        "The original chooses its best vertex before its last move, so a better one may exist."},
       {"local-search",
        "The original's four vertices find a local minimum at best, which depends on the start."}});
  return notices;
}

}  // namespace rotordeck::spindle
