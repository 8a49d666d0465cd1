// The defects of the five originals.
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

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
     "= 7, and for OPTM when its search takes the bearing beyond 23.125 in from the free end.",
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
     "lowest modes of the thesis's lathe. The true peak can even come before the first sample. Given when a "
     "peak is 0.1 % too low, or the largest is at a time 1 % off.",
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
     "Given when its search brings the bearing within 4.625 in of the free end.",
     "Computes the place in every element."},
    {"contraction-reflects",
     "After a failed move OPTM reflects the rejected point again, where Box's method retreats towards the "
     "centroid. Given when a move fails.",
     "Uses a global search instead."},
    {"best-vertex-stale",
     "OPTM chooses its best vertex before its last move, and so may report one that was beaten. Given when "
     "it does.",
     "Uses a global search instead."},
    {"local-search",
     "OPTM searches a jagged surface with four vertices, and ends at a local minimum at best.",
     "Finds the global minimum within the limits, whatever the start."},
    {"coarse-mesh", "All five have twelve elements, whose error the defects above mostly outweigh.",
     "Has the same elements, and solves again with each one halved. Given when a headline may be off by 1 %: "
     "by three times that change or, for a peak, by what the upper half of the modes adds to it."},
};

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

}  // namespace rotordeck::spindle
