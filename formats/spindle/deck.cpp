#include "formats/spindle/deck.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/usual_values.hpp"

namespace rotordeck::spindle {
namespace {

using formats::indexed;
using formats::Item;
using formats::Items;
using formats::Layout;
using formats::value;

constexpr int most_slaves = 20;  // five masters must remain, to stand for the five joints of the workpiece

// A size that the original read, although its arrays allowed only one value.
Item fixed(const char* name, int& target, int only, std::string_view meaning) {
  return value(name, target, "", meaning).between(only, only);
}

Item damper(Lathe& lathe, std::string_view meaning) {
  return value("damper", lathe.damper, "lb s/in", meaning).at_least(0);
}

Items section_items(Lathe& lathe) {
  Items items;
  for (std::size_t i = 0; i < lathe.sections.size(); ++i) {
    const std::string name = indexed("sections", i);
    SpindleSection& section = lathe.sections[i];
    items.push_back(
        value(name + ".diameter", section.diameter, "in", "outer diameter (SD1)").above(spindle_bore));
    items.push_back(value(name + ".length", section.length, "in", "length (SL1)").above(0));
  }
  return items;
}

void lathe_records(Layout& io, Lathe& lathe, Analysis analysis) {
  Items places{
      fixed("elements", lathe.elements, element_count, "number of elements (NUE)"),
      fixed("nodes_per_element", lathe.nodes_per_element, 2, "joints of each element (NODES)"),
      value("rear_bearing_element", lathe.rear_bearing_element, "", "element of the rear bearing (NR)")
          .between(1, element_count)};
  Items damping{
      value("front_damping", lathe.front_damping, "lb s/in", "damping of the front bearing (D1)").at_least(0),
      value("rear_damping", lathe.rear_damping, "lb s/in", "damping of the rear bearing (D2)").at_least(0)};
  if (analysis != Analysis::fviba) {
    places.push_back(value("damper_element", lathe.damper_element, "",
                           "element of the damper; outside 1 to 12, none (ND)"));
    damping.push_back(damper(lathe, "the external damper (D12)"));
  }
  const bool ratio_rules = analysis == Analysis::fvibc || analysis == Analysis::tvibi;
  const Item front = ratio_rules ? value("front_stiffness", lathe.front_stiffness, "lb/in",
                                         "unused: stiffness_ratio replaces it (KF)")
                                 : value("front_stiffness", lathe.front_stiffness, "lb/in",
                                         "stiffness of the front bearing (KF)")
                                       .above(0);

  io.record("elements and supports", places);
  io.record("stiffness",
            {value("youngs_modulus", lathe.youngs_modulus, "psi", "Young's modulus (SE)").above(0), front,
             value("rear_stiffness", lathe.rear_stiffness, "lb/in", "stiffness of the rear bearing (KR)")
                 .above(0)});
  io.record("damping", damping);
  io.record("workpiece",
            {value("workpiece_element_length", lathe.workpiece_element_length, "in",
                   "length of each of the workpiece's five elements (WL)")
                 .above(0),
             value("workpiece_diameter", lathe.workpiece_diameter, "in", "diameter of the workpiece (WD)")
                 .above(0)});
  io.record("spindle elements 6 to 12", section_items(lathe));
  if (analysis == Analysis::fviba) return;
  io.record("stiffness ratio",
            {value("stiffness_ratio", lathe.stiffness_ratio, "", "front stiffness over rear (RR)").above(0)});
}

void size_record(Layout& io, LatheDeck& deck) {
  io.record("size",
            {value("slaves", deck.slaves, "", "freedoms condensed away (NSD)").between(0, most_slaves),
             fixed("freedoms", deck.freedoms, freedom_count, "freedoms of the whole model (N1)")});
}

void force_record(Layout& io, LatheDeck& deck) {
  io.record("forces",
            {value("force_at_joint_2", deck.forces[0], "lb", "static force before release (F1, FU1)"),
             value("force_at_joint_3", deck.forces[1], "lb", "static force before release (F2, FU2)")});
}

Item load_point(LatheDeck& deck) {
  return value("load_point", deck.load_point, "",
               "place of the load in the arranged order; in corrected mode its joint, 1 to 12 (NIC)")
      .between(1, freedom_count);
}

void fviba_layout(Layout& io, LatheDeck& deck) {
  io.file("YZ.DAT");
  lathe_records(io, deck.lathe, Analysis::fviba);
  force_record(io, deck);
  io.record("damper", {damper(deck.lathe, "the external damper, in element 12 (D12)")});
}

void fvibc_layout(Layout& io, LatheDeck& deck) {
  io.file("BA.DAT");
  size_record(io, deck);
  io.file("PAS.DAT");
  lathe_records(io, deck.lathe, Analysis::fvibc);
  io.file("FORCE.DAT");
  force_record(io, deck);
  io.file("FOR011.DAT");
  io.record("fit weight",
            {value("fit_weight", deck.fit_weight, "", "weight of the first three points of the fit (WW)")
                 .above(0)});
}

void tvibi_layout(Layout& io, LatheDeck& deck) {
  io.file("BA.DAT");
  size_record(io, deck);
  io.file("TRO4.DAT");
  lathe_records(io, deck.lathe, Analysis::tvibi);
  io.file("FORCE.DAT");
  io.record("impulse", {load_point(deck)});
}

void tvibe_layout(Layout& io, LatheDeck& deck) {
  io.file("BAA.DAT");
  size_record(io, deck);
  io.file("TRO5.DAT");
  lathe_records(io, deck.lathe, Analysis::tvibe);
  io.file("FORCE.DAT");
  io.record("pulse", {load_point(deck),
                      value("pulse_decay", deck.pulse_decay, "1/s", "decay rate of the pulse (DEC)")});
}

std::string variable_name(const std::string& point, std::size_t variable) {
  return point + "." + design_variable_names[variable];
}

Items design_items(const std::string& point, Design& design) {
  const auto item = [&](DesignVariable variable, std::string_view unit, std::string_view meaning) {
    return value(variable_name(point, variable), design[variable], unit, meaning);
  };
  return {item(rear_bearing_position, "in", "rear bearing, from the free end"),
          item(damper_position, "in", "damper, from the free end"),
          item(stiffness_ratio, "", "front stiffness over rear")};
}

Items limit_items(const std::string& point, Design& design) {
  Items items = design_items(point, design);
  for (Item& item : items) item = std::move(item).above(0);
  for (const DesignVariable position : {rear_bearing_position, damper_position}) {
    items[position] = std::move(items[position]).at_most(design_reach);
  }
  return items;
}

void search_layout(Layout& io, SearchDeck& deck) {
  io.file("VERO.DAT");
  io.record(
      "search",
      {fixed("limited_variables", deck.limited_variables, 3, "variables with limits (N)"),
       fixed("variables", deck.variables, 3, "design variables (NP)"),
       fixed("complex_size", deck.complex_size, vertex_count, "vertices of the complex (K)"),
       fixed("implicit_constraints", deck.implicit_constraints, 0, "implicit constraints (M)"),
       fixed("constraints", deck.constraints, 3, "constraints of both kinds (MM)"),
       value("iteration_limit", deck.iteration_limit, "", "most iterations (MAXM)").at_least(1),
       value("print_interval", deck.print_interval, "",
             "iterations between entries of the log; 0, none (IPRINT)")
           .at_least(0),
       value("echo", deck.echo, "", "1 repeats the data in the log (IDATA)"),
       value("tolerance", deck.tolerance, "in", "spread of the objective at convergence (EPSI)"),
       value("inset", deck.inset, "", "how far inside a broken limit a vertex is put (DELTA)").at_least(0)});
  io.record("lower limits", limit_items("lower", deck.lower));
  io.record("upper limits", limit_items("upper", deck.upper));
  io.record("start", design_items("start", deck.start));
  io.record("source of the complex",
            {value("complex_given", deck.complex_given, "", "0 draws the vertices at random (IX)")});
  if (!io.when(deck.complex_given != 0, "if complex_given is not 0")) return;
  Items items;
  for (std::size_t i = 0; i < deck.vertices.size(); ++i) {
    const Items vertex = design_items(indexed("vertices", i), deck.vertices[i]);
    items.insert(items.end(), vertex.begin(), vertex.end());
  }
  io.record("vertices, of which the start replaces the first", items);
}

void check_search(const SearchDeck& deck, formats::Faults& faults) {
  Design ranges;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    ranges[i] = deck.upper[i] - deck.lower[i];
    if (ranges[i] <= 0) {
      faults.error(variable_name("upper", i),
                   fmt::format("must be above the lower limit, {}", deck.lower[i]));
    }
  }
  const double narrowest = *std::min_element(ranges.begin(), ranges.end());
  constexpr double rounding = 1e-12;  // 0.3 is not over the range from 0.4 to 0.7
  if (narrowest > 0 && deck.inset > narrowest * (1 + rounding)) {
    faults.error("inset", fmt::format("must not exceed the narrowest range between limits, {:g}", narrowest));
  }
}

template <Analysis analysis>
formats::Screened<LatheDeck> lathe_format(void (*layout)(Layout&, LatheDeck&)) {
  return {layout, nullptr,
          [](const LatheDeck& deck, formats::Faults& faults) { screen_lathe(deck, analysis, faults); }};
}

}  // namespace

const formats::DeckFormat& deck_format(Analysis analysis) {
  static const std::array all{
      lathe_format<Analysis::fviba>(fviba_layout), lathe_format<Analysis::fvibc>(fvibc_layout),
      lathe_format<Analysis::tvibi>(tvibi_layout), lathe_format<Analysis::tvibe>(tvibe_layout)};
  return all.at(static_cast<std::size_t>(analysis));
}

const formats::DeckFormat& search_format() {
  static const formats::Screened<SearchDeck> format(search_layout, check_search, screen_search);
  return format;
}

}  // namespace rotordeck::spindle
