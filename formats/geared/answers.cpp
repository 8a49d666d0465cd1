#include "formats/geared/answers.hpp"

#include <algorithm>
#include <cstdlib>

#include "formats/deck/item.hpp"

namespace rotordeck::geared {
namespace {

template <class T>
std::vector<T> by_number(const std::vector<Numbered<T>>& records) {
  std::vector<T> list;
  for (const auto& [number, value] : records) {
    if (number < 1) continue;
    list.resize(std::max<std::size_t>(list.size(), number));
    list[number - 1] = value;
  }
  return list;
}

template <class T>
T* find(std::vector<T>& list, int number) {
  return number >= 1 && static_cast<std::size_t>(number) <= list.size() ? &list[number - 1] : nullptr;
}

void add_errors(const Answers& answers, Train& train) {
  for (const auto& [number, slot, error] : answers.tooth_errors) {
    Mesh* mesh = find(train.meshes, number);
    if (mesh == nullptr || slot < 1) continue;
    mesh->tooth_errors.resize(std::max<std::size_t>(mesh->tooth_errors.size(), slot));
    mesh->tooth_errors[slot - 1] = error;
  }
  for (const auto& [number, side, error] : answers.gear_errors) {
    Mesh* mesh = find(train.meshes, number);
    if (mesh == nullptr || side < 1) continue;
    mesh->sides[side - 1].error = error;
    mesh->sides[side - 1].error.given = 1;
  }
}

// `rest` within the record that `matches`, or just the list if there is none.
template <class Record, class Matches>
std::string field_in(const std::string& list, const std::vector<Record>& records, const std::string& rest,
                     Matches matches) {
  const auto found = std::find_if(records.begin(), records.end(), matches);
  return found == records.end() ? list : formats::indexed(list, found - records.begin()) + rest;
}

}  // namespace

Train train_of(const Answers& answers) {
  Train train;
  train.lines = by_number(answers.lines);
  for (const auto& [number, torque] : answers.left_torques) {
    if (Line* line = find(train.lines, number)) line->left_torque = torque;
  }
  for (const auto& [number, torque] : answers.right_torques) {
    if (Line* line = find(train.lines, number)) line->right_torque = torque;
  }
  train.spans = by_number(answers.spans);
  train.shafts = by_number(answers.shafts);
  for (const auto& disk : by_number(answers.disks)) {
    train.disks.push_back({disk.weight / gravity, disk.diameter, disk.length, disk.eccentricity,
                           radians(disk.wobble), radians(disk.unbalance_angle)});
  }
  for (const auto& stiffness : by_number(answers.bearings)) train.bearings.push_back({stiffness, {}});
  for (const auto& [number, damping] : answers.dampings) {
    if (Bearing* bearing = find(train.bearings, number)) bearing->damping = damping;
  }
  train.meshes = by_number(answers.meshes);
  train.gears = by_number(answers.gears);
  add_errors(answers, train);
  return train;
}

std::string typed_field(const Answers& answers, const std::string& field) {
  const std::size_t open = field.find('[');
  if (open == std::string::npos) return field;
  const std::string list = field.substr(0, open);
  const long number = std::strtol(field.c_str() + open + 1, nullptr, 10) + 1;
  const std::string rest = field.substr(field.find(']') + 1);
  const auto numbered = [&](const auto& record) { return record.number == number; };

  const std::string last = rest.substr(std::min(rest.rfind('.'), rest.size()));
  const auto at_place = [&](long place) {
    return [=](const auto& record) { return record.mesh == number && record.place == place; };
  };
  if (rest.find(".error.") != std::string::npos)
    return field_in("gear_errors", answers.gear_errors, last, at_place(rest.starts_with(".driver") ? 1 : 2));
  if (rest.starts_with(".tooth_errors[")) {
    const long slot = std::strtol(rest.c_str() + rest.find('[') + 1, nullptr, 10) + 1;
    return field_in("tooth_errors", answers.tooth_errors, last, at_place(slot));
  }
  if (rest == ".left_torque") return field_in("left_torques", answers.left_torques, ".torque", numbered);
  if (rest == ".right_torque") return field_in("right_torques", answers.right_torques, ".torque", numbered);
  if (rest == ".mass") return field_in(list, answers.disks, ".weight", numbered);
  if (rest.starts_with(".stiffness."))
    return field_in(list, answers.bearings, rest.substr(rest.find('.', 1)), numbered);
  if (rest.starts_with(".damping."))
    return field_in("dampings", answers.dampings, rest.substr(rest.find('.', 1)), numbered);
  if (list == "lines") return field_in(list, answers.lines, rest, numbered);
  if (list == "spans") return field_in(list, answers.spans, rest, numbered);
  if (list == "shafts") return field_in(list, answers.shafts, rest, numbered);
  if (list == "disks") return field_in(list, answers.disks, rest, numbered);
  if (list == "bearings") return field_in(list, answers.bearings, rest, numbered);
  if (list == "meshes") return field_in(list, answers.meshes, rest, numbered);
  if (list == "gears") return field_in(list, answers.gears, rest, numbered);
  return field;
}

}  // namespace rotordeck::geared
