// The model as it was understood.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/rotor/schema.hpp"
#include "report/json.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/elements/shaft.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/computed_bearings.hpp"
#include "rotor/report/train_view.hpp"

namespace rotordeck::rotor {
namespace {

class ModelReport final : public Report {
 public:
  using Report::Report;

  void add_json(Json& results) const override {
    if (!run_.has_shaft()) return;
    results["rotor"] = {{"mass", run_.mass.mass},
                        {"length", run_.mass.length},
                        {"centre_of_gravity", run_.mass.centre_of_gravity},
                        {"Ip", run_.mass.polar_inertia},
                        {"Id", run_.mass.diametral_inertia},
                        {"positions", z_}};
  }

  void add_tables(Tables& tables) const override {
    add_checks(run_, tables);
    if (run_.has_shaft()) add_summary(tables);
    add_materials(tables);
    if (!rotor_.elements.empty()) add_elements(tables);
    add_shaft_damping(tables);
    add_disks(tables);
    add_designs(run_, tables);
    add_supports(tables);
    add_fluid_masses(tables);
    add_loads(tables);
  }

  void add_figures(Figures& figures) const override {
    if (!run_.has_shaft()) return;
    if (is_train(rotor_)) return figures.main.push_back(draw_train(run_));
    report::ShaftSketch made = sketch("section", "Section of the rotor", true);
    if (!rotor_.disks.empty())
      made.caption = "A disk is drawn with the diameter of a solid one of the same mass and polar inertia.";
    figures.main.push_back(draw(made));
  }

  void add_headlines(Headlines& headlines) const override {
    if (!run_.has_shaft()) return;
    if (run_.mass.mass == 0) return;  // a table of inertias and springs
    const bool several = rotor_.shafts.size() > 1;
    headlines.main.push_back(
        headline("mass", several ? "mass of the first shaft" : "mass", run_.mass.mass, Quantity::mass));
    headlines.main.push_back(headline("length", several ? "length of the first shaft" : "length",
                                      run_.mass.length, Quantity::length));
  }

 private:
  void add_summary(Tables& tables) const {
    const MassProperties& body = run_.mass;
    TableMaker made("rotor", rotor_.shafts.size() > 1 ? "The first shaft" : "The rotor",
                    {{"nodes"},
                     {"length", unit(Quantity::length)},
                     {"mass", unit(Quantity::mass)},
                     {"centre_of_gravity", unit(Quantity::length)},
                     {"Ip", unit(Quantity::inertia)},
                     {"Id", unit(Quantity::inertia)},
                     {"rotation"}});
    const std::size_t nodes = rotor_.shafts.size() > 1 ? rotor_.shafts[1].node : z_.size();
    made.row({nodes, body.length, body.mass, body.centre_of_gravity, body.polar_inertia,
              body.diametral_inertia, rotor_.reversed ? "clockwise (y to x)" : "counterclockwise (x to y)"});
    made.add_to(tables.main);
  }

  void add_materials(Tables& tables) const {
    TableMaker made("materials", "Materials",
                    {{"material"},
                     {"E", unit(Quantity::modulus)},
                     {"G", unit(Quantity::modulus)},
                     {"rho", unit(Quantity::density)}});
    std::map<std::string, const Material*> used;
    for (const Element& element : rotor_.elements) used.emplace(element.material.name, &element.material);
    for (const auto& [name, material] : used)
      made.row({name, material->youngs_modulus, material->shear_modulus, material->density});
    made.add_to(tables.main);
  }

  void add_elements(Tables& tables) const {
    TableMaker made("elements", "Shaft elements",
                    {{"from"},
                     {"to"},
                     {"position", unit(Quantity::length)},
                     {"length", unit(Quantity::length)},
                     {"od", unit(Quantity::length)},
                     {"id", unit(Quantity::length)},
                     {"mass", unit(Quantity::mass)},
                     {"axial_force", unit(Quantity::force)},
                     {"material"},
                     {"effects"}});
    for (const Element& element : rotor_.elements) {
      const std::string effects =
          fmt::format("{}{}{}{}", element.shear ? "S" : "", element.rotary_inertia ? "R" : "",
                      element.gyroscopic ? "G" : "", element.lumped_mass ? "L" : "");
      made.row({element.node, element.node + 1, z_[element.node], element.length, element.outer_diameter,
                element.inner_diameter, rigid_body_of(element).mass, element.axial_force,
                element.material.name, effects});
    }
    made.table.note = "Effects: S shear, R rotary inertia, G gyroscopic moments, L lumped mass.";
    made.add_to(tables.main);
  }

  void add_shaft_damping(Tables& tables) const {
    TableMaker made("shaft_damping", "Proportional damping of the shaft",
                    {{"from"}, {"to"}, {"alpha", {"1/s"}}, {"beta", {"us", 1e-6}}});
    for (const Element& element : rotor_.elements) {
      if (element.mass_damping > 0 || element.stiffness_damping > 0)
        made.row({element.node, element.node + 1, element.mass_damping, element.stiffness_damping});
    }
    if (made.table.rows.empty()) return;
    made.table.note =
        "This damping does not rotate. The internal friction of a real shaft does, and can drive whirl.";
    made.add_to(tables.main);
  }

  void add_fluid_masses(Tables& tables) const {
    Headings headings{{"name"}, {"node"}, {"speed", unit(Quantity::speed)}};
    for (const std::string_view name : mass_coefficient_names)
      headings.push_back({std::string(name), unit(Quantity::mass)});
    TableMaker made("mass_coefficients", "Mass coefficients of bearings and seals", headings);
    const auto massless = [](const Coefficients& row) { return row.mass == std::array<double, 4>{}; };
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const Bearing& bearing = as_typed(run_, i);
      if (std::ranges::all_of(bearing.table, massless)) continue;
      for (std::size_t row = 0; row < bearing.table.size(); ++row) {
        const auto [xx, xy, yx, yy] = bearing.table[row].mass;
        made.row({support_name(rotor_, i), bearing.node,
                  bearing.speeds.empty() ? Cell() : bearing.speeds[row], xx, xy, yx, yy});
      }
    }
    made.add_to(tables.main);
  }

  void add_disks(Tables& tables) const {
    TableMaker made("disks", "Disks",
                    {{"node"},
                     {"position", unit(Quantity::length)},
                     {"mass", unit(Quantity::mass)},
                     {"Ip", unit(Quantity::inertia)},
                     {"Id", unit(Quantity::inertia)},
                     {"name"}});
    for (const Disk& disk : rotor_.disks)
      made.row({disk.node, z_[disk.node], disk.mass, disk.polar_inertia, disk.diametral_inertia, disk.name});
    made.add_to(tables.main);
  }

  Headings with_coefficients(Headings headings) const {
    for (int i = 0; i < 8; ++i)
      headings.push_back(
          {std::string(coefficient_names[i]), unit(i < 4 ? Quantity::stiffness : Quantity::damping)});
    return headings;
  }

  static Cells followed_by(Cells cells, const Coefficients& row) {
    cells.insert(cells.end(), row.stiffness.begin(), row.stiffness.end());
    cells.insert(cells.end(), row.damping.begin(), row.damping.end());
    return cells;
  }

  void add_supports(Tables& tables) const {
    TableMaker films("bearings", "Bearings and seals",
                     with_coefficients({{"name"}, {"node"}, {"speed", unit(Quantity::speed)}}));
    TableMaker tilts("tilt_springs", "Tilt springs",
                     {{"name"}, {"node"}, {"k_tilt", unit(Quantity::tilt_stiffness)}});
    TableMaker pedestals("pedestals", "Pedestals",
                         with_coefficients({{"under"}, {"mass", unit(Quantity::mass)}}));
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const Bearing& bearing = as_typed(run_, i);
      const std::string name = support_name(rotor_, i);
      for (std::size_t row = 0; row < bearing.table.size(); ++row) {
        if (bearing.design && bearing.speeds.empty() && bearing.table[0] == Coefficients{}) break;
        films.row(followed_by({name, bearing.node, bearing.speeds.empty() ? Cell() : bearing.speeds[row]},
                              bearing.table[row]));
      }
      if (bearing.tilt_stiffness > 0) tilts.row({name, bearing.node, bearing.tilt_stiffness});
      if (bearing.pedestal)
        pedestals.row(followed_by({name, bearing.pedestal->mass}, bearing.pedestal->mount));
    }
    for (TableMaker* made : {&films, &tilts, &pedestals}) made->add_to(tables.main);
  }

  void add_loads(Tables& tables) const {
    TableMaker unbalances(
        "unbalances", "Unbalances",
        {{"node"}, {"amount", unit(Quantity::unbalance)}, {"phase", unit(Quantity::degrees), 1}});
    for (const Unbalance& item : rotor_.unbalances) unbalances.row({item.node, item.amount, item.phase_deg});
    unbalances.add_to(tables.main);
    TableMaker forces("forces", "Steady forces",
                      {{"node"}, {"fx", unit(Quantity::force)}, {"fy", unit(Quantity::force)}});
    for (const Force& item : rotor_.forces) forces.row({item.node, item.x, item.y});
    forces.add_to(tables.main);
  }

  std::vector<double> z_ = rotor_.positions();
};

}  // namespace

std::unique_ptr<Report> model_report(const Run& run) {
  return std::make_unique<ModelReport>(run);
}

}  // namespace rotordeck::rotor
