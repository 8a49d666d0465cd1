// Each machine is written out as keyword cards in its deck's own units, and read like any other deck.
#include "convert/to_rotor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "convert/draft.hpp"
#include "formats/rotor/deck.hpp"
#include "formats/rotor/units.hpp"
#include "formats/tension/deck.hpp"
#include "formats/text/strings.hpp"
#include "myklestad/analysis.hpp"
#include "rotor/analyses/usual.hpp"
#include "shaft1/shaft.hpp"
#include "shaft1/study.hpp"
#include "spindle/family.hpp"

namespace rotordeck::convert {
namespace {

using namespace rotor;

constexpr double rigid = 1e20;  // a stiffness, in either system of units

std::vector<double> free_diameters(const formats::Document& document, const Request& request, Draft& draft) {
  if (request.has("diameters")) return request.numbers("diameters");
  const shaft1::Study study = shaft1::study(document.as<shaft1::Deck>(), request.mode);
  if (!study.free_diameters.empty()) {
    draft.remarks.push_back(fmt::format(
        "the free diameters are those of corrected mode's {}; --diameters chooses others",
        study.origin == shaft1::Origin::no_feasible ? "best design, which is not feasible" : "optimum"));
  }
  return study.free_diameters;
}

// SHAFT1's weights may be negative. As in its corrected mode they cancel mass, but no more than is there;
// the rest is an upward force.
shaft1::ByCause with_possible_weight(shaft1::ByCause load, double least_weight) {
  const double weight = std::max(load.weight, least_weight);
  return {weight, load.vertical + (load.weight - weight), load.horizontal};
}

void add_steel(Draft& draft, const std::string& name, double share_of_density) {
  draft.card("material " + name, {{"E", shaft1::steel::youngs_modulus},
                                  {"G", shaft1::steel::shear_modulus},
                                  {"rho", share_of_density * shaft1::steel::density}});
}

Draft from_shaft1(const formats::Document& document, const Request& request) {
  constexpr double elements_along = 48;
  Draft draft{.cards = "units inch-pound\n"};
  const shaft1::Shaft shaft = shaft1::make_shaft(document.as<shaft1::Deck>());
  const std::vector<double> diameters = shaft.diameters(free_diameters(document, request, draft));
  add_steel(draft, "steel", 1);
  int lightened = 0;
  std::vector<shaft1::ByCause> loads(1);  // at each node so far
  std::size_t second_bearing = 0;
  double nearest = shaft.span;
  for (std::size_t i = 0; i < shaft.rows.size(); ++i) {
    const shaft1::Row& row = shaft.rows[i];
    loads.back() = loads.back() + with_possible_weight(row.point, 0);
    if (std::abs(row.x - shaft.span) < nearest) {
      nearest = std::abs(row.x - shaft.span);
      second_bearing = loads.size() - 1;
    }
    const double length = i + 1 < shaft.rows.size() ? shaft.rows[i + 1].x - row.x : 0;
    if (length <= 0) continue;
    const double parts = std::ceil(elements_along * length / shaft.length());
    const double diameter = diameters[row.section];
    const double own = shaft1::exact_constants.weight_per_length(diameter);
    const shaft1::ByCause spread =
        with_possible_weight(row.distributed, (shaft1::least_share_of_mass - 1) * own);
    const std::string material = spread.weight < 0 ? fmt::format("lightened-{}", ++lightened) : "steel";
    if (spread.weight < 0) add_steel(draft, material, 1 + spread.weight / own);
    draft.card(lightened > 0 ? "shaft material=" + material : "shaft",
               {{"elements", parts},
                {"length", length},
                {"od", diameter},
                {"added_mass", std::max(spread.weight, 0.0)}});
    const auto half = shaft1::ByCause{0, spread.vertical, spread.horizontal} * (length / parts / 2);
    for (int part = 0; part < parts; ++part) {
      loads.back() = loads.back() + half;
      loads.push_back(half);
    }
  }
  for (std::size_t node = 0; node < loads.size(); ++node) {
    const auto [weight, down, across] = loads[node];
    if (weight > 0) draft.card_at("disk", node, {{"mass", weight}});
    if (down != 0 || across != 0) draft.card_at("force", node, {{"fx", across}, {"fy", 0 - down}});
  }
  draft.card_at("bearing name=A", 0, {{"k", rigid}});
  draft.card_at("bearing name=B", second_bearing, {{"k", rigid}});
  draft.remarks.emplace_back(
      "the bearings are rigid and the weights have no Ip or Id; torques, stress factors and limits are left "
      "behind");
  if (lightened > 0)
    draft.remarks.emplace_back("a negative distributed weight lowers the density of its stretch");
  return draft;
}

Draft from_myklestad(const formats::Document& document) {
  const auto& deck = document.as<myklestad::Deck>();
  const myklestad::Model model = myklestad::make_model(deck, Mode::corrected);
  const bool english = deck.units == myklestad::Deck::english;
  const double mass_unit = english ? pounds_per_mass : 1;
  Draft draft{.cards = english ? "units inch-pound\n" : "units si\n",
              .modes = 2 * std::clamp(deck.count, 3, 50)};
  draft.card("material shaft", {{"E", model.modulus}, {"rho", model.density * mass_unit}});
  for (const auto& section : model.sections)
    draft.card("shaft lumped_mass=yes", {{"length", section.length}, {"od", section.diameter}});
  for (std::size_t node = 0; node < model.stations.size(); ++node) {
    const auto& station = model.stations[node];
    if (station.disc_mass > 0) draft.card_at("disk", node, {{"mass", station.disc_mass * mass_unit}});
    if (station.stiffness > 0) {
      draft.card_at("bearing", node, {{"k", station.stiffness}, {"k_tilt", station.rotational_stiffness}});
    } else if (station.rotational_stiffness > 0) {
      draft.card_at("bearing", node, {{"k_tilt", station.rotational_stiffness}});
    }
    draft.with_map = draft.with_map && (station.stiffness > 0 || station.rotational_stiffness == 0);
  }
  draft.remarks.emplace_back(
      "the shaft's mass stays lumped at the stations; G is taken as E / 2.6, and the discs have no Ip or Id");
  return draft;
}

Draft from_spindle(std::string_view program, const formats::Document& document) {
  const spindle::Model model = spindle::corrected_model(program, document);
  Draft draft{.cards = "units inch-pound\n", .with_map = false};
  draft.card("material steel", {{"E", model.youngs_modulus}, {"rho", model.density * pounds_per_mass}});
  for (const auto& segment : model.segments)
    draft.card("shaft", {{"length", segment.length}, {"od", segment.diameter}, {"id", segment.bore}});
  draft.card_at("bearing name=tailstock", 0, {{"k", rigid}});
  for (const spindle::Support& support : model.supports) {
    constexpr std::string_view openings[] = {"bearing name=front", "bearing name=rear", "seal name=damper"};
    for (const int joint : {support.element - 1, support.element}) {
      const double share = joint < support.element ? support.inner_share : 1 - support.inner_share;
      if (share == 0 || (support.stiffness == 0 && support.damping == 0)) continue;
      draft.card_at(fmt::format("{}-{}", openings[static_cast<int>(support.role)], joint), joint,
                    {{"k", share * support.stiffness}, {"c", share * support.damping}});
    }
  }
  draft.remarks.emplace_back(
      "each support acts alike in x and y, shared between two nodes; G is taken as E / 2.6; the cutting "
      "forces are left behind");
  if (program == "optm") draft.remarks.emplace_back("the design is the start of the search, not its optimum");
  return draft;
}

Draft from_natfrq(const formats::Document& document) {
  const tension::Shaft& shaft = document.as<tension::NatfrqDeck>().shaft;
  // The deck names no units, but they follow from the modulus of a metal. Frequencies do not depend on them.
  const bool metric = shaft.modulus > 2e10;
  const double unit = metric || shaft.modulus < 2e8 ? 1 : 12;  // of length, in those of the cards
  const double mass_unit = metric ? 1 : pounds_per_mass / unit;
  Draft draft{.cards = metric ? "units si\n" : "units inch-pound\n", .horizontal = false, .with_map = false};
  const double diameter = unit * std::pow(64 * shaft.second_moment / std::numbers::pi, 0.25);
  const double area = std::numbers::pi / 4 * diameter * diameter;
  draft.card("material shaft",
             {{"E", shaft.modulus / (unit * unit)}, {"rho", shaft.mass * mass_unit / unit / area}});
  // Under great tension the shaft bends only in a short stretch above the clamp, which the mesh must resolve.
  const double stretches = std::sqrt(std::abs(shaft.h()) + std::abs(shaft.g()));
  const int elements = 100 * static_cast<int>(std::clamp(std::ceil(stretches / 40), 2.0, 20.0));
  for (int i = 0; i < elements; ++i) {
    const double height = shaft.length * (i + 0.5) / elements;
    draft.card("shaft", {{"length", unit * shaft.length / elements},
                         {"od", diameter},
                         {"axial_force", shaft.tension + shaft.weight * height}});
  }
  draft.card_at("bearing name=bottom", 0, {{"k", rigid}, {"k_tilt", rigid}});
  draft.card_at("bearing name=top", elements, {{"k", rigid}});
  draft.remarks.push_back(fmt::format(
      "from its modulus, the deck is taken to be in {}; the section is the solid one of the same EI and mass",
      metric      ? "metres and newtons"
      : unit == 1 ? "inches and pounds"
                  : "feet and pounds"));
  return draft;
}

formats::Document read(const Draft& draft) {
  formats::Document document = formats::read_text(deck_format(), draft.cards, "the lifted model");
  document.fields.clear();
  return document;
}

// Asks for the usual analyses, up to a round speed beyond the second bending frequency.
void add_analyses(Draft& draft) {
  const Model model = read(draft).as<Deck>().model;
  const System system = assemble(model.rotor);
  const bool held = system.restrained(0);
  if (draft.horizontal && held) draft.card("static", {});
  draft.card("modes speeds=0", {{"count", draft.modes}, {"max_log_dec", system.conservative() ? 10 : 1000}});
  const std::optional<SpeedScale> scale = speed_scale(system);
  if (!scale) return;
  const std::string range = fmt::format("range=0,{:.2g}", scale->top_rpm);
  draft.card("campbell " + range, {{"points", usual_campbell_points}, {"modes", usual_campbell_modes}});
  draft.card("critical_speeds " + range, {});
  if (!draft.with_map || !held) return;
  const double stiffness =
      system.mass * std::pow(scale->lowest_frequency, 2) / deck_unit(Quantity::stiffness, model.units).size;
  const int decade = static_cast<int>(std::clamp(std::round(std::log10(stiffness)), -3.0, 20.0));
  draft.card(fmt::format("critical_speed_map stiffness=1e{},1e{}", decade - 2, decade + 3), {});
}

Draft draft_of(std::string_view program, const formats::Document& document, const Request& request) {
  if (program == "shaft1") return from_shaft1(document, request);
  if (program == "myklestad") return from_myklestad(document);
  if (program == "natfrq") return from_natfrq(document);
  if (program == "grd" || program == "grs") return from_geared(program, document);
  for (const Program& member : spindle::family().programs) {
    if (member.id == program) return from_spindle(program, document);
  }
  throw UsageError(fmt::format(
      "a deck of {} cannot be lifted; rotor takes those of shaft1, myklestad, natfrq, grd, grs and the "
      "spindle programs",
      program));
}

}  // namespace

formats::Document to_rotor(std::string_view program, const formats::Document& document,
                           const Request& request) {
  Draft draft = draft_of(program, document, request);
  if (!draft.has_analyses) add_analyses(draft);
  draft.cards += fmt::format("source lifted from a deck of {}\n", program);
  if (!document.title.empty()) {
    draft.cards += "title " + formats::printable(document.title) + '\n';
  }
  formats::Document lifted = read(draft);
  for (std::string& remark : draft.remarks) {
    lifted.diagnostics.push_back({.severity = formats::Severity::warning, .message = std::move(remark)});
  }
  return lifted;
}

}  // namespace rotordeck::convert
