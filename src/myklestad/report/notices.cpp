#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/errors.hpp"
#include "myklestad/lumping.hpp"
#include "myklestad/report/report.hpp"

namespace rotordeck::myklestad {
namespace {

constexpr double same_speed = 1e-4;  // relative; a hundred times the tolerance of the original's search
constexpr double same_shape = 0.01;  // of the greatest deflection; less does not show in a drawing

constexpr auto catalogue = std::to_array<NoticeEntry>({
    {"slug-inch-units",
     "With English units of mass, slugs go into equations that need lb s^2/in, so every speed is 3.464 times "
     "too low. Given for every such deck.",
     "Divides the masses by 12."},
    {"gravity-386",
     "With English units of weight, g is taken as 386 in/s^2, so every speed is 0.011 % low. Given for every "
     "such deck.",
     "Uses 386.0886 in/s^2."},
    {"root-skipped",
     "Newton's method can step over a critical speed and never return to it. Given if the search ends "
     "normally without one of the lowest speeds asked for.",
     "Counts the modes below each trial speed, so none can be missed."},
    {"root-negative",
     "Every root has a negative twin that is not divided out, so the search can report negative speeds and "
     "repeat a mode. Given if a speed is negative.",
     "Lists each mode once, with a positive speed."},
    {"roots-out-of-order",
     "Modes are numbered in the order in which they are found. Given if a speed is lower than the one before "
     "it.",
     "Lists the speeds in ascending order."},
    {"search-fails",
     "The search has no way out: a rigid-body mode draws it down to zero, and it runs on for ever when no "
     "root is left. Given if it had to be stopped; the speeds found before that are kept.",
     "Counts rigid-body modes apart, and lists as many elastic modes as the model has."},
    {"shape-end-conditions",
     "The drawings take their left end from a menu and always hold the right end still, whatever the springs "
     "are. Given if a drawing is more than 0.01 from the true shape.",
     "Draws the eigenvectors, and ignores the menu."},
    {"digits-lost",
     "The determinant is formed as the difference of two nearly equal products. Given if the PC's 56 bits "
     "could not have placed a root to 1e-6; rotordeck prints what exact arithmetic gives.",
     "Is not affected."},
    {"machine-overflow",
     "The PC's numbers end at 1.7e38. Given if a product in the determinant passes that at any trial speed; "
     "rotordeck prints what exact arithmetic gives.",
     "Is not affected."},
    {"coarse-lumping",
     "Each station carries half of the sections beside it, which is too coarse if a mode bends within a few "
     "of them. Given if a speed is 1 % from that of the shaft with its mass spread along it.",
     "Has the same stations, and gives the same notice."},
});

std::string why_stopped(const Analysis& analysis) {
  const int rigid = rigid_body_modes(analysis.model);
  if (analysis.search.end == SearchEnd::sank_to_zero && rigid > 0) {
    return fmt::format("it sank to zero speed, because the supports leave {} rigid-body mode{}", rigid,
                       rigid == 1 ? "" : "s");
  }
  if (std::string cause = why_too_few_speeds(analysis); !cause.empty()) return cause;
  if (analysis.search.end == SearchEnd::sank_to_zero) return "it sank to zero speed";
  if (analysis.search.end == SearchEnd::zero_divisor) return "the divisor of Newton's step is zero";
  return "Newton's method does not converge";
}

void check_completeness(const Analysis& analysis, std::vector<Notice>& notices) {
  const auto& roots = analysis.search.roots;
  if (analysis.search.end != SearchEnd::complete) {
    notices.push_back(
        {"search-fails", fmt::format("The search stopped with {} of {} critical speeds: {}.", roots.size(),
                                     analysis.deck.count, why_stopped(analysis))});
    return;
  }
  std::vector<double> missing = exact_speeds(analysis.model, analysis.deck.count);
  std::erase_if(missing, [&](double speed) {
    return std::any_of(roots.begin(), roots.end(),
                       [&](double root) { return std::abs(std::abs(root) - speed) <= same_speed * speed; });
  });
  if (missing.empty()) return;
  notices.push_back(
      {"root-skipped",
       fmt::format("The search missed the critical speed at {:.6g} rad/s{}.", missing.front(),
                   missing.size() > 1 ? fmt::format(", and {} more", missing.size() - 1) : "")});
}

void check_order(const std::vector<double>& roots, std::vector<Notice>& notices) {
  const auto negative = std::find_if(roots.begin(), roots.end(), [](double root) { return root < 0; });
  if (negative != roots.end()) {
    notices.push_back({"root-negative", fmt::format("Mode {} is reported at a negative speed, {:.6g} rad/s.",
                                                    negative - roots.begin() + 1, *negative)});
  }
  const auto fall = std::adjacent_find(roots.begin(), roots.end(), [](double first, double second) {
    return std::abs(second) < std::abs(first) * (1 - same_speed);
  });
  if (fall != roots.end()) {
    notices.push_back({"roots-out-of-order",
                       fmt::format("The modes are not in ascending order: {:.6g} rad/s comes after {:.6g}.",
                                   fall[1], fall[0])});
  }
}

void check_drawings(const Analysis& analysis, std::vector<Notice>& notices) {
  if (analysis.deck.ends == Deck::not_given) return;
  std::vector<double> errors;
  for (const auto& [omega, drawn] : analysis.speeds) {
    const auto exact = exact_shape(analysis.model, std::abs(omega));
    double from_exact = 0;
    double from_mirror = 0;
    for (std::size_t i = 0; i < drawn.size(); ++i) {
      from_exact = std::max(from_exact, std::abs(drawn[i] - exact[i]));
      from_mirror = std::max(from_mirror, std::abs(drawn[i] + exact[i]));
    }
    errors.push_back(std::min(from_exact, from_mirror));
  }
  const auto worst = std::max_element(errors.begin(), errors.end());
  if (worst == errors.end() || *worst <= same_shape) return;
  notices.push_back(
      {"shape-end-conditions", fmt::format("The drawings use the menu's ends, not the shaft's: that of mode "
                                           "{} is off by {:.0f} % of its greatest deflection.",
                                           worst - errors.begin() + 1, 100 * *worst)});
}

void check_lumping(const Analysis& analysis, std::vector<Notice>& notices) {
  constexpr double coarse = 0.01;
  if (analysis.speeds.empty()) return;
  try {
    const std::optional<LumpingError> error = lumping_error(analysis.model, analysis.deck.count);
    if (!error || std::abs(error->fraction()) <= coarse) return;
    notices.push_back(
        {"coarse-lumping",
         fmt::format("Lumping the mass at the stations puts mode {} about {:.1f} % too {}: {:.5g} rad/s for "
                     "{:.5g}. Divide the sections.",
                     error->mode, 100 * std::abs(error->fraction()), error->fraction() < 0 ? "low" : "high",
                     error->lumped, error->continuous)});
  } catch (const NumericalError&) {
    notices.push_back(
        {"coarse-lumping", "The error of lumping the mass at the stations could not be estimated."});
  }
}

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

std::string why_too_few_speeds(const Analysis& analysis) {
  const int modes = elastic_modes(analysis.model);
  if (modes >= analysis.deck.count) return {};
  if (total_mass(analysis.model) == 0) {
    return "the shaft is massless (its density and all its discs are 0), so it has no critical speed";
  }
  if (modes == 0) return "every mass can move as a rigid body, so the shaft has no critical speed";
  return fmt::format("the model has masses for only {} critical speed{}", modes, modes == 1 ? "" : "s");
}

std::string failure_of(const Analysis& analysis) {
  if (!analysis.speeds.empty()) return {};
  if (analysis.deck.count == 0 || elastic_modes(analysis.model) == 0) return why_too_few_speeds(analysis);
  return fmt::format("the original's search finds no critical speed: {}; use --mode corrected",
                     why_stopped(analysis));
}

std::vector<Notice> notices_of(const Analysis& analysis) {
  std::vector<Notice> notices;
  check_lumping(analysis, notices);
  if (analysis.mode == Mode::corrected) return notices;
  if (analysis.deck.units == Deck::english) {
    notices.push_back(
        analysis.deck.kind == Deck::masses
            ? Notice{"slug-inch-units",
                     "Slugs are used as if they were lb s^2/in: every speed is 3.464 times too low."}
            : Notice{"gravity-386", "g is taken as 386 in/s^2: every speed is 0.011 % low."});
  }
  check_completeness(analysis, notices);
  check_order(analysis.search.roots, notices);
  check_drawings(analysis, notices);
  if (analysis.search.loses_digits) {
    notices.push_back({"digits-lost",
                       "The PC's 56 bits cannot resolve the determinant at one of these speeds, so an old "
                       "printout will differ from this one."});
  }
  if (analysis.search.overflows) {
    notices.push_back({"machine-overflow",
                       "The determinant overflows the PC's range of 1.7e38 during the search, so an old "
                       "printout may differ from this one."});
  }
  return notices;
}

}  // namespace rotordeck::myklestad
