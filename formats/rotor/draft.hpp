// The tree of a model while a reader fills it, with the place of each value. Private to this folder.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/format.hpp"
#include "formats/rotor/units.hpp"

namespace rotordeck::rotor {

// One record's values in model units, and their places under names relative to the record.
struct Entry {
  Json values = Json::object();
  std::vector<formats::FieldPlace> places{};
  formats::Place card{};

  void set(const std::string& key, Json value, formats::Place place, Quantity quantity = Quantity::plain);
  // Removes a shorthand; null if it was not given.
  Json take(const std::string& key);
  // Sets `key`, unless the card does, as coming from the shorthand `origin`.
  void derive(const std::string& key, const Json& value, std::string_view origin, Quantity quantity);
  formats::Place place_of(std::string_view key) const;
};

// Whatever adds to it throws DeckError past the limits of a model.
class Draft {
 public:
  explicit Draft(formats::Document& into) : document(into) {}

  void put(Json& slot, const std::string& path, const Entry& entry);
  void append(const std::string& list, const Entry& entry);
  void add_material(const std::string& name, const Entry& entry);
  // An element from `node` to the next. It may have "od_right" and "id_right".
  void add_element(int node, Entry entry);
  // Others' files give both ends of a cylinder too. Here it keeps one diameter, which --set changes as a
  // whole.
  void add_imported_element(int node, Entry entry);
  // Null if there is none of that name so far.
  const Json* material(const std::string& name) const;

  void warn(formats::Place place, std::string message, std::string hint = {});
  // Only where `topic` first arises.
  void warn_once(const std::string& topic, formats::Place place, std::string message, std::string hint = {});

  formats::Document& document;
  Json tree = Json::object();
  Units units = Units::si;    // of numbers that name none
  std::string last_material;  // the one that a shaft takes by default
  int last_node = 0;

 private:
  std::vector<std::string> topics_;
};

}  // namespace rotordeck::rotor
