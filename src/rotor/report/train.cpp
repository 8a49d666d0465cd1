// The parts of a drive train, as they were understood.
#include <fmt/core.h>

#include "report/json.hpp"
#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

class TrainReport final : public Report {
 public:
  using Report::Report;

  bool has_result() const override { return run_.has_shaft(); }

  void add_json(Json& results) const override {
    Json& shafts = results["rotor"]["shafts"];
    for (int i = 0; i < std::ssize(rotor_.shafts); ++i) {
      const MassProperties body = mass_properties(rotor_, i);
      shafts.push_back({{"name", shaft_name(rotor_, i)},
                        {"speed_ratio", rotor_.shafts[i].speed_ratio},
                        {"mass", body.mass},
                        {"length", body.length},
                        {"centre_of_gravity", body.centre_of_gravity},
                        {"Ip", body.polar_inertia},
                        {"Id", body.diametral_inertia}});
    }
  }

  void add_tables(Tables& tables) const override {
    add_shafts(tables);
    add_cones(tables);
    add_couplings(tables);
    add_meshes(tables);
    add_supports(tables);
    add_bows(tables);
    add_excitations(tables);
  }

  void add_notices(std::vector<Notice>& found) const override {
    if (rotor_.meshes.empty() || !rotor_.motions.lateral || rotor_.motions.torsional) return;
    found.push_back({"gears-held",
                     "Torsion is not among the motions, so the gears are held from turning and their teeth "
                     "act as a stiff lateral spring."});
  }

 private:
  void add_shafts(Tables& tables) const {
    if (!is_train(rotor_) && rotor_.shafts.front().speed_ratio == 1) return;
    TableMaker made("shafts", "Shafts",
                    {{"name"},
                     {"first_node"},
                     {"speed_ratio", {}, 6},
                     {"length", unit(Quantity::length)},
                     {"mass", unit(Quantity::mass)},
                     {"Ip", unit(Quantity::inertia)}});
    for (int i = 0; i < std::ssize(rotor_.shafts); ++i) {
      const MassProperties body = mass_properties(rotor_, i);
      made.row({shaft_name(rotor_, i), rotor_.shafts[i].node, rotor_.shafts[i].speed_ratio, body.length,
                body.mass, body.polar_inertia});
    }
    const Motions& motions = rotor_.motions;
    made.table.note = fmt::format(
        "Lateral motion is {}, torsion {} and axial motion {}. Speeds are those of a shaft with the ratio 1.",
        motions.lateral ? "free" : "held", motions.torsional ? "free" : "held",
        motions.axial ? "free" : "held");
    made.add_to(tables.main);
  }

  void add_cones(Tables& tables) const {
    const Unit length = unit(Quantity::length);
    TableMaker made(
        "cones", "Tapered elements",
        {{"from"}, {"to"}, {"od", length}, {"od_right", length}, {"id", length}, {"id_right", length}});
    for (const Element& element : rotor_.elements) {
      if (element.tapered())
        made.row({element.node, element.node + 1, element.outer_at(0), element.outer_at(1),
                  element.inner_at(0), element.inner_at(1)});
    }
    made.add_to(tables.main);
  }

  void add_couplings(Tables& tables) const {
    TableMaker made("couplings", "Couplings",
                    {{"from"},
                     {"to"},
                     {"length", unit(Quantity::length)},
                     {"k_torsion", unit(Quantity::tilt_stiffness)},
                     {"c_torsion", unit(Quantity::tilt_damping)},
                     {"k_axial", unit(Quantity::stiffness)},
                     {"c_axial", unit(Quantity::damping)},
                     {"k_tilt", unit(Quantity::tilt_stiffness)},
                     {"k_radial", unit(Quantity::stiffness)},
                     {"name"}});
    for (const Coupling& item : rotor_.couplings) {
      made.row({item.node, item.node + 1, item.length, item.torsion.stiffness, item.torsion.damping,
                item.axial.stiffness, item.axial.damping, item.tilt_stiffness, item.radial_stiffness,
                item.name});
    }
    made.add_to(tables.main);
  }

  void add_meshes(Tables& tables) const {
    const Unit degrees = unit(Quantity::degrees);
    TableMaker made("gear_meshes", "Gear meshes",
                    {{"name"},
                     {"from"},
                     {"to"},
                     {"teeth_from"},
                     {"teeth_to"},
                     {"pitch_diameter", unit(Quantity::length)},
                     {"pressure_angle", degrees, 1},
                     {"helix", degrees, 1},
                     {"orientation", degrees, 1},
                     {"stiffness", unit(Quantity::stiffness)},
                     {"damping", unit(Quantity::damping)}});
    for (std::size_t i = 0; i < rotor_.meshes.size(); ++i) {
      const GearMesh& mesh = rotor_.meshes[i];
      made.row({mesh_name(rotor_, i), mesh.driver, mesh.driven, mesh.driver_teeth, mesh.driven_teeth,
                mesh.pitch_diameter, mesh.pressure_angle_deg, mesh.helix_angle_deg, mesh.orientation_deg,
                mesh.stiffness ? Cell(*mesh.stiffness) : Cell("rigid"), mesh.damping});
    }
    made.add_to(tables.main);
  }

  void add_supports(Tables& tables) const {
    TableMaker made("train_supports", "Other coefficients of bearings and seals",
                    {{"name"},
                     {"node"},
                     {"to_node"},
                     {"kzz", unit(Quantity::stiffness)},
                     {"czz", unit(Quantity::damping)},
                     {"c_tilt", unit(Quantity::tilt_damping)},
                     {"k_torsion", unit(Quantity::tilt_stiffness)},
                     {"c_torsion", unit(Quantity::tilt_damping)}});
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const Bearing& item = rotor_.bearings[i];
      if (!item.to_node && item.axial == Spring{} && item.torsion == Spring{} && item.tilt_damping == 0)
        continue;
      made.row({support_name(rotor_, i), item.node, item.to_node ? Cell(*item.to_node) : Cell(),
                item.axial.stiffness, item.axial.damping, item.tilt_damping, item.torsion.stiffness,
                item.torsion.damping});
    }
    made.add_to(tables.main);
  }

  void add_bows(Tables& tables) const {
    TableMaker made("bows", "Bow",
                    {{"node"}, {"amount", unit(Quantity::amplitude)}, {"phase", unit(Quantity::degrees), 1}});
    for (const Bow& point : rotor_.bows) made.row({point.node, point.amount, point.phase_deg});
    made.add_to(tables.main);
  }

  void add_excitations(Tables& tables) const {
    TableMaker made("excitations", "Excitations",
                    {{"at"},
                     {"train_order", {}, 4},
                     {"frequency", unit(Quantity::frequency)},
                     {"shaft_speed", unit(Quantity::speed)},
                     {"force", unit(Quantity::force)},
                     {"moment", unit(Quantity::moment)},
                     {"error", unit(Quantity::amplitude)},
                     {"phase", unit(Quantity::degrees), 1}});
    for (const HarmonicLoad& load : rotor_.excitations) {
      const std::string_view on = direction_names[static_cast<int>(load.on)];
      const bool force = load.on == Direction::x || load.on == Direction::y || load.on == Direction::z;
      for (std::size_t row = 0; row < load.table.size(); ++row) {
        Cells cells{load.mesh ? mesh_name(rotor_, *load.mesh) : fmt::format("{} of node {}", on, load.node),
                    load.frequency ? Cell() : Cell(rotor_.train_order(load)),
                    load.frequency,
                    load.speeds.empty() ? Cell() : Cell(load.speeds[row]),
                    Cell(),
                    Cell(),
                    Cell(),
                    load.table[row].phase_deg};
        cells[load.mesh ? 6 : force ? 4 : 5] = load.table[row].amplitude;
        made.row(std::move(cells));
      }
    }
    made.add_to(tables.main);
  }
};

}  // namespace

std::unique_ptr<Report> train_report(const Run& run) {
  return std::make_unique<TrainReport>(run);
}

}  // namespace rotordeck::rotor
