// What `explain` says about each notice.
#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

constexpr NoticeEntry catalogue[] = {
    {"sideband-column",
     "GRS couples a running speed or an error frequency to the entry after its upper sideband, but the lower "
     "sideband is stored before it. Tooth passing thus leaks into frequencies that nothing excites: the RS, "
     "T-R and T+R rows of the published Table 5.2, and those resonances of Table 5.3, are spurious. Given "
     "where that changes the response.",
     "Couples each frequency to both of its sidebands."},
    {"stiffness-harmonics-dropped",
     "The mesh stiffness jumps twice in each tooth. GMS fits four harmonics to it, unit 9 passes only the "
     "first to GRS, and GRS stops at twice tooth passing. Given for GRS with a mesh.",
     "grd uses the exact stiffness, and frequencies beyond the gears' own mode. A grs deck holds just the "
     "one harmonic, so corrected grs gives this notice too."},
    {"mesh-couplings-incomplete",
     "GRS keeps one coupling for each frequency and takes every error frequency to be below tooth passing, "
     "so terms are lost or have the wrong sign. Given for two or more meshes, an error above tooth passing, "
     "or a sideband or twice tooth passing that falls on the mean, a speed, a tooth-passing or an error "
     "frequency, where that changes the response.",
     "Keeps every product of sines and cosines that falls on the list."},
    {"disk-my-sign",
     "GRS negates all that a disk adds to the moment about y, so its inertia against that tilt is negative. "
     "Given where that changes the response.",
     "Uses the right sign."},
    {"rotation-sense-ignored",
     "GRS takes every speed as positive. On a line that turns the other way the gyroscopic moments, "
     "unbalance and wobble turn backwards, and bearing drag drives the line. Given for a negative speed, "
     "where that changes the response.",
     "Uses the signed speed."},
    {"ground-spring",
     "GRS ties the right end of line 1 to ground by 1e-4 in lb/rad, so each in lb of unbalanced torque "
     "shifts the mean rotations by 1e4 rad. Given where that changes the response.",
     "Holds that mean rotation at zero, and reports the torque that this takes as datum_torque."},
    {"left-torque-dropped",
     "GRS solves without a left-end torque below +0.01 in lb, a negative one included, and then prints the "
     "states with it. Given where that changes the response.",
     "Includes every torque."},
    {"small-bearing-terms-dropped",
     "GRS ignores a bearing's zz stiffness or damping below 0.001. Given where that changes the response.",
     "Keeps every value."},
    {"bearing-cross-terms-swapped",
     "GRD asks for xy before yx and stores them the other way round. Given where that changes the response.",
     "Takes them as the prompt names them."},
    {"error-amplitudes-transposed",
     "GRD exchanges the error amplitudes of the driven gear of mesh 1 with those of the driver of mesh 2, "
     "which are zero if there is none. Given where that changes a value.",
     "Takes them as typed."},
    {"error-axes",
     "GRS takes the cosine of a gear error as an offset in x and its sine as an offset in y. Given for an "
     "error with a frequency of its own, where that changes the response.",
     "Takes both along the line of action."},
    {"error-force-signs",
     "GMS reverses five of the six loads that a gear error makes, so that they do not balance. Given for GMS "
     "with a mesh, whose tables print them so even for a unit error, and for GRS if the loads that it takes "
     "from unit 9 do not balance.",
     "The error presses the gears apart along the line of action. grs mends the loads of such a unit 9, and "
     "says so; the factor of folded-rotation remains in them."},
    {"folded-rotation",
     "GMS turns force, area and error to the global axes by a matrix that is no rotation. Given for an error "
     "at a multiple of tooth passing, or a mesh angle other than 0, 90, -90 and 180 degrees.",
     "Uses the rotation that turns the stiffness."},
    {"contact-area-radii",
     "GMS works out the printed contact area from one gear's radii at both pairs of teeth. Nothing else "
     "depends on it. Given for GMS with a mesh.",
     "Uses the two radii of the pair."},
    {"pitch-by-mesh-number",
     "GMS gives mesh m the diametral pitch of gear m, whichever gears are in it. Given where that is not the "
     "driver's pitch.",
     "Uses the driver's pitch."},
    {"tooth-angle-unset",
     "GMS sets a tooth's angle on the base circle only if the root lies below that circle, and otherwise "
     "keeps the angle from an earlier mesh, or 0. Given for such a gear: 42 teeth or more at 20 degrees.",
     "Sets the angle for every gear."},
    {"original-limits-exceeded",
     "The programs have room for 5 lines, 15 spans, 8 shafts, 8 disks, 4 bearings and 3 tooth errors a mesh; "
     "GRD and GMS for 5 meshes and 10 gears; GRS for 2 meshes, 4 gears and 25 frequencies. They overrun "
     "their arrays beyond that. Historical mode runs the same logic with room enough. Given for a deck over "
     "those limits.",
     "Has no such limits."},
    {"harmonics-not-settled", "Keeps a fixed list of frequencies.",
     "Gives this caution if the response still changes on the longest list that can be solved."},
    {"response-truncated", "Keeps a fixed list of frequencies.",
     "Gives this caution if --harmonics or --stiffness-harmonics leaves the response more than 1 % from the "
     "converged one, or if that distance cannot be found."},
    {"run-up-not-converged", "Has no run-up.",
     "A run-up keeps one list of frequencies and a short series of the stiffness. This caution gives its "
     "distance from the converged response at the worst of its first, middle and last speeds."},
    {"undamped-resonance", "Has no mesh damping.",
     "Gives this caution if a largest figure falls by more than half with a realistic mesh damping, or half "
     "a percent off its frequency, and gives those figures."},
    {"stability-not-tested", "Takes every train to be stable.",
     "Gives this caution if the Floquet test was left out or failed, so that the train may be unstable."},
};

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

}  // namespace rotordeck::geared
