#include "formats/geared/layouts.hpp"

#include <utility>

#include "formats/deck/layout_format.hpp"
#include "formats/geared/answers.hpp"
#include "formats/geared/checks.hpp"
#include "formats/geared/echo.hpp"

namespace rotordeck::geared {
namespace {

using formats::count;
using formats::indexed;
using formats::Item;
using formats::Items;
using formats::Layout;
using formats::value;

constexpr int highest_number = 9999;
constexpr int most_tooth_errors = 99;
constexpr int highest_multiple = 200;
constexpr std::string_view reals = "4D20.12";
constexpr std::string_view integers = "25I3";

// ---- The fields that the decks share

Item number(std::string name, int& target, std::string_view meaning) {
  return value(std::move(name), target, "", meaning).between(1, highest_number);
}

Item rpm(double& target) {
  return value("rpm", target, "rpm", "speed of the line, signed about z");
}

Item span_number(Line& line, std::size_t k) {
  return value(indexed("spans", k), line.spans[k], "", "span number; 0: none").at_least(0);
}

Item teeth(Gear& gear) {
  return value("teeth", gear.teeth, "", "number of teeth").between(0, 1e5);
}

Item multiple(ToothError& error) {
  return value("multiple", error.multiple, "", "multiple of tooth passing")
      .between(-highest_multiple, highest_multiple);
}

Item mesh_angle(Mesh& mesh) {
  return value("angle", mesh.angle, "deg", "from +y to the line from driver to driven, about z");
}

Item mesh_torque(Mesh& mesh) {
  return value("torque", mesh.torque, "in lb", "on the driven gear; sets the contact stiffness only");
}

Item mesh_level(Mesh& mesh) {
  return number("level", mesh.level, "order of the meshes from left to right");
}

std::string side_name(std::size_t side) {
  return side == 0 ? "driver." : "driven.";
}

Item side_line(Mesh& mesh, std::size_t side) {
  return number(side_name(side) + "line", mesh.sides[side].line, "line number");
}

Item side_gear(Mesh& mesh, std::size_t side) {
  return number(side_name(side) + "gear", mesh.sides[side].gear, "gear number");
}

Items operator+(Items first, const Items& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// For one READ that goes through a list several times. Each pass gives as many items for every element.
template <class T, class ItemsOf>
Items across(std::string_view name, std::vector<T>& list, std::size_t passes, ItemsOf items_of) {
  Items all;
  for (std::size_t pass = 0; pass < passes; ++pass) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      Items items = items_of(list[i], pass);
      if (all.empty()) all.reserve(passes * list.size() * items.size());
      const std::string holder = indexed(name, i) + ".";
      for (Item& item : items) {
        item.name.insert(0, holder);
        all.push_back(std::move(item));
      }
    }
  }
  return all;
}

// The items of every element of a list, for one READ.
template <class T, class ItemsOf>
Items across(std::string_view name, std::vector<T>& list, ItemsOf items_of) {
  return across(name, list, 1, [&](T& element, std::size_t) { return items_of(element); });
}

Items slot_items(Span& span, std::size_t k) {
  const std::string slot = indexed("slots", k);
  return {value(slot + ".type", span.slots[k].type, "", "1 shaft, 2 disk, 3 bearing, 0 none").between(0, 3),
          value(slot + ".element", span.slots[k].element, "", "its number").at_least(0)};
}

Items moduli(double& youngs, double& shear) {
  return {value("youngs_modulus", youngs, "psi", "Young's modulus").at_least(0),
          value("shear_modulus", shear, "psi", "shear modulus").at_least(0)};
}

Items shaft_items(Shaft& shaft) {
  return Items{value("length", shaft.length, "in", "length").at_least(0),
               value("diameter", shaft.diameter, "in", "diameter").at_least(0)} +
         moduli(shaft.youngs_modulus, shaft.shear_modulus);
}

template <class AnyDisk>
Items disk_shape(AnyDisk& disk, std::string_view angle_unit) {
  return {value("diameter", disk.diameter, "in", "diameter").at_least(0),
          value("length", disk.length, "in", "length, for the inertia only").at_least(0),
          value("eccentricity", disk.eccentricity, "in", "offset of the mass centre"),
          value("wobble", disk.wobble, angle_unit, "tilt of the disk on the shaft"),
          value("unbalance_angle", disk.unbalance_angle, angle_unit, "lag of the mass centre behind -y")};
}

struct RateUnits {
  std::string_view translation;
  std::string_view rotation;
};
constexpr RateUnits stiffness_units = {"lb/in", "in lb/rad"};
constexpr RateUnits damping_units = {"lb s/in", "in lb s/rad"};

enum class CrossTerms { xy_first, yx_first };

Items rate_items(const std::string& prefix, BearingRates& rates, RateUnits units, CrossTerms order) {
  const auto five = [&](const std::string& name, Coefficients& rate, std::string_view unit) {
    Items items = {value(name + "xx", rate.xx, unit, "x load for x motion"),
                   value(name + "xy", rate.xy, unit, "x load for y motion"),
                   value(name + "yx", rate.yx, unit, "y load for x motion"),
                   value(name + "yy", rate.yy, unit, "y load for y motion"),
                   value(name + "zz", rate.zz, unit, "z load for z motion")};
    if (order == CrossTerms::yx_first) std::swap(items[1], items[2]);
    return items;
  };
  return five(prefix + "translation.", rates.translation, units.translation) +
         five(prefix + "rotation.", rates.rotation, units.rotation);
}

Items tooth_form(Gear& gear) {
  return {value("face", gear.face, "in", "face width").at_least(0),
          value("pitch", gear.pitch, "1/in", "diametral pitch").at_least(0),
          value("pressure_angle", gear.pressure_angle, "deg", "pressure angle").at_least(0).below(90)};
}

template <class Error>
Items amplitudes(Error& error) {
  return {value("sine", error.sine, "in", "sine amplitude of the extra metal"),
          value("cosine", error.cosine, "in", "cosine amplitude of the extra metal")};
}

Items gear_error_items(GearError& error) {
  return Items{value("rpm", error.rpm, "rpm", "frequency of the error")} + amplitudes(error);
}

// ---- GRD

// Puts GRD's prompts before its groups, which come in a fixed order.
class Questions {
 public:
  explicit Questions(Layout& io) : io_(io) {}

  template <class T, class ItemsOf>
  void ask(std::string_view title, std::string_view name, std::vector<Numbered<T>>& list, const char* key,
           ItemsOf items_of) {
    io_.say(prompt(++group_));
    io_.group(title, name, list, 1, [&](Numbered<T>& record) {
      return Items{number(key, record.number, "its number")} + items_of(record.value);
    });
  }

  template <class T, class ItemsOf>
  void ask(std::string_view title, std::string_view name, std::vector<Answers::OfMesh<T>>& list,
           ItemsOf items_of) {
    io_.say(prompt(++group_));
    io_.group(title, name, list, 2, [&](Answers::OfMesh<T>& record) {
      return Items{number("mesh", record.mesh, "mesh number")} + items_of(record.place, record.value);
    });
  }

 private:
  Layout& io_;
  std::size_t group_ = 0;
};

void ask_groups(Layout& io, Answers& answers) {
  const auto torque = [](double& target) {
    return Items{value("torque", target, "in lb", "steady torque, signed about z")};
  };
  const auto rates_in = [](RateUnits units) {
    return [units](BearingRates& rates) { return rate_items("", rates, units, CrossTerms::xy_first); };
  };
  Questions questions(io);
  questions.ask("torques at the left ends", "left_torques", answers.left_torques, "line", torque);
  questions.ask("torques at the right ends", "right_torques", answers.right_torques, "line", torque);
  questions.ask("line speeds and spans", "lines", answers.lines, "line", [](Line& line) {
    Items items = {rpm(line.rpm)};
    for (std::size_t k = 0; k < line.spans.size(); ++k) items.push_back(span_number(line, k));
    return items;
  });
  questions.ask("spans", "spans", answers.spans, "span", [](Span& span) {
    Items items;
    for (std::size_t k = 0; k < span.slots.size(); ++k) items = std::move(items) + slot_items(span, k);
    return items;
  });
  questions.ask("shafts", "shafts", answers.shafts, "shaft", shaft_items);
  questions.ask("disks", "disks", answers.disks, "disk", [](Answers::TypedDisk& disk) {
    return Items{value("weight", disk.weight, "lb", "weight").at_least(0)} + disk_shape(disk, "deg");
  });
  questions.ask("bearing stiffnesses", "bearings", answers.bearings, "bearing", rates_in(stiffness_units));
  questions.ask("bearing dampings", "dampings", answers.dampings, "bearing", rates_in(damping_units));
  questions.ask("meshes", "meshes", answers.meshes, "mesh", [](Mesh& mesh) {
    return Items{mesh_level(mesh),   side_line(mesh, 0), side_line(mesh, 1), side_gear(mesh, 0),
                 side_gear(mesh, 1), mesh_angle(mesh),   mesh_torque(mesh)};
  });
  if (!io.when(!answers.meshes.empty(), "this group and the next two only if there is a mesh")) return;
  questions.ask("gears", "gears", answers.gears, "gear", [](Gear& gear) {
    return tooth_form(gear) + Items{teeth(gear)} + moduli(gear.youngs_modulus, gear.shear_modulus);
  });
  questions.ask("errors at multiples of tooth passing", "tooth_errors", answers.tooth_errors,
                [](int& slot, ToothError& error) {
                  return Items{value("slot", slot, "", "number of the error").between(1, most_tooth_errors),
                               multiple(error)} +
                         amplitudes(error);
                });
  questions.ask(
      "errors at other frequencies", "gear_errors", answers.gear_errors, [](int& side, GearError& error) {
        return Items{value("side", side, "", "1 driver, 2 driven").between(1, 2)} + gear_error_items(error);
      });
}

void answers_layout(Layout& io, Answers& answers) {
  enum Choice { run = 1, look, change };
  int choice = change;
  do {
    if (choice == change) ask_groups(io, answers);
    if (choice == look && io.at_terminal()) io.say(echo(train_of(answers)));
    choice = run;
    io.say(menu_prompt);
    io.menu("menu answer",
            value("menu", choice, "", "1 run, 2 show the data, 3 go through the groups again")
                .between(run, change)
                .cards_only(),
            false);
  } while (io.reading_cards() && (choice == look || choice == change));
}

// ---- GMS

Items mesh_and_line_counts(Train& train) {
  return {count("meshes", train.meshes, "number of meshes").at_most(highest_number),
          count("lines", train.lines, "number of lines").between(1, highest_number)};
}

Item gear_count(Train& train) {
  return count("gears", train.gears, "number of gears").at_most(highest_number);
}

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

// ---- GRS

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

const formats::DeckFormat& grd_format() {
  static const formats::LaidOut<Answers> format(answers_layout, check_answers);
  return format;
}

const formats::DeckFormat& gms_format() {
  static const formats::LaidOut<Train> format(unit1_layout, check_unit1);
  return format;
}

const formats::DeckFormat& grs_format() {
  static const formats::LaidOut<Train> format(grs_layout, check_unit3);
  return format;
}

}  // namespace rotordeck::geared
