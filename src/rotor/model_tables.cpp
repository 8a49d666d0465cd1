// The model as it was understood.
#include <fmt/core.h>

#include "formats/rotor/schema.hpp"
#include "rotor/report.hpp"
#include "rotor/table_maker.hpp"

namespace rotordeck::rotor {
namespace {

using enum Quantity;
using report::Cell;

class ModelTables {
 public:
  explicit ModelTables(const Results& results)
      : results_(results), rotor_(results.model.rotor), z_(rotor_.positions()) {}

  std::vector<report::Table> make() {
    summary();
    materials();
    elements();
    disks();
    supports();
    loads();
    return std::move(tables_);
  }

 private:
  Unit unit(Quantity quantity) const { return deck_unit(quantity, results_.model.units); }

  void summary() {
    const MassProperties& body = results_.mass;
    TableMaker made("rotor", "The rotor",
                    {{"nodes"},
                     {"length", unit(length)},
                     {"mass", unit(mass)},
                     {"centre_of_gravity", unit(length)},
                     {"Ip", unit(inertia)},
                     {"Id", unit(inertia)},
                     {"rotation"}});
    made.row({z_.size(), body.length, body.mass, body.centre_of_gravity, body.polar_inertia,
              body.diametral_inertia, rotor_.reversed ? "clockwise (y to x)" : "counterclockwise (x to y)"});
    made.add_to(tables_);
  }

  void materials() {
    TableMaker made("materials", "Materials",
                    {{"material"}, {"E", unit(modulus)}, {"G", unit(modulus)}, {"rho", unit(density)}});
    std::map<std::string, const Material*> used;
    for (const Element& element : rotor_.elements) used.emplace(element.material.name, &element.material);
    for (const auto& [name, material] : used)
      made.row({name, material->youngs_modulus, material->shear_modulus, material->density});
    made.add_to(tables_);
  }

  void elements() {
    TableMaker made("elements", "Shaft elements",
                    {{"from"},
                     {"to"},
                     {"position", unit(length)},
                     {"length", unit(length)},
                     {"od", unit(length)},
                     {"id", unit(length)},
                     {"mass", unit(mass)},
                     {"axial_force", unit(force)},
                     {"material"},
                     {"effects"}});
    for (const Element& element : rotor_.elements) {
      const std::string effects =
          fmt::format("{}{}{}{}", element.shear ? "S" : "", element.rotary_inertia ? "R" : "",
                      element.gyroscopic ? "G" : "", element.lumped_mass ? "L" : "");
      made.row({element.node, element.node + 1, z_[element.node], element.length, element.outer_diameter,
                element.inner_diameter, beam_of(element).mass_per_length * element.length,
                element.axial_force, element.material.name, effects});
    }
    made.table.note = "Effects: S shear, R rotary inertia, G gyroscopic moments, L lumped mass.";
    made.add_to(tables_);
  }

  void disks() {
    TableMaker made("disks", "Disks",
                    {{"node"},
                     {"position", unit(length)},
                     {"mass", unit(mass)},
                     {"Ip", unit(inertia)},
                     {"Id", unit(inertia)},
                     {"name"}});
    for (const Disk& disk : rotor_.disks)
      made.row({disk.node, z_[disk.node], disk.mass, disk.polar_inertia, disk.diametral_inertia, disk.name});
    made.add_to(tables_);
  }

  std::vector<TableMaker::Heading> with_coefficients(std::vector<TableMaker::Heading> headings) const {
    for (int i = 0; i < 8; ++i)
      headings.push_back({std::string(coefficient_names[i]), unit(i < 4 ? stiffness : damping)});
    return headings;
  }

  static std::vector<Cell> followed_by(std::vector<Cell> cells, const Coefficients& row) {
    cells.insert(cells.end(), row.stiffness.begin(), row.stiffness.end());
    cells.insert(cells.end(), row.damping.begin(), row.damping.end());
    return cells;
  }

  void supports() {
    TableMaker films("bearings", "Bearings and seals",
                     with_coefficients({{"name"}, {"node"}, {"speed", unit(speed)}}));
    TableMaker tilts("tilt_springs", "Tilt springs", {{"name"}, {"node"}, {"k_tilt", unit(tilt_stiffness)}});
    TableMaker pedestals("pedestals", "Pedestals", with_coefficients({{"under"}, {"mass", unit(mass)}}));
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const Bearing& bearing = rotor_.bearings[i];
      const std::string name = support_name(rotor_, i);
      for (std::size_t row = 0; row < bearing.table.size(); ++row) {
        films.row(followed_by({name, bearing.node, bearing.speeds.empty() ? Cell() : bearing.speeds[row]},
                              bearing.table[row]));
      }
      if (bearing.tilt_stiffness > 0) tilts.row({name, bearing.node, bearing.tilt_stiffness});
      if (bearing.pedestal)
        pedestals.row(followed_by({name, bearing.pedestal->mass}, bearing.pedestal->mount));
    }
    for (TableMaker* made : {&films, &tilts, &pedestals}) made->add_to(tables_);
  }

  void loads() {
    TableMaker unbalances("unbalances", "Unbalances",
                          {{"node"}, {"amount", unit(unbalance)}, {"phase", unit(degrees)}});
    for (const Unbalance& item : rotor_.unbalances) unbalances.row({item.node, item.amount, item.phase_deg});
    unbalances.add_to(tables_);
    TableMaker forces("forces", "Steady forces", {{"node"}, {"fx", unit(force)}, {"fy", unit(force)}});
    for (const Force& item : rotor_.forces) forces.row({item.node, item.x, item.y});
    forces.add_to(tables_);
  }

  const Results& results_;
  const Rotor& rotor_;
  std::vector<double> z_;
  std::vector<report::Table> tables_;
};

}  // namespace

std::vector<report::Table> model_tables(const Results& results) {
  return ModelTables(results).make();
}

std::string support_name(const Rotor& rotor, std::size_t index) {
  const auto& all = rotor.bearings;
  if (!all[index].name.empty()) return all[index].name;
  if (!all[index].seal) return fmt::format("bearings[{}]", index);
  const auto first_seal =
      std::partition_point(all.begin(), all.end(), [](const Bearing& item) { return !item.seal; });
  return fmt::format("seals[{}]", index - (first_seal - all.begin()));
}

}  // namespace rotordeck::rotor
