// --set: changes the JSON form of a deck and reads it again, so that every check applies.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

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
    if (near.empty()) near = fault->hint.empty() ? "`rotordeck check DECK` lists the fields" : fault->hint;
    throw UnknownField(fmt::format(" {}: {}; {}", name, fault->message, near));
  }
}

}  // namespace

Job with_overrides(const Job& job, const std::vector<Override>& overrides) {
  const formats::DeckFormat& format = *job.program->format;
  Json tree = format.to_tree(job.document);
  std::vector<formats::FieldPlace> places = job.document.fields;
  std::vector<std::string> added;
  for (const auto& [given, text] : overrides) {
    const std::string usual = formats::canonical_field(given);
    if (usual.empty()) throw UnknownField(": expected FIELD=VALUE");
    const formats::Place place = formats::place_named(fmt::format("--set {}={}", given, text));
    for (const std::string& name : fields_meant(*job.program, tree, usual)) {
      if (formats::find_field(tree, name) == nullptr) added.push_back(name);
      Json& field = formats::make_field(tree, name);
      if (field.is_structured()) {
        std::erase_if(places, [&](const auto& old) {
          return old.name.starts_with(name + '[') || old.name.starts_with(name + '.');
        });
      }
      field = value_of(text);
      places.push_back({name, place});
    }
  }

  formats::Document changed = format.read_tree(tree);
  if (!changed.ok()) refuse_unknown(job, changed, added);
  formats::place_fields(changed, std::move(places));
  if (!changed.ok()) throw DeckError(changed.diagnostics);
  if (changed.title.empty()) changed.title = job.document.title;
  // Warnings about how the cards were read still hold.
  std::vector<formats::Diagnostic> warnings = job.document.diagnostics;
  for (formats::Diagnostic& fresh : changed.diagnostics) {
    const auto same = [&](const auto& old) {
      return old.field == fresh.field && old.message == fresh.message;
    };
    if (std::none_of(warnings.begin(), warnings.end(), same)) warnings.push_back(std::move(fresh));
  }
  changed.diagnostics = std::move(warnings);
  return {job.path, job.name, job.program, std::move(changed)};
}

}  // namespace rotordeck
