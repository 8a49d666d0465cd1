// --set: changes the JSON form of a deck and reads it again, so that every check applies.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>
#include <set>

#include "engine/job.hpp"
#include "formats/deck/field_path.hpp"
#include "formats/deck/item.hpp"
#include "formats/deck/json_deck.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck {
namespace {

using formats::quote;

Json value_of(const std::string& text) {
  if (const std::optional<double> number = parse_number(text)) {
    return *number == std::floor(*number) && std::abs(*number) < 1e9 ? Json(static_cast<int>(*number))
                                                                     : Json(*number);
  }
  const bool shallow =
      std::count_if(text.begin(), text.end(), [](char c) { return c == '[' || c == '{'; }) < 1000;
  Json parsed = shallow ? Json::parse(text, nullptr, false) : Json(text);
  return parsed.is_discarded() ? Json(text) : parsed;
}

bool is_described(const Program& program, const std::string& name) {
  for (const formats::CardDescription& card : program.format->describe()) {
    for (const formats::FieldDescription& field : card.fields) {
      if (field.name == formats::without_indices(name)) return true;
    }
  }
  return false;
}

std::vector<std::string> field_names(const Json& tree) {
  std::vector<std::string> names;
  formats::for_each_field(tree, [&](const std::string& name, const Json&) { names.push_back(name); });
  return names;
}

// The name as the deck or its program spells it, if it differs from just one of theirs in capitals alone.
std::string in_usual_case(const Program& program, const Json& tree, std::string name) {
  std::string shape = formats::without_indices(name);
  std::erase(shape, '*');
  if (formats::find_field(tree, name) != nullptr || is_described(program, shape)) return name;
  std::vector<std::string> known = field_names(tree);
  for (const formats::CardDescription& card : program.format->describe()) {
    for (const formats::FieldDescription& field : card.fields) known.push_back(field.name);
  }
  const std::string capitals = '.' + formats::upper(shape);
  std::set<std::string> spellings;
  for (const std::string& field : known) {
    const std::string full = '.' + formats::without_indices(field);
    if (formats::upper(full).ends_with(capitals)) spellings.insert(full.substr(full.size() - shape.size()));
  }
  if (spellings.size() != 1) return name;
  std::string letters = *spellings.begin();
  std::erase_if(letters, std::not_fn(formats::is_letter));
  if (std::ranges::count_if(name, formats::is_letter) != std::ssize(letters)) return name;
  auto next = letters.begin();
  for (char& c : name) c = formats::is_letter(c) ? *next++ : c;
  return name;
}

// The fields that `name` stands for: itself, each element for a `*`, or the one field that ends so.
std::vector<std::string> fields_meant(const Program& program, const Json& tree, const std::string& name) {
  for (std::size_t open = name.find('['); open != std::string::npos; open = name.find('[', open + 1)) {
    const std::string list = name.substr(0, open);
    const Json* elements = formats::find_field(tree, list);
    const std::size_t size = elements != nullptr && elements->is_array() ? elements->size() : 0;
    if (name.compare(open, 3, "[*]") != 0) {
      // One past the end adds an element.
      if (elements == nullptr || std::strtoull(name.c_str() + open + 1, nullptr, 10) <= size) continue;
      throw UnknownField(
          fmt::format(": there is no field {}: {} has {} entries, counted from 0", quote(name), list, size));
    }
    if (size == 0) throw UnknownField(fmt::format(": this deck has no list {} with entries", quote(list)));
    std::vector<std::string> all;
    for (std::size_t i = 0; i < size; ++i) {
      const auto each = fields_meant(program, tree, formats::indexed(list, i) + name.substr(open + 3));
      all.insert(all.end(), each.begin(), each.end());
    }
    return all;
  }
  if (formats::find_field(tree, name) != nullptr || is_described(program, name)) return {name};
  std::vector<std::string> endings = field_names(tree);
  std::erase_if(endings, [&](const std::string& field) { return !field.ends_with('.' + name); });
  if (endings.size() > 1) {
    throw UnknownField(
        fmt::format(": {} could be {} or {}; give the full name", quote(name), endings[0], endings[1]));
  }
  return endings.empty() ? std::vector{name} : endings;
}

// A name that was not in the deck and is refused, yet is none of the program's, is a slip of the user's.
void refuse_unknown(const Job& job, const formats::Document& changed, const std::vector<std::string>& added) {
  for (const std::string& name : added) {
    const auto about_it = [&](const formats::Diagnostic& d) {
      return d.severity == formats::Severity::error && !d.field.empty() && name.starts_with(d.field);
    };
    const auto fault = std::find_if(changed.diagnostics.begin(), changed.diagnostics.end(), about_it);
    if (fault == changed.diagnostics.end() || is_described(*job.program, name)) continue;
    std::string near = formats::suggestion(name, field_names(job.program->format->to_tree(job.document)));
    // The keys of a JSON model are symbols, and the nearest may be another quantity; its own hint knows that.
    if (job.program->format->bare_json() && fault->field == name) near.clear();
    if (near.empty()) near = fault->hint.empty() ? "`rotordeck check DECK` lists the fields" : fault->hint;
    throw UnknownField(fmt::format(" {}: {}; {}", name, fault->message, near));
  }
}

bool same_remark(const formats::Diagnostic& a, const formats::Diagnostic& b) {
  return a.field == b.field && a.message == b.message;
}

// Warnings about how the cards were read still hold. In a JSON model, those that follow from its values or
// name a field that has been set do not: the changed deck raises them again if it should.
std::vector<formats::Diagnostic> lasting_warnings(const Job& job, const std::vector<std::string>& set) {
  std::vector<formats::Diagnostic> warnings = job.document.diagnostics;
  const formats::DeckFormat& format = *job.program->format;
  if (!format.bare_json() || std::ranges::all_of(warnings, &std::string::empty, &formats::Diagnostic::field))
    return warnings;
  const std::vector<formats::Diagnostic> of_values =
      format.read_tree(format.to_tree(job.document)).diagnostics;
  std::erase_if(warnings, [&](const formats::Diagnostic& old) {
    return std::ranges::find(set, old.field) != set.end() ||
           std::ranges::any_of(of_values, [&](const auto& other) { return same_remark(old, other); });
  });
  return warnings;
}

}  // namespace

Job with_overrides(const Job& job, const std::vector<Override>& overrides) {
  const formats::DeckFormat& format = *job.program->format;
  Json tree = format.to_tree(job.document);
  std::vector<formats::FieldPlace> places = job.document.fields;
  std::vector<std::string> added;
  std::vector<std::string> set;
  for (const auto& [given, text] : overrides) {
    const std::string usual = formats::canonical_field(given);
    if (usual.empty()) throw UnknownField(": expected FIELD=VALUE");
    const formats::Place place = formats::place_named(fmt::format("--set {}={}", given, text));
    for (const std::string& name :
         fields_meant(*job.program, tree, in_usual_case(*job.program, tree, usual))) {
      if (formats::find_field(tree, name) == nullptr) added.push_back(name);
      Json& field = formats::make_field(tree, name);
      if (field.is_structured()) {
        std::erase_if(places, [&](const auto& old) {
          return old.name.starts_with(name + '[') || old.name.starts_with(name + '.');
        });
      }
      field = value_of(text);
      places.push_back({name, place});
      set.push_back(name);
    }
  }

  formats::Document changed = format.read_tree(tree);
  if (!changed.ok()) refuse_unknown(job, changed, added);
  formats::place_fields(changed, std::move(places));
  if (!changed.ok()) throw DeckError(changed.diagnostics);
  if (changed.title.empty()) changed.title = job.document.title;
  std::vector<formats::Diagnostic> warnings = lasting_warnings(job, set);
  for (formats::Diagnostic& fresh : changed.diagnostics) {
    const auto same = [&](const auto& old) { return same_remark(old, fresh); };
    if (std::none_of(warnings.begin(), warnings.end(), same)) warnings.push_back(std::move(fresh));
  }
  changed.diagnostics = std::move(warnings);
  return {job.path, job.name, job.program, std::move(changed)};
}

}  // namespace rotordeck
