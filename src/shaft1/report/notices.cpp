#include <fmt/core.h>

#include <algorithm>

#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::readable;

constexpr NoticeEntry catalogue[] = {
    {"distributed-load-dropped",
     "Before inserting a lump of distributed load, it tested the row with the lump's number instead of the "
     "lump's own row, and lost the lump if that row carried no such load. Given when a lump is lost.",
     "All load is kept."},
    {"distributed-load-lumped", "It put the distributed load of each interval at its midpoint. Always given.",
     "Distributed loads are integrated exactly."},
    {"self-weight-frozen",
     "It weighed the shaft once, from the diameter cards. Given when a reported diameter differs from its "
     "card.",
     "The shaft's weight follows its present diameters."},
    {"shoulder-factor-wrong-side",
     "It applied a fillet's factors to the left row, even where that is the larger diameter. Given when a "
     "step with a radius goes down.",
     "The factors act on the smaller diameter."},
    {"maxima-at-stations-only",
     "It looked for the largest stress and deflection only at its rows. Always given.",
     "Maxima are taken over the whole length."},
    {"rayleigh-critical-speed",
     "It used Rayleigh's quotient on the sag under gravity. That is too high, and far too high with an "
     "overhang, which swings against the span. Always given.",
     "The critical speed is the lowest frequency of the continuous shaft."},
    {"twist-at-far-end",
     "It set the signed twist of the far end against the limit. Given when a torque is negative anywhere.",
     "The twist is the largest rotation less the smallest."},
    {"stress-factor-lost",
     "A radius card reset the stress factor at its x to 1, and a left row never got one. Given when a factor "
     "other than 1 is at a radius or at a station of two rows.",
     "A factor holds on both rows; where it meets a fillet's, the larger counts."},
    {"shoulder-direction-free",
     "It measured a least step without its sign, so a shoulder could come to face the other way. Given when "
     "one has.",
     "A least step keeps the direction that it has at the start."},
    {"search-stops-short", "Its coarse steps stall against the limits. Given when the search runs.",
     "The search finds the true optimum."},
    {"equal-diameters-merge",
     "Neighbours that became exactly equal in a trial stayed tied from then on. Given when that happens; "
     "historical mode does not imitate it.",
     "Only the deck links sections."},
    {"fillet-outside-table",
     "The edges of its fillet tables are guesses, such as a bending factor that stops at 2. Given when "
     "r/d < 0.05, h/r > 3.5 or D/d > 2.",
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
  std::vector<double> going_down;
  std::vector<double> outside_tables;
  std::vector<double> without_radius;
  std::vector<double> factor_lost;
};

ShoulderDefects find_shoulder_defects(const Shaft& shaft, const std::vector<double>& diameters) {
  ShoulderDefects found;
  for (std::size_t i = 0; i < shaft.rows.size(); ++i) {
    const Row& row = shaft.rows[i];
    if (row.factor != 1 && (row.radius > 0 || row.kind == RowKind::left)) found.factor_lost.push_back(row.x);
    if (i + 1 == shaft.rows.size()) break;
    const double left = diameters[row.section];
    const double right = diameters[shaft.rows[i + 1].section];
    if (left == right) continue;
    if (row.kind != RowKind::left || row.radius == 0) {
      found.without_radius.push_back(shaft.rows[i + 1].x);
      continue;
    }
    if (right < left) found.going_down.push_back(row.x);
    if (Shoulder(left, right, row.radius).outside_tables()) found.outside_tables.push_back(row.x);
  }
  return found;
}

void add_at(std::vector<Notice>& notices, const char* id, std::string_view finding,
            const std::vector<double>& x) {
  if (!x.empty()) notices.push_back({id, fmt::format("{} at {}", finding, places(x))});
}

void add_load_notices(std::vector<Notice>& notices, const Study& run) {
  const Shaft& shaft = run.shaft;
  if (run.lost.lumps > 0) {
    notices.push_back({"distributed-load-dropped",
                       fmt::format("{} of distributed load is left out ({} of {} lumps)",
                                   pounds(run.lost.total()), run.lost.lumps, run.lost.of_lumps)});
  }
  notices.push_back({"distributed-load-lumped", "distributed loads act at the midpoints of their intervals"});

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
  notices.push_back(
      {"rayleigh-critical-speed",
       fmt::format("{} rpm is an estimate; the true critical speed is {} rpm",
                   readable(printed.critical_speed_rpm, 4), readable(exact.critical_speed_rpm, 4))});
  if (std::any_of(shaft.rows.begin(), shaft.rows.end(), [](const Row& row) { return row.torque < 0; })) {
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
  if (run.search) {
    notices.push_back(
        {"search-stops-short", "the search stalls against the limits, short of the least weight"});
    if (const auto section = run.search->equal_to_neighbour) {
      add_at(notices, "equal-diameters-merge",
             "the original would have tied two diameters that met in the search", {sections[*section].from});
    }
  } else if (const auto section = free_after_linked(run.shaft)) {
    add_at(notices, "linked-diameter-index", "the original's search would have misread the free diameter",
           {sections[*section].from});
  }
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
    add_at(notices, "shoulder-factor-wrong-side", "the fillet acts on the larger diameter",
           shoulders.going_down);
    add_at(notices, "stress-factor-lost", "a stress factor is left off a row", shoulders.factor_lost);
    add_limit_notices(notices, run);
    add_search_notices(notices, run);
  }
  add_at(notices, "fillet-outside-table", "the fillet factors may be too low", shoulders.outside_tables);
  add_at(notices, "shoulder-without-radius", "a step without a radius has no stress concentration",
         shoulders.without_radius);
  if (run.mode == Mode::historical) {
    notices.push_back(
        {"maxima-at-stations-only", "peaks of stress and deflection between the rows are missed"});
  }
  return notices;
}

}  // namespace rotordeck::shaft1
