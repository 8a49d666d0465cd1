// Models saved by ROSS: one table for each element, named CLASS_TAG, in SI units with nodes from 0.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "formats/deck/json_deck.hpp"
#include "formats/rotor/deck.hpp"
#include "formats/rotor/draft.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/shorthands.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/rotor/toml.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

constexpr std::string_view ross_shaft = "ShaftElement";

struct RossPart {
  std::string name;  // CLASS_TAG
  const Json* values = nullptr;

  std::string kind() const { return name.substr(0, name.find('_')); }
  std::string tag() const { return name.substr(name.find('_') + 1); }
  const Json* find(const std::string& key) const {
    const auto found = values->find(key);
    return found == values->end() || found->is_null() ? nullptr : &*found;
  }
  bool is_support() const { return find("kxx") != nullptr; }
};

bool is_nonzero(const Json* value) {
  if (value == nullptr) return false;
  return value->is_array()
             ? std::any_of(value->begin(), value->end(), [](const Json& item) { return item != 0; })
             : *value != 0;
}

class RossReader {
 public:
  RossReader(const std::vector<formats::FieldPlace>& places, Draft& draft) : draft_(draft) {
    for (const formats::FieldPlace& field : places) places_[field.name] = field.place;
  }

  void read(const Json& file) {
    std::vector<RossPart> others;
    for (const auto& item : file.items()) {
      RossPart part{item.key(), &item.value()};
      if (part.name == "_note" || part.name == "ross_version") continue;
      if (!item.value().is_object()) {
        draft_.warn(place(part), formats::quote(part.name) + " is left out: it is no element");
      } else if (part.name == "parameters") {
        for (const auto& entry : item.value().items())
          drop(part, entry.key(), "give speeds on the analysis cards");
      } else if (part.name.starts_with(ross_shaft)) {
        add_shaft(part);
      } else {
        others.push_back(std::move(part));
      }
    }
    for (const RossPart& part : others) {
      if (part.find("n") != nullptr && node(part) > draft_.last_node) off_shaft_.emplace(node(part), part);
    }
    for (const RossPart& part : others) {
      if (part.find("n") == nullptr || node(part) <= draft_.last_node) add_part(part);
    }
    // What no pedestal took is refused at its node.
    for (const auto& entry : std::exchange(off_shaft_, {})) add_part(entry.second);
  }

 private:
  formats::Place place(const RossPart& part, const std::string& key = {}) const {
    const auto found = places_.find(part.name + "." + key);
    return found != places_.end() ? found->second : places_.at(part.name);
  }

  double number(const RossPart& part, const std::string& key) const {
    const Json* value = part.find(key);
    if (value == nullptr || !value->is_number() || !std::isfinite(value->get<double>()))
      throw DeckError(place(part, key),
                      fmt::format("{} needs a number for '{}'", formats::quote(part.name), key));
    return *value;
  }

  int node(const RossPart& part, const std::string& key = "n") const {
    const double found = number(part, key);
    if (found < 0 || found >= most_nodes || found != std::floor(found))
      throw DeckError(place(part, key), fmt::format("expected a node from 0 to {}", most_nodes - 1));
    return static_cast<int>(found);
  }

  void copy(const RossPart& part, const std::string& theirs, Entry& entry, const std::string& ours,
            Quantity quantity = Quantity::plain) const {
    if (const Json* value = part.find(theirs)) entry.set(ours, *value, place(part, theirs), quantity);
  }

  void drop(const RossPart& part, const std::string& key, std::string_view reason) {
    if (!is_nonzero(part.find(key))) return;
    draft_.warn_once(
        key, place(part, key),
        fmt::format("{} is left out, here and wherever it is given: {}", formats::quote(key), reason));
  }

  // Each element carries its own copy, and two that differ may share a name.
  std::string add_material(const RossPart& element, double density_factor) {
    const RossPart part{element.name + ".material", element.find("material")};
    if (part.values == nullptr || !part.values->is_object())
      throw DeckError(place(element, "material"), formats::quote(element.name) + " needs a table 'material'");
    Entry entry{.card = place(part)};
    entry.set("E", number(part, "E"), place(part, "E"), Quantity::modulus);
    entry.set("rho", number(part, "rho") * density_factor, place(part, "rho"), Quantity::density);
    copy(part, "G_s", entry, "G", Quantity::modulus);
    if (part.find("G_s") == nullptr) entry.set("nu", number(part, "Poisson"), place(part, "Poisson"));
    expand_material(entry);
    const Json* given = part.find("name");
    const std::string stem = formats::printable(given != nullptr && given->is_string() ? *given : "material");
    std::string& name = material_names_[stem + entry.values.dump()];
    if (!name.empty()) return name;
    name = stem.empty() ? "material" : stem;
    for (int copies = 2; draft_.material(name) != nullptr; ++copies)
      name = fmt::format("{}-{}", stem, copies);
    draft_.add_material(name, entry);
    return name;
  }

  void add_shaft(const RossPart& part) {
    const int left = node(part);
    const double length = number(part, "L");
    if (length <= 0) throw DeckError(place(part, "L"), "the length must be more than 0");
    const double span = spans_.emplace(left, length).first->second;
    const bool unequal = std::abs(length / span - 1) > 1e-6;
    if (unequal) {
      draft_.warn(place(part, "L"),
                  fmt::format("this layer is {:g} m long, and the first at node {} is {:g} m; it "
                              "takes that length, with a density that keeps its mass",
                              length, left, span));
    }
    Entry entry{.card = place(part)};
    entry.set("length", span, place(part, "L"), Quantity::length);
    for (const auto& [theirs, ours] :
         {std::pair("odl", "od"), {"idl", "id"}, {"odr", "od_right"}, {"idr", "id_right"}}) {
      if (part.find(theirs) != nullptr)
        entry.set(ours, number(part, theirs), place(part, theirs), Quantity::length);
    }
    entry.set("material", add_material(part, unequal ? length / span : 1), place(part, "material"));
    copy(part, "shear_effects", entry, "shear");
    copy(part, "axial_force", entry, "axial_force", Quantity::force);
    for (const char* key : {"rotary_inertia", "gyroscopic"}) copy(part, key, entry, key);
    for (const char* key : {"alpha", "beta"}) {
      if (is_nonzero(part.find(key))) copy(part, key, entry, key);
    }
    drop(part, "torque", "a steady torque does not bend the shaft in this model");
    if (const Json* method = part.find("shear_method_calc"); method != nullptr && *method != "cowper")
      drop(part, "shear_method_calc", "the shear coefficient is always Cowper's");
    draft_.add_imported_element(left, std::move(entry));
  }

  Entry placed(const RossPart& part) const {
    Entry entry{.card = place(part)};
    entry.set("node", node(part), place(part, "n"));
    entry.set("name", formats::printable(part.tag()), place(part));
    return entry;
  }

  void add_part(const RossPart& part) {
    if (part.is_support()) return add_support(part);
    const std::string kind = part.kind();
    if (!kind.starts_with("DiskElement") && !kind.starts_with("PointMass") &&
        !kind.starts_with("GearElement"))
      return draft_.warn(place(part),
                         fmt::format("{} is left out: rotor has no such element", formats::quote(part.name)));
    if (kind.starts_with("GearElement"))
      draft_.warn_once(kind, place(part), "gears are read as disks, without a mesh");
    Entry entry = placed(part);
    entry.set("mass", mass_of(part), place(part, "m"), Quantity::mass);
    for (const char* key : {"Ip", "Id"}) copy(part, key, entry, key, Quantity::inertia);
    draft_.append("disks", entry);
  }

  double mass_of(const RossPart& part) {
    if (part.find("mx") == nullptr) return number(part, "m");
    if (number(part, "mx") != number(part, "my")) drop(part, "my", "a point mass has mx in both directions");
    return number(part, "mx");
  }

  // ROSS takes a missing yy for xx, and a list of one value for a constant.
  void add_coefficients(const RossPart& part, std::string_view letters, Entry& entry) const {
    for (const char letter : letters) {
      const Quantity quantity = letter == 'k'   ? Quantity::stiffness
                                : letter == 'c' ? Quantity::damping
                                                : Quantity::mass;
      for (const std::string axes : {"xx", "xy", "yx", "yy"}) {
        const std::string ours = letter + axes;
        const std::string theirs =
            axes == "yy" && part.find(ours) == nullptr ? letter + std::string("xx") : ours;
        const Json* value = part.find(theirs);
        if (value == nullptr || (letter == 'm' && !is_nonzero(value))) continue;
        entry.set(ours, value->is_array() && value->size() == 1 ? value->front() : *value,
                  place(part, theirs), quantity);
      }
    }
    for (const char* key : {"mxx", "myy"}) {
      if (entry.values.contains("mxx") || entry.values.contains("myy"))
        entry.derive(key, 0, "", Quantity::mass);
    }
  }

  void add_support(const RossPart& part) {
    Entry entry = placed(part);
    const std::string speeds = part.find("speed") != nullptr ? "speed" : "frequency";
    if (const Json* table = part.find(speeds); table != nullptr && table->is_array() && table->size() > 1) {
      copy(part, speeds, entry, "speeds", Quantity::speed);
      draft_.warn_once(
          "splines", place(part, speeds),
          "tables of coefficients are read along straight lines and held beyond their ends, "
          "where ROSS fits splines; results may differ, most of all between and beyond the rows");
    }
    if (speeds == "speed") drop(part, "frequency", "coefficients depend on the spin speed alone");
    add_coefficients(part, "kcm", entry);
    for (const char* key : {"kzz", "czz", "mzz"})
      drop(part, key, "a model of ROSS is read for lateral motion alone");
    const std::string list = part.kind().find("Seal") != std::string::npos ? "seals" : "bearings";
    draft_.append(list, entry);
    if (part.find("n_link") == nullptr) return;
    Json& supports = draft_.tree[list];
    draft_.put(supports.back()["pedestal"], formats::indexed(list, supports.size() - 1) + ".pedestal",
               pedestal(part));
  }

  // ROSS links the bearing to a node off the shaft, which has a point mass and a bearing of its own.
  Entry pedestal(const RossPart& bearing) {
    Entry entry{.values = {{"mass", 0}}, .card = place(bearing, "n_link")};
    const auto [first, last] = off_shaft_.equal_range(node(bearing, "n_link"));
    int mounts = 0;
    for (auto linked = first; linked != last; ++linked) {
      const RossPart& part = linked->second;
      if (!part.is_support()) {
        entry.set("mass", entry.values["mass"].get<double>() + mass_of(part), place(part), Quantity::mass);
        continue;
      }
      mounts += part.find("n_link") == nullptr ? 1 : 2;
      add_coefficients(part, "kc", entry);
      for (const char* key : {"mxx", "mxy", "myx", "myy"}) drop(part, key, "a pedestal's mount has no mass");
    }
    if (mounts != 1) {
      throw DeckError(entry.card, "a bearing can be linked only to a pedestal of its own",
                      "that is a node off the shaft, with a point mass and one bearing to the ground");
    }
    off_shaft_.erase(first, last);
    return entry;
  }

  Draft& draft_;
  std::unordered_map<std::string, formats::Place> places_;
  std::map<int, double> spans_;                        // the length of the first layer at each node
  std::multimap<int, RossPart> off_shaft_;             // by node
  std::map<std::string, std::string> material_names_;  // ours, by theirs and its values
};

}  // namespace

bool is_ross_model(const Json& json) {
  if (!json.is_object() || json.contains("elements")) return false;
  bool found = false;
  for (const auto& item : json.items()) found = found || item.key().starts_with(ross_shaft);
  return found;
}

bool is_ross_toml(const formats::Lines& lines) {
  return std::ranges::any_of(lines, [](const formats::LinePtr& line) {
    const std::string_view text = formats::trim(line->text);
    return text.starts_with('[') &&
           formats::columns(text, text.find_first_not_of("[\"' ")).starts_with(ross_shaft);
  });
}

void read_ross(const formats::Lines& lines, Draft& draft) {
  std::vector<formats::FieldPlace> places;
  const Json file = formats::is_json(lines) ? formats::parse_json(lines, places) : parse_toml(lines, places);
  if (!is_ross_model(file))
    throw DeckError(places.front().place, "this is no model of ROSS: it has no ShaftElement");
  draft.tree["source"] = "a ROSS model";
  RossReader(places, draft).read(file);
}

}  // namespace rotordeck::rotor
