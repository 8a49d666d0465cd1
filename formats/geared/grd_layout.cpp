#include "formats/deck/usual_values.hpp"
#include "formats/geared/answers.hpp"
#include "formats/geared/checks.hpp"
#include "formats/geared/echo.hpp"
#include "formats/geared/fields.hpp"
#include "formats/geared/layouts.hpp"

namespace rotordeck::geared {
namespace {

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

}  // namespace

const formats::DeckFormat& grd_format() {
  static const formats::Screened<Answers> format(answers_layout, check_answers, screen_answers);
  return format;
}

}  // namespace rotordeck::geared
