#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "shaft1/defect_sizes.hpp"
#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::readable;

constexpr NoticeEntry catalogue[] = {
    {"distributed-load-dropped",
     "Before inserting a lump of distributed load, it tested the row with the lump's number instead of the "
     "lump's own row, and lost the lump if that row carried no such load. Given when a lump is lost.",
     "All load is kept."},
    {"distributed-load-lumped",
     "It put the distributed load of each interval at its midpoint. Given when that changes the largest "
     "stress or deflection, or a slope at a bearing, by 0.1 %.",
     "Distributed loads are integrated exactly."},
    {"self-weight-frozen",
     "It weighed the shaft once, from the diameter cards. Given when a reported diameter differs from its "
     "card.",
     "The shaft's weight follows its present diameters."},
    {"shoulder-factor-wrong-side",
     "It applied a fillet's factors to the left row, even where that is the larger diameter. Given when a "
     "step with a radius goes down, and that changes the stress there by 0.1 %.",
     "The factors act on the smaller diameter."},
    {"maxima-at-stations-only",
     "It looked for the largest stress and deflection only at its rows. Given when, under its own loads, the "
     "deflection between them is larger by 0.1 %.",
     "Maxima are taken over the whole length."},
    {"rayleigh-critical-speed",
     "It used Rayleigh's quotient on the sag under gravity. That is too high, and far too high with an "
     "overhang, which swings against the span. Given when it is 0.1 % from the true speed.",
     "The critical speed is the lowest frequency of the continuous shaft."},
    {"twist-at-far-end",
     "It set the signed twist of the far end against the limit. Given when that is 0.1 % from the true "
     "twist.",
     "The twist is the largest rotation less the smallest."},
    {"stress-factor-lost",
     "A radius card reset the stress factor at its x to 1, and a left row never got one. Given when that "
     "changes the stress on a row by 0.1 %.",
     "A factor holds on both rows; where it meets a fillet's, the larger counts."},
    {"shoulder-direction-free",
     "It measured a least step without its sign, so a shoulder could come to face the other way. Given when "
     "one has.",
     "A least step keeps the direction that it has at the start."},
    {"search-stops-short", "Its coarse steps stall against the limits. Given when the search runs.",
     "The search finds the true optimum."},
    {"equal-diameters-merge",
     "Neighbours that became exactly equal in a trial stayed tied from then on. Given when that happens, and "
     "when two neighbours are fixed at one size; historical mode does not imitate it.",
     "Only the deck links sections."},
    {"end-differs-in-binary",
     "It compared positions exactly, and span + overhang need not be the last diameter card's x in binary, "
     "as 30.1 + 6.2 is not 36.3. It then lost the cards at the end, or gave them a station of their own. "
     "Given when the two differ in double precision; historical mode does not imitate it.",
     "A card within 0.0005 in of the end is at the end."},
    {"optimum-is-no-shaft",
     "Its search knows only the limits. Given when it has changed a diameter by more than a factor of 2, and "
     "left a flywheel or a needle.",
     "The same, with the same notice."},
    {"fillet-outside-table",
     "The edges of its fillet tables are guesses, such as a bending factor that stops at 2. Given when r/d < "
     "0.05, h/r > 3.5 or D/d > 2.",
     "The same tables, and the same notice."},
    {"shoulder-without-radius",
     "It saw no stress concentration at a step without a radius card. Given for such a step.",
     "The same, with the same notice."},
    {"no-station-at-bearing",
     "With an overhang and no card at bearing B, it never set that bearing's row. Historical mode refuses "
     "the deck.",
     "Bearing B is always a station."},
    {"step-at-bearing",
     "Two rows at bearing B, or a last diameter card unlike the one before, made it divide zero by zero. "
     "Historical mode refuses the deck.",
     "A step may be at a bearing; the last card's diameter is not used."},
    {"first-card-at-origin",
     "If the first position read was 0, that overwrote the shaft's length. Historical mode refuses the deck.",
     "The deck runs."},
    {"no-fixed-diameter",
     "With no fixed diameter it still read one such card, and so lost its place. Historical mode refuses the "
     "deck.",
     "The deck runs."},
    {"fixed-and-linked",
     "A fixed section whose card repeats the diameter before it made it count one free diameter too few. "
     "Historical mode refuses the deck.",
     "The section is fixed."},
    {"linked-diameter-index",
     "In the search, a free section after a linked one read the next section's variable. Historical mode "
     "refuses to search such a deck, and gives the notice with --diameters.",
     "Each free section has its own variable."},
};

// The places at which each defect of a station shows.
struct ShoulderDefects {
  std::vector<double> outside_tables;
  std::vector<double> without_radius;
};

ShoulderDefects find_shoulder_defects(const Shaft& shaft, const std::vector<double>& diameters) {
  ShoulderDefects found;
  for (std::size_t i = 0; i + 1 < shaft.rows.size(); ++i) {
    const Row& row = shaft.rows[i];
    const double left = diameters[row.section];
    const double right = diameters[shaft.rows[i + 1].section];
    if (left == right) continue;
    if (row.kind != RowKind::left || row.radius == 0) {
      found.without_radius.push_back(shaft.rows[i + 1].x);
      continue;
    }
    if (Shoulder(left, right, row.radius).outside_tables()) found.outside_tables.push_back(row.x);
  }
  return found;
}

void add_at(std::vector<Notice>& notices, const char* id, std::string_view finding,
            const std::vector<double>& x) {
  if (!x.empty()) notices.push_back({id, fmt::format("{} at {}", finding, places(x))});
}

// Names every place, and sizes the one with the highest true stress.
void add_stress_notice(std::vector<Notice>& notices, const char* id, std::string_view finding,
                       const std::vector<Effect>& effects) {
  if (effects.empty()) return;
  std::vector<double> x(effects.size());
  std::transform(effects.begin(), effects.end(), x.begin(), [](const Effect& effect) { return effect.x; });
  const Effect& worst = *std::max_element(
      effects.begin(), effects.end(), [](const Effect& a, const Effect& b) { return a.without < b.without; });
  notices.push_back(
      {id, fmt::format("{} at {}: {} psi for {}{}", finding, places(x), readable(worst.with, 4),
                       readable(worst.without, 4), x.size() > 1 ? " at " + places({worst.x}) : "")});
}

void add_load_notices(std::vector<Notice>& notices, const Study& run) {
  const Shaft& shaft = run.shaft;
  if (run.lost.lumps > 0) {
    notices.push_back({"distributed-load-dropped",
                       fmt::format("{} of distributed load is left out ({} of {} lumps)",
                                   pounds(run.lost.total()), run.lost.lumps, run.lost.of_lumps)});
  }
  if (const Effect effect = effect_of_lumping(run); effect.matters()) {
    notices.push_back(
        {"distributed-load-lumped",
         fmt::format("distributed loads act at the midpoints of their intervals, which {} the {} by {} %",
                     effect.with > effect.without ? "raises" : "lowers", effect.figure,
                     readable(100 * std::abs(effect.with / effect.without - 1), 2))});
  }

  std::vector<double> cards;
  cards.reserve(shaft.sections.size());
  for (const Section& section : shaft.sections) cards.push_back(section.card_diameter);
  if (cards != run.analysis.diameters) {
    notices.push_back(
        {"self-weight-frozen",
         fmt::format("a shaft of {} is loaded with the {} of its diameter cards", pounds(run.analysis.weight),
                     pounds(shaft.weight(cards, historical_constants)))});
  }
}

void add_limit_notices(std::vector<Notice>& notices, const Study& run) {
  const Shaft& shaft = run.shaft;
  const Extremes& printed = run.analysis.extremes;
  const Extremes& exact = run.exact().extremes;
  if (Effect{printed.critical_speed_rpm, exact.critical_speed_rpm}.matters()) {
    notices.push_back(
        {"rayleigh-critical-speed",
         fmt::format("{} rpm is an estimate; the true critical speed is {} rpm",
                     readable(printed.critical_speed_rpm, 4), readable(exact.critical_speed_rpm, 4))});
  }
  if (Effect{printed.twist, exact.twist}.matters()) {
    notices.push_back({"twist-at-far-end",
                       fmt::format("the far end's {} rad is held to the limit; the true twist is {} rad",
                                   readable(printed.twist, 4), readable(exact.twist, 4))});
  }
  std::vector<double> reversed;
  for (const LeastStep& step : shaft.least_steps) {
    if (step.direction * step.rise(run.analysis.diameters) < 0)
      reversed.push_back(shaft.sections[step.section].from);
  }
  add_at(notices, "shoulder-direction-free", "a required shoulder has come to face the other way", reversed);
}

void add_search_notices(std::vector<Notice>& notices, const Study& run) {
  const std::vector<Section>& sections = run.shaft.sections;
  std::vector<double> tied = equal_fixed_neighbours(run.shaft);
  if (run.search) {
    notices.push_back(
        {"search-stops-short", "the search stalls against the limits, and need not reach the least weight"});
    if (const auto section = run.search->equal_to_neighbour) tied.push_back(sections[*section].from);
  } else if (const auto section = free_after_linked(run.shaft)) {
    add_at(notices, "linked-diameter-index", "the original's search would have misread the free diameter",
           {sections[*section].from});
  }
  std::sort(tied.begin(), tied.end());
  add_at(notices, "equal-diameters-merge",
         "an old printout will differ: the original would have tied the equal diameters that meet", tied);
}

void add_end_notice(std::vector<Notice>& notices, const Deck& deck) {
  const double last = deck.diameters.back().x;
  if (deck.length() == last) return;
  notices.push_back({"end-differs-in-binary",
                     fmt::format("span + overhang is {} in binary and the last diameter card is at {}; the "
                                 "original took them for two places, so an old printout may differ",
                                 deck.length(), last)});
}

}  // namespace

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

std::vector<Notice> notices_of(const Study& run) {
  const ShoulderDefects shoulders = find_shoulder_defects(run.shaft, run.analysis.diameters);
  std::vector<Notice> notices;
  if (run.mode == Mode::historical) {
    add_load_notices(notices, run);
    add_stress_notice(notices, "shoulder-factor-wrong-side", "the fillet acts on the larger diameter",
                      effects_of_fillet_side(run));
    add_stress_notice(notices, "stress-factor-lost", "a stress factor is left off a row",
                      effects_of_lost_factors(run));
    add_limit_notices(notices, run);
    add_search_notices(notices, run);
    add_end_notice(notices, run.deck);
    if (const Effect effect = effect_of_rows(run); effect.matters()) {
      notices.push_back(
          {"maxima-at-stations-only",
           fmt::format("the rows show a deflection of {} in; between them it reaches {} at x = {:.4g}",
                       readable(effect.with, 4), readable(effect.without, 4), effect.x)});
    }
  }
  add_at(notices, "fillet-outside-table", "the fillet factors may be too low", shoulders.outside_tables);
  add_at(notices, "shoulder-without-radius", "a step without a radius has no stress concentration",
         shoulders.without_radius);
  if (std::string odd = odd_sections_of(run); !odd.empty()) {
    notices.push_back({"optimum-is-no-shaft", "the search has made " + odd});
  }
  return notices;
}

}  // namespace rotordeck::shaft1
