#include "formats/deck/usual_values.hpp"
#include "formats/geared/checks.hpp"
#include "formats/geared/fields.hpp"
#include "formats/geared/layouts.hpp"

namespace rotordeck::geared {
namespace {

void unit1_layout(Layout& io, Train& train) {
  const auto per_mesh = [&](auto items_of) { return across("meshes", train.meshes, items_of); };
  io.file("unit1.dat");
  io.record("counts", mesh_and_line_counts(train) + Items{gear_count(train)}, integers);
  io.record("line speeds", across("lines", train.lines, [](Line& line) { return Items{rpm(line.rpm)}; }),
            reals);
  if (!io.when(!train.meshes.empty(), "this record and the rest only if there is a mesh")) return;
  const auto gear_items = [](Gear& gear) {
    return tooth_form(gear) + moduli(gear.youngs_modulus, gear.shear_modulus) + Items{teeth(gear)};
  };
  io.record("gears", across("gears", train.gears, gear_items), reals);
  const auto sides = [](Mesh& mesh) {
    return Items{side_gear(mesh, 0), side_line(mesh, 0), side_gear(mesh, 1), side_line(mesh, 1)};
  };
  io.record("gears and lines of the meshes", per_mesh(sides), integers);
  const auto loading = [](Mesh& mesh) { return Items{mesh_torque(mesh), mesh_angle(mesh)}; };
  io.record("torques and angles of the meshes", per_mesh(loading), reals);
  const auto error_count = [](Mesh& mesh) {
    return Items{count("tooth_errors", mesh.tooth_errors, "number of errors").at_most(most_tooth_errors)};
  };
  io.record("counts of errors at multiples of tooth passing", per_mesh(error_count), integers);
  io.each("meshes", train.meshes, [&](Mesh& mesh, std::size_t) {
    io.record("error amplitudes", across("tooth_errors", mesh.tooth_errors, amplitudes<ToothError>), reals);
    io.record(
        "error multiples",
        across("tooth_errors", mesh.tooth_errors, [](ToothError& error) { return Items{multiple(error)}; }),
        integers);
  });
}

}  // namespace

const formats::DeckFormat& gms_format() {
  static const formats::Screened<Train> format(unit1_layout, check_unit1, screen_unit1);
  return format;
}

}  // namespace rotordeck::geared
