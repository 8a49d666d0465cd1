// What was typed to GRD: twelve groups of numbered records, in the order of typing.
#pragma once

#include <string>
#include <vector>

#include "formats/geared/train.hpp"

namespace rotordeck::geared {

template <class T>
struct Numbered {
  int number = 0;
  T value{};
};

struct Answers {
  struct TypedDisk {
    double weight = 0;
    double diameter = 0;
    double length = 0;
    double eccentricity = 0;
    double wobble = 0;           // degrees
    double unbalance_angle = 0;  // degrees
  };
  // A mesh's number, then that of a slot or a side.
  template <class T>
  struct OfMesh {
    int mesh = 0;
    int place = 0;
    T value{};
  };

  std::vector<Numbered<double>> left_torques;
  std::vector<Numbered<double>> right_torques;
  std::vector<Numbered<Line>> lines;
  std::vector<Numbered<Span>> spans;
  std::vector<Numbered<Shaft>> shafts;
  std::vector<Numbered<TypedDisk>> disks;
  std::vector<Numbered<BearingRates>> bearings;
  std::vector<Numbered<BearingRates>> dampings;
  std::vector<Numbered<Mesh>> meshes;
  std::vector<Numbered<Gear>> gears;
  std::vector<OfMesh<ToothError>> tooth_errors;
  std::vector<OfMesh<GearError>> gear_errors;
};

// The train as the prompts describe it. Numbers that were skipped stand for things that are all zeros.
Train train_of(const Answers& answers);

// The name among the answers of a field of the train: "shafts[3].length" is in the record of shaft 4.
std::string typed_field(const Answers& answers, const std::string& field);

}  // namespace rotordeck::geared
