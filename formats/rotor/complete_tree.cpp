#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/rotor/bearing_keys.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/rotor/train_keys.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::indexed;
using formats::quote;

std::string member(const std::string& holder, std::string_view key) {
  return holder.empty() ? std::string(key) : fmt::format("{}.{}", holder, key);
}

// Null counts as left out.
const Json* find(const Json& object, std::string_view key) {
  const auto found = object.find(std::string(key));
  return found == object.end() || found->is_null() ? nullptr : &*found;
}

class Completer {
 public:
  explicit Completer(formats::Faults& faults) : faults_(faults) {}

  Json model(const Json& tree) {
    Json complete = Json::object();
    std::vector<std::string> known{"analyses"};
    for (const Setting& setting : settings()) known.emplace_back(setting.path);
    for (const Record& record : records()) {
      if (record.placement == Placement::named || record.placement == Placement::list)
        known.emplace_back(record.path);
    }
    if (!is_object_of(tree, "", known)) return complete;
    has_shaft_ = !lacks_shaft(tree);
    if (const Json* all = find(tree, "materials"); all != nullptr && all->is_object() && all->size() == 1)
      only_material_ = all->begin().key();
    for (const Setting& setting : settings()) add_setting(tree, setting, complete);
    for (const Record& record : records()) {
      const std::string path(record.path);
      const Json* given = find(tree, path);
      if (given != nullptr && record.placement == Placement::named) complete[path] = named(record, *given);
      if (given != nullptr && record.placement == Placement::list) complete[path] = list(record, *given);
    }
    const Json* asked = find(tree, "analyses");
    complete["analyses"] = asked == nullptr ? Json::object() : analyses(*asked);
    return complete;
  }

 private:
  bool is_object_of(const Json& object, const std::string& path, const std::vector<std::string>& known,
                    const Record* record = nullptr) {
    if (!object.is_object()) {
      faults_.error(path, "expected an object");
      return false;
    }
    for (const auto& item : object.items()) {
      if (std::find(known.begin(), known.end(), item.key()) != known.end()) continue;
      const std::string hint = record != nullptr ? key_suggestion(*record, item.key(), known)
                                                 : formats::suggestion(item.key(), known);
      faults_.error(member(path, item.key()), "unknown key " + quote(item.key()),
                    hint.empty() ? "the keys here are " + formats::join(known, ", ") : hint);
    }
    return true;
  }

  void add_setting(const Json& tree, const Setting& setting, Json& complete) {
    const std::string path(setting.path);
    const auto& choices = setting.choices;
    const Json* given = find(tree, path);
    if (given == nullptr) {
      if (!choices.empty() && !setting.several) complete[path] = choices.front();
    } else if (setting.several) {
      complete[path] = several_choices(setting, *given);
    } else if (!given->is_string()) {
      faults_.error(path, "expected text");
    } else if (!choices.empty() &&
               std::find(choices.begin(), choices.end(), given->get<std::string>()) == choices.end()) {
      faults_.error(path, "expected " + formats::join(choices, " or "),
                    formats::suggestion(given->get<std::string>(), choices));
    } else {
      complete[path] = *given;
    }
  }

  Json several_choices(const Setting& setting, const Json& given) {
    Json list = given.is_array() ? given : Json::array({given});
    const auto is_choice = [&](const Json& entry) {
      return entry.is_string() && std::ranges::count(setting.choices, entry.get<std::string>()) > 0;
    };
    if (list.empty() || !std::all_of(list.begin(), list.end(), is_choice))
      faults_.error(std::string(setting.path),
                    "expected one or more of " + formats::join(setting.choices, ", "));
    return list;
  }

  Json named(const Record& record, const Json& given) {
    const std::string path(record.path);
    Json complete = Json::object();
    if (!given.is_object() || given.size() > most_names) {
      faults_.error(path,
                    fmt::format("expected an object of at most {} entries, each under its name", most_names));
      return complete;
    }
    for (const auto& item : given.items())
      complete[item.key()] = object(record, item.value(), member(path, item.key()));
    return complete;
  }

  Json list(const Record& record, const Json& given) {
    const std::string path(record.path);
    Json complete = Json::array();
    if (!given.is_array() || given.size() > most_records) {
      faults_.error(path, fmt::format("expected a list of at most {} entries", most_records));
      return complete;
    }
    for (std::size_t i = 0; i < given.size(); ++i)
      complete.push_back(object(record, given[i], indexed(path, i)));
    return complete;
  }

  Json analyses(const Json& given) {
    Json complete = Json::object();
    std::vector<std::string> known;
    for (const Record& record : records()) {
      if (record.placement == Placement::analysis) known.emplace_back(record.path);
    }
    if (!is_object_of(given, "analyses", known)) return complete;
    for (const std::string& name : known) {
      if (const Json* asked = find(given, name))
        complete[name] = object(record_named(name), *asked, member("analyses", name));
    }
    return complete;
  }

  Json object(const Record& record, const Json& given, const std::string& path) {
    Json complete = Json::object();
    std::vector<std::string> known;
    for (const Key& key : record.keys) {
      if (!key.shorthand) known.emplace_back(key.name);
    }
    if (takes_pedestal(record)) known.emplace_back("pedestal");
    for (const std::string_view design : designs_within(record)) known.emplace_back(design);
    if (!is_object_of(given, path, known, &record)) return complete;
    for (const Key& key : record.keys) {
      if (key.shorthand) continue;
      const std::string name(key.name);
      const bool by_distance = !key.by_distance.empty() && find(given, key.by_distance) != nullptr;
      if (const Json* found = find(given, name)) {
        if (by_distance)
          faults_.error(member(path, key.by_distance),
                        fmt::format("give either '{}' or '{}'", name, key.by_distance));
        const Json* on = find(complete, "on");
        complete[name] =
            value(key_acting_on(key, on != nullptr && on->is_string() ? on->get<std::string>() : ""), *found,
                  member(path, name));
      } else if (key.default_value) {
        complete[name] = value(key, *key.default_value, path);
      } else if (only_material_ && record.path == "elements" && name == "material") {
        complete[name] = *only_material_;
      } else if (key.required && !by_distance && (has_shaft_ || name != "node")) {
        faults_.error(
            path, fmt::format("{} is missing ({})", quote(name), key.meaning),
            key.by_distance.empty() ? "" : fmt::format("or give a distance, as '{}'", key.by_distance));
      }
    }
    for (const std::string_view design : designs_within(record)) {
      if (const Json* found = find(given, design))
        complete[std::string(design)] = object(record_named(design), *found, member(path, design));
    }
    const Json* pedestal = takes_pedestal(record) ? find(given, "pedestal") : nullptr;
    if (pedestal != nullptr)
      complete["pedestal"] = object(record_named("pedestal"), *pedestal, member(path, "pedestal"));
    return complete;
  }

  Json value(const Key& key, const Json& given, const std::string& path) {
    if (key.type == Type::text) {
      if (!given.is_string()) faults_.error(path, "expected text");
      return given;
    }
    if (key.type == Type::flag) {
      if (given.is_boolean()) return given;
      if (given != 0 && given != 1) faults_.error(path, "expected true or false");
      return given == 1;
    }
    if (!given.is_array() && key.type != Type::range) {
      return key.list() ? Json::array({number(key, given, path)}) : number(key, given, path);
    }
    if (key.type == Type::range && (!given.is_array() || given.size() != 2)) {
      faults_.error(path, key.name == "teeth" ? "expected two numbers, of the driving and the driven gear"
                                              : "expected two numbers, the lowest and the highest");
      return {};
    }
    if (given.empty() || (!key.list() && key.type != Type::column)) {
      faults_.error(path, given.empty() ? "the list is empty" : "expected one number, not a list");
      return {};
    }
    Json numbers = Json::array();
    for (std::size_t i = 0; i < given.size(); ++i) numbers.push_back(number(key, given[i], indexed(path, i)));
    return numbers;
  }

  Json number(const Key& key, const Json& given, const std::string& path) {
    double found = given.is_number() ? given.get<double>() : NAN;
    const auto typed =
        given.is_string() ? split_measurement(given.get_ref<const std::string&>()) : std::nullopt;
    if (typed && !typed->unit.empty()) {
      const Conversion unit = to_model_unit(typed->unit, key.quantity);
      if (!unit.ok()) {
        faults_.error(path, unit.fault, unit_hint(key.quantity));
        return {};
      }
      found = unit(typed->number);
    }
    if (std::isnan(found) || (key.whole() && found != std::floor(found))) {
      faults_.error(path, key.whole() ? "expected a whole number" : "expected a number");
    } else if (found < key.lowest || found > key.highest) {
      const bool low = found < key.lowest;
      const std::string_view unit = model_unit(key.quantity).name;
      faults_.error(
          path,
          fmt::format("must be at {} {:g}{}{}", low ? "least" : "most", low ? key.lowest : key.highest,
                      unit.empty() ? "" : " ", unit),
          low && key.quantity == Quantity::speed ? "for the other sense, set rotation to clockwise" : "");
    } else {
      return key.whole() ? Json(static_cast<int>(found)) : Json(found);
    }
    return {};
  }

  formats::Faults& faults_;
  bool has_shaft_ = true;
  std::optional<std::string> only_material_;  // an element need not name it
};

}  // namespace

Json complete_tree(const Json& tree, formats::Faults& faults) {
  return Completer(faults).model(tree);
}

}  // namespace rotordeck::rotor
