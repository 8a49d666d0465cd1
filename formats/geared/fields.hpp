// The fields that the decks of GRD, GMS and GRS share. Only their layouts include this.
#pragma once

#include <utility>

#include "formats/deck/layout_format.hpp"
#include "formats/geared/train.hpp"

namespace rotordeck::geared {

using formats::count;
using formats::indexed;
using formats::Item;
using formats::Items;
using formats::Layout;
using formats::value;

inline constexpr int highest_number = 9999;
inline constexpr int most_tooth_errors = 99;
inline constexpr int highest_multiple = 200;
inline constexpr std::string_view reals = "4D20.12";
inline constexpr std::string_view integers = "25I3";

inline Item number(std::string name, int& target, std::string_view meaning) {
  return value(std::move(name), target, "", meaning).between(1, highest_number);
}

inline Item rpm(double& target) {
  return value("rpm", target, "rpm", "speed of the line, signed about z");
}

inline Item span_number(Line& line, std::size_t k) {
  return value(indexed("spans", k), line.spans[k], "", "span number; 0: none").at_least(0);
}

inline Item teeth(Gear& gear) {
  return value("teeth", gear.teeth, "", "number of teeth").between(0, 1e5);
}

inline Item multiple(ToothError& error) {
  return value("multiple", error.multiple, "", "multiple of tooth passing")
      .between(-highest_multiple, highest_multiple);
}

inline Item mesh_angle(Mesh& mesh) {
  return value("angle", mesh.angle, "deg", "from +y to the line from driver to driven, about z");
}

inline Item mesh_torque(Mesh& mesh) {
  return value("torque", mesh.torque, "in lb", "on the driven gear; sets the contact stiffness only");
}

inline Item mesh_level(Mesh& mesh) {
  return number("level", mesh.level, "order of the meshes from left to right");
}

inline std::string side_name(std::size_t side) {
  return side == 0 ? "driver." : "driven.";
}

inline Item side_line(Mesh& mesh, std::size_t side) {
  return number(side_name(side) + "line", mesh.sides[side].line, "line number");
}

inline Item side_gear(Mesh& mesh, std::size_t side) {
  return number(side_name(side) + "gear", mesh.sides[side].gear, "gear number");
}

inline Items operator+(Items first, const Items& second) {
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

inline Items slot_items(Span& span, std::size_t k) {
  const std::string slot = indexed("slots", k);
  return {value(slot + ".type", span.slots[k].type, "", "1 shaft, 2 disk, 3 bearing, 0 none").between(0, 3),
          value(slot + ".element", span.slots[k].element, "", "its number").at_least(0)};
}

inline Items moduli(double& youngs, double& shear) {
  return {value("youngs_modulus", youngs, "psi", "Young's modulus").at_least(0),
          value("shear_modulus", shear, "psi", "shear modulus").at_least(0)};
}

inline Items shaft_items(Shaft& shaft) {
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
inline constexpr RateUnits stiffness_units = {"lb/in", "in lb/rad"};
inline constexpr RateUnits damping_units = {"lb s/in", "in lb s/rad"};

enum class CrossTerms { xy_first, yx_first };

inline Items rate_items(const std::string& prefix, BearingRates& rates, RateUnits units, CrossTerms order) {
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

inline Items tooth_form(Gear& gear) {
  return {value("face", gear.face, "in", "face width").at_least(0),
          value("pitch", gear.pitch, "1/in", "diametral pitch").at_least(0),
          value("pressure_angle", gear.pressure_angle, "deg", "pressure angle").at_least(0).below(90)};
}

template <class Error>
Items amplitudes(Error& error) {
  return {value("sine", error.sine, "in", "sine amplitude of the extra metal"),
          value("cosine", error.cosine, "in", "cosine amplitude of the extra metal")};
}

inline Items gear_error_items(GearError& error) {
  return Items{value("rpm", error.rpm, "rpm", "frequency of the error")} + amplitudes(error);
}

inline Items mesh_and_line_counts(Train& train) {
  return {count("meshes", train.meshes, "number of meshes").at_most(highest_number),
          count("lines", train.lines, "number of lines").between(1, highest_number)};
}

inline Item gear_count(Train& train) {
  return count("gears", train.gears, "number of gears").at_most(highest_number);
}

}  // namespace rotordeck::geared
