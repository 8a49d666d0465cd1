#include "formats/geared/checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "formats/geared/plausibility.hpp"
#include "formats/geared/topology.hpp"

namespace rotordeck::geared {
namespace {

using formats::indexed;

constexpr double speed_tolerance = 1e-3;  // speeds are typed rounded
constexpr double fewest_teeth = 3;        // below this the root circle has no radius
constexpr std::array<const char*, 2> side_names = {"driver", "driven"};

std::string names_nothing(std::string_view kind, int number, std::size_t count) {
  if (count == 0) return fmt::format("there is no {} {}: the deck has none", kind, number);
  return fmt::format("there is no {} {}: the numbers run from 1 to {}", kind, number, count);
}

bool too_slow(double rpm) {
  return std::abs(radians_per_second(rpm)) < frequency_resolution;
}

// Judges a train, and words each fault in the names of the deck that it came from.
class Checker {
 public:
  Checker(const Train& train, formats::Faults& faults, const Answers* answers = nullptr)
      : train_(train), faults_(faults), answers_(answers) {}

  bool sound() const { return errors_ == 0; }

  void lines() {
    if (train_.lines.empty()) error("lines", "the train has no line");
    for (std::size_t i = 0; i < train_.lines.size(); ++i) {
      if (!too_slow(train_.lines[i].rpm)) continue;
      error(indexed("lines", i) + ".rpm",
            fmt::format("line {} turns at {} rpm; every line needs at least 0.01 rad/s (0.0955 rpm)", i + 1,
                        train_.lines[i].rpm));
    }
  }

  void mesh_numbers() {
    for (std::size_t m = 0; m < train_.meshes.size(); ++m) {
      const auto& sides = train_.meshes[m].sides;
      for (std::size_t s = 0; s < 2; ++s) {
        names(side_field(m, s) + ".line", "line", sides[s].line, train_.lines.size());
        names(side_field(m, s) + ".gear", "gear", sides[s].gear, train_.gears.size());
      }
      if (sides[0].line == sides[1].line && sides[0].line != 0) {
        error(side_field(m, 1) + ".line",
              fmt::format("mesh {} joins line {} to itself", m + 1, sides[0].line));
      }
    }
  }

  void span_numbers() {
    for (std::size_t i = 0; i < train_.lines.size(); ++i) {
      const auto& spans = train_.lines[i].spans;
      for (std::size_t k = 0; k < spans.size(); ++k) {
        if (spans[k] != 0) names(span_field(i, k), "span", spans[k], train_.spans.size());
      }
    }
    const std::array<const char*, 3> kinds = {"shaft", "disk", "bearing"};
    const std::array counts = {train_.shafts.size(), train_.disks.size(), train_.bearings.size()};
    for (std::size_t i = 0; i < train_.spans.size(); ++i) {
      for (std::size_t k = 0; k < train_.spans[i].slots.size(); ++k) {
        const auto [type, element] = train_.spans[i].slots[k];
        if (type != 0) names(slot_field(i, k) + ".element", kinds[type - 1], element, counts[type - 1]);
      }
    }
  }

  void levels() {
    std::map<std::pair<int, int>, std::size_t> first_on;  // by level and line
    for (std::size_t m = 0; m < train_.meshes.size(); ++m) {
      const Mesh& mesh = train_.meshes[m];
      for (const auto& side : mesh.sides) {
        const std::size_t first = first_on.try_emplace({mesh.level, side.line}, m).first->second;
        if (first == m) continue;
        error(indexed("meshes", m) + ".level",
              fmt::format("meshes {} and {} are both of level {} on line {}", first + 1, m + 1, mesh.level,
                          side.line),
              "give the mesh further to the right a higher level");
      }
    }
  }

  void gear_errors() {
    for (std::size_t m = 0; m < train_.meshes.size(); ++m) {
      for (std::size_t s = 0; s < 2; ++s) {
        const GearError& given = train_.meshes[m].sides[s].error;
        if (given.given == 0 || !too_slow(given.rpm)) continue;
        error(side_field(m, s) + ".error.rpm",
              fmt::format("an error of mesh {} is at {} rpm; it needs at least 0.01 rad/s (0.0955 rpm)",
                          m + 1, given.rpm));
      }
    }
  }

  // ---- The rest need every number to name something.

  void teeth() {
    for (const std::size_t g : gears_in_use()) {
      const double teeth = train_.gears[g].teeth;
      const std::string field = indexed("gears", g) + ".teeth";
      if (teeth < fewest_teeth) {
        error(field, fmt::format("gear {} has {} teeth; it needs at least {}", g + 1, teeth, fewest_teeth));
      } else if (teeth != std::floor(teeth)) {
        warning(field, fmt::format("gear {} has {} teeth, which is not a whole number", g + 1, teeth));
      }
    }
  }

  void gears() {
    for (const std::size_t g : gears_in_use()) {
      const Gear& gear = train_.gears[g];
      positive("gear", g, {{"face", gear.face}, {"pitch", gear.pitch}});
      positive("gear", g, {{"pressure_angle", gear.pressure_angle}});
      positive("gear", g, {{"youngs_modulus", gear.youngs_modulus}, {"shear_modulus", gear.shear_modulus}});
      if (gear.shear_modulus > 0 && gear.youngs_modulus >= 4 * gear.shear_modulus) {
        error(indexed("gears", g) + ".shear_modulus",
              fmt::format("the moduli of gear {} give a Poisson's ratio of {:.3g}; it must be below 1", g + 1,
                          gear.youngs_modulus / (2 * gear.shear_modulus) - 1));
      }
    }
    for (std::size_t m = 0; m < train_.meshes.size(); ++m) {
      if (train_.meshes[m].torque == 0) {
        error(indexed("meshes", m) + ".torque",
              fmt::format("mesh {} carries no torque, so its contact has no stiffness", m + 1));
      }
      mates(m, "pitch", "diametral pitches", &Gear::pitch);
      mates(m, "pressure_angle", "pressure angles", &Gear::pressure_angle);
    }
  }

  void speed_ratios() {
    for (std::size_t m = 0; m < train_.meshes.size(); ++m) {
      const auto& [driver, driven] = train_.meshes[m].sides;
      const double teeth_1 = train_.gear_of(driver).teeth;
      const double teeth_2 = train_.gear_of(driven).teeth;
      const double wanted = -train_.line_of(driver).rpm * teeth_1 / teeth_2;
      const double given = train_.line_of(driven).rpm;
      if (std::abs(given - wanted) <= speed_tolerance * std::abs(wanted)) continue;
      warning(indexed("lines", driven.line - 1) + ".rpm",
              fmt::format("the speed of line {}, {} rpm, contradicts the tooth ratio of mesh {}: {} teeth on "
                          "line {} drive {} teeth at {:.6g} rpm",
                          driven.line, given, m + 1, teeth_1, driver.line, teeth_2, wanted));
    }
  }

  void elements() {
    const Topology topology = topology_of(train_);
    std::set<std::size_t> shafts;
    for (std::size_t i = 0; i < topology.lines.size(); ++i) {
      std::size_t spans_taken = 1;
      for (const LineElement& element : topology.lines[i]) {
        if (element.part == Part::shaft) shafts.insert(element.index);
        if (element.part == Part::mesh) ++spans_taken;
      }
      const auto& spans = train_.lines[i].spans;
      for (std::size_t k = spans_taken; k < spans.size(); ++k) {
        if (spans[k] == 0) continue;
        warning(span_field(i, k), fmt::format("span {} is left out of line {}, which takes one span before "
                                              "each of its meshes and one after the last",
                                              spans[k], i + 1));
      }
    }
    for (const auto [span, slot] : topology.unreached) {
      warning(slot_field(span, slot) + ".type",
              fmt::format("span {} is left out from slot {} on, because an empty slot ends it", span + 1,
                          slot + 1));
    }
    for (const std::size_t i : shafts) {
      const Shaft& shaft = train_.shafts[i];
      positive("shaft", i,
               {{"diameter", shaft.diameter},
                {"youngs_modulus", shaft.youngs_modulus},
                {"shear_modulus", shaft.shear_modulus}});
    }
  }

  void magnitudes(Readers readers) {
    for (Doubt& doubt : doubts_about(train_, readers)) warning(doubt.field, std::move(doubt.message));
  }

  void names(const std::string& field, std::string_view kind, int number, std::size_t count) {
    if (number < 1 || static_cast<std::size_t>(number) > count) {
      error(field, names_nothing(kind, number, count));
    }
  }

 private:
  static std::string side_field(std::size_t mesh, std::size_t side) {
    return indexed("meshes", mesh) + "." + side_names[side];
  }
  static std::string span_field(std::size_t line, std::size_t k) {
    return indexed("lines", line) + indexed(".spans", k);
  }
  static std::string slot_field(std::size_t span, std::size_t k) {
    return indexed("spans", span) + indexed(".slots", k);
  }

  std::set<std::size_t> gears_in_use() const {
    std::set<std::size_t> used;
    for (const Mesh& mesh : train_.meshes) {
      for (const auto& side : mesh.sides) used.insert(side.gear - 1);
    }
    return used;
  }

  void positive(const std::string& kind, std::size_t index,
                std::initializer_list<std::pair<std::string, double>> fields) {
    for (const auto& [name, number] : fields) {
      if (number > 0) continue;
      error(fmt::format("{}s[{}].{}", kind, index, name),
            fmt::format("{} {} is in use, so its {} must be above 0", kind, index + 1, name));
    }
  }

  void mates(std::size_t m, const std::string& name, std::string_view what, double Gear::*field) {
    const auto& [driver, driven] = train_.meshes[m].sides;
    const double first = train_.gear_of(driver).*field;
    const double second = train_.gear_of(driven).*field;
    if (first == second) return;
    warning(indexed("gears", driven.gear - 1) + "." + name,
            fmt::format("gears {} and {} of mesh {} cannot mesh: their {} are {} and {}; the driven gear's "
                        "is ignored",
                        driver.gear, driven.gear, m + 1, what, first, second));
  }

  std::string in_deck(const std::string& field) const {
    return answers_ == nullptr ? field : typed_field(*answers_, field);
  }
  void error(const std::string& field, std::string message, std::string hint = {}) {
    if (++errors_ <= formats::limits::faults)
      faults_.error(in_deck(field), std::move(message), std::move(hint));
  }
  void warning(const std::string& field, std::string message) {
    if (++warnings_ <= formats::limits::faults) faults_.warning(in_deck(field), std::move(message));
  }

  const Train& train_;
  formats::Faults& faults_;
  const Answers* answers_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
};

void check(Checker& checker, Readers readers) {
  checker.lines();
  checker.mesh_numbers();
  if (readers.grs) {
    checker.span_numbers();
    checker.gear_errors();
  }
  if (checker.sound() && readers.grs) checker.levels();
  if (checker.sound()) checker.teeth();
  if (!checker.sound()) return;
  checker.speed_ratios();
  if (readers.gms) checker.gears();
  if (readers.grs) checker.elements();
}

}  // namespace

void check_answers(const Answers& answers, formats::Faults& faults) {
  const Train train = train_of(answers);
  Checker checker(train, faults, &answers);
  const auto refer = [&](const char* list, const auto& records, const char* kind, auto key,
                         std::size_t count) {
    for (std::size_t i = 0; i < records.size(); ++i) {
      checker.names(indexed(list, i) + "." + kind, kind, records[i].*key, count);
    }
  };
  refer("left_torques", answers.left_torques, "line", &Numbered<double>::number, train.lines.size());
  refer("right_torques", answers.right_torques, "line", &Numbered<double>::number, train.lines.size());
  refer("dampings", answers.dampings, "bearing", &Numbered<BearingRates>::number, train.bearings.size());
  refer("tooth_errors", answers.tooth_errors, "mesh", &Answers::OfMesh<ToothError>::mesh,
        train.meshes.size());
  refer("gear_errors", answers.gear_errors, "mesh", &Answers::OfMesh<GearError>::mesh, train.meshes.size());
  check(checker, {.gms = true, .grs = true});
}

void check_unit1(const Train& train, formats::Faults& faults) {
  Checker checker(train, faults);
  check(checker, {.gms = true});
}

void check_unit3(const Train& train, formats::Faults& faults) {
  Checker checker(train, faults);
  check(checker, {.grs = true});
}

void screen_answers(const Answers& answers, formats::Faults& faults) {
  const Train train = train_of(answers);
  Checker(train, faults, &answers).magnitudes({.gms = true, .grs = true});
}

void screen_unit1(const Train& train, formats::Faults& faults) {
  Checker(train, faults).magnitudes({.gms = true});
}

void screen_unit3(const Train& train, formats::Faults& faults) {
  Checker(train, faults).magnitudes({.grs = true});
}

}  // namespace rotordeck::geared
