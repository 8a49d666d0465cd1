// The geometry and the oil of computed bearings, as they were understood.
#include <fmt/core.h>

#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/report/computed_bearings.hpp"

namespace rotordeck::rotor {
namespace {

class DesignTables {
 public:
  explicit DesignTables(const Run& run) : run_(run) {}

  void add(std::size_t index) {
    const ComputedBearing& computed = run_.computed->each[index];
    if (!computed.typed.design) return;
    const BearingDesign& design = *computed.typed.design;
    const std::string name = support_name(run_.model.rotor, index);
    if (design.film) add_film(name, *design.film);
    if (const auto& rolling = design.rolling) {
      const bool balls = rolling->type == RollingType::ball;
      rolling_.row({name, balls ? "ball" : "roller", rolling->count, balls ? rolling->ball_diameter : Cell(),
                    balls ? Cell() : rolling->roller_length, rolling->contact_angle_deg,
                    rolling->damping_time});
    }
    if (design.damper) add_damper(name, *design.damper);
    if (design.pedestal_damper) add_damper("under " + name, *design.pedestal_damper);
    if (!design.carries_load()) return;
    loads_.row({name, run_.has_shaft() ? computed.typed.node : Cell(), computed.load.size,
                computed.load.angle_deg, design.load ? "stated" : "statics"});
  }

  void add_to(Tables& tables) {
    for (TableMaker* made : {&films_, &rolling_, &dampers_, &oils_, &loads_}) made->add_to(tables.main);
  }

 private:
  Unit unit(Quantity quantity) const { return deck_unit(quantity, run_.model.units); }

  void add_film(const std::string& name, const Film& film) {
    constexpr const char* types[] = {"plain", "lobed", "tilting", "short"};
    films_.row(joined<Cell>(
        {name, types[static_cast<int>(film.type)], film.diameter, film.length, film.clearance},
        film.has_pads() ? Cells{film.pads, film.arc_deg, film.preload, film.offset, film.pad_angle_deg}
                        : Cells{}));
    if (film.type == FilmType::tilting) {
      films_.table.note =
          "The coefficients of tilting pads are those for whirl at the speed of the shaft. Subsynchronous "
          "modes meet somewhat different ones.";
    }
    add_oil(name, film.oil);
  }

  void add_damper(const std::string& name, const Damper& damper) {
    dampers_.row({name, damper.diameter, damper.length, damper.clearance, damper.lands, damper.orbit,
                  damper.cavitated ? "cavitated" : "full"});
    add_oil(name, damper.oil);
  }

  void add_oil(const std::string& name, const Oil& oil) {
    const bool graded = !oil.viscosity;
    oils_.row({name, oil.viscosity, graded ? oil.grade : Cell(),
               oil.nu100 ? oil.nu100 : usual_nu100(oil.grade), oil.density, oil.temperature_c,
               oil.supply_temperature_c, oil.supply_flow,
               oil.supply_temperature_c ? oil.heat_share : Cell()});
  }

  const Run& run_;
  FilmUnitsShown shown_ = film_units(run_.model.units);
  Unit length_ = unit(Quantity::length);
  Unit angle_ = unit(Quantity::degrees);
  TableMaker films_{"films",
                    "Oil-film bearings",
                    {{"name"},
                     {"type"},
                     {"diameter", length_},
                     {"length", length_},
                     {"clearance", shown_.film, 2},
                     {"pads"},
                     {"arc", angle_, 1},
                     {"preload", {}, 3},
                     {"offset", {}, 3},
                     {"pad_angle", angle_, 1}}};
  TableMaker rolling_{"rolling_bearings",
                      "Rolling bearings",
                      {{"name"},
                       {"type"},
                       {"count"},
                       {"ball_diameter", length_},
                       {"roller_length", length_},
                       {"contact_angle", angle_, 1},
                       {"damping_time", {"us", 1e-6}, 2}}};
  TableMaker dampers_{"dampers",
                      "Squeeze-film dampers",
                      {{"name"},
                       {"diameter", length_},
                       {"length", length_},
                       {"clearance", shown_.film, 2},
                       {"lands"},
                       {"orbit", {}, 3},
                       {"film"}}};
  TableMaker oils_{"oils",
                   "Oils",
                   {{"name"},
                    {"viscosity", shown_.viscosity},
                    {"grade"},
                    {"nu100", {"mm^2/s"}, 2},
                    {"density", unit(Quantity::density)},
                    {"temperature", unit(Quantity::temperature), 1},
                    {"supply", unit(Quantity::temperature), 1},
                    {"supply_flow", shown_.flow},
                    {"heat_share", {}, 2}}};
  TableMaker loads_{
      "steady_bearing_loads",
      "Steady loads on the bearings",
      {{"name"}, {"node"}, {"load", unit(Quantity::force)}, {"load_angle", angle_, 1}, {"from"}}};
};

}  // namespace

void add_designs(const Run& run, Tables& tables) {
  if (!run.computed) return;
  DesignTables made(run);
  for (std::size_t i = 0; i < run.computed->each.size(); ++i) made.add(i);
  made.add_to(tables);
}

FilmUnitsShown film_units(Units units) {
  const Unit film = deck_unit(Quantity::amplitude, units);
  if (units == Units::inch_pound) {
    const Unit psi = deck_unit(Quantity::modulus, units);
    return {.film = film,
            .pressure = psi,
            .power = deck_unit(Quantity::power, units),
            .flow = deck_unit(Quantity::flow, units),
            .viscosity = {"ureyn", 1e-6 * psi.size}};
  }
  return {.film = film,
          .pressure = {"MPa", 1e6},
          .power = {"kW", 1e3},
          .flow = deck_unit(Quantity::flow, Units::millimetre),
          .viscosity = {"mPa s", 1e-3}};
}

std::string with_unit(double value, Unit unit) {
  return fmt::format("{}{}{}", report::readable(value / unit.size, 3), unit.name.empty() ? "" : " ",
                     unit.name);
}

}  // namespace rotordeck::rotor
