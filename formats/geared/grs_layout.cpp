#include "formats/deck/usual_values.hpp"
#include "formats/geared/checks.hpp"
#include "formats/geared/fields.hpp"
#include "formats/geared/layouts.hpp"

namespace rotordeck::geared {
namespace {

void unit3_layout(Layout& io, Train& train) {
  io.file("unit3.dat");
  io.record("counts",
            mesh_and_line_counts(train) +
                Items{count("spans", train.spans, "number of spans").at_most(highest_number),
                      count("shafts", train.shafts, "number of shafts").at_most(highest_number),
                      count("disks", train.disks, "number of disks").at_most(highest_number),
                      count("bearings", train.bearings, "number of bearings").at_most(highest_number),
                      gear_count(train)},
            integers);
  const auto line_items = [](Line& line) {
    return Items{value("left_torque", line.left_torque, "in lb", "steady torque at the left end"),
                 value("right_torque", line.right_torque, "in lb", "steady torque at the right end"),
                 rpm(line.rpm)};
  };
  io.record("torques and speeds", across("lines", train.lines, line_items), reals);
  const auto span_items = [](Line& line, std::size_t k) { return Items{span_number(line, k)}; };
  io.record("every line's first span, then every line's second, and so on",
            across("lines", train.lines, Line{}.spans.size(), span_items), integers);
  io.record("every span's first slot, then every span's second, and so on",
            across("spans", train.spans, Span{}.slots.size(), slot_items), integers);
  io.record("shafts", across("shafts", train.shafts, shaft_items), reals);
  const auto disk_items = [](Disk& disk) {
    return Items{value("mass", disk.mass, "lb s^2/in", "mass").at_least(0)} + disk_shape(disk, "rad");
  };
  io.record("disks", across("disks", train.disks, disk_items), reals);
  const auto stiffness = [](Bearing& bearing) {
    return rate_items("stiffness.", bearing.stiffness, stiffness_units, CrossTerms::yx_first);
  };
  io.record("bearing stiffnesses", across("bearings", train.bearings, stiffness), reals);
  const auto damping = [](Bearing& bearing) {
    return rate_items("damping.", bearing.damping, damping_units, CrossTerms::yx_first);
  };
  io.record("bearing dampings", across("bearings", train.bearings, damping), reals);
}

void unit3_mesh_layout(Layout& io, Train& train) {
  const auto mesh_items = [](Mesh& mesh) {
    Items items = {mesh_level(mesh)};
    for (std::size_t side = 0; side < 2; ++side) {
      int& given = mesh.sides[side].error.given;
      items = std::move(items) +
              Items{value(side_name(side) + "error.given", given, "", "1 if it has an error").between(0, 1),
                    side_line(mesh, side), side_gear(mesh, side)};
    }
    return items;
  };
  io.record("meshes", across("meshes", train.meshes, mesh_items), integers);
  io.record("teeth", across("gears", train.gears, [](Gear& gear) { return Items{teeth(gear)}; }), reals);
  const auto error_items = [](Mesh& mesh, std::size_t side) {
    Items items = gear_error_items(mesh.sides[side].error);
    for (Item& item : items) item.name.insert(0, side_name(side) + "error.");
    return items;
  };
  io.record("errors of the drivers, then of the driven gears", across("meshes", train.meshes, 2, error_items),
            reals);
}

// One row of a mesh's series.
void unit9_row_layout(Layout& io, MeshSeries& series, std::size_t row) {
  const auto terms = [&](std::string_view title, const std::string& prefix, std::size_t size, auto pick) {
    constexpr std::array<const char*, 5> names = {"dc", "c1", "s1", "c2", "s2"};
    constexpr std::array<const char*, 5> meanings = {"mean", "cosine at tooth passing",
                                                     "sine at tooth passing", "cosine at twice that",
                                                     "sine at twice that"};
    Items items;
    for (std::size_t t = 0; t < size; ++t) {
      items.push_back(value(prefix + names[t], pick(series[t][row]), "", meanings[t]));
    }
    io.record(title, items, "D42.32");
  };
  terms("load from the tooth errors", "error.", 5, [](MeshRow& loads) -> double& { return loads.error; });
  std::array<int, 2> columns{};
  io.each("columns", columns, [&](int, std::size_t m) {
    terms("load from a unit error in x (column 0) or y (column 1)", "unit_error.", 3,
          [&](MeshRow& loads) -> double& { return loads.unit_error[m]; });
    std::array<int, 3> motions{};
    io.each("stiffness", motions, [&](int, std::size_t k) {
      terms("stiffness against x, y and rotation of the driver (column 0) or the driven gear", "", 3,
            [&](MeshRow& loads) -> double& { return loads.stiffness[3 * m + k]; });
    });
  });
}

void grs_layout(Layout& io, Train& train) {
  unit3_layout(io, train);
  if (!io.when(!train.meshes.empty(), "this record and the rest only if there is a mesh")) return;
  unit3_mesh_layout(io, train);
  io.file("unit9.dat");
  io.each("meshes", train.meshes, [&](Mesh& mesh, std::size_t) {
    std::array<std::array<int, 2>, 3> rows{};
    io.each("directions", rows, [&](std::array<int, 2>& gears, std::size_t direction) {
      io.each("gears", gears,
              [&](int, std::size_t gear) { unit9_row_layout(io, mesh.series, 3 * gear + direction); });
    });
  });
}

}  // namespace

const formats::DeckFormat& grs_format() {
  static const formats::Screened<Train> format(grs_layout, check_unit3, screen_unit3);
  return format;
}

}  // namespace rotordeck::geared
