#include "formats/rotor/toml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/deck/item.hpp"
#include "formats/limits.hpp"
#include "formats/text/encoding.hpp"
#include "formats/text/strings.hpp"

#if __has_include(<toml++/toml.h>)

// Some malformed keys break an assertion of toml++ 3.3 just before it reports them. It must neither abort
// there nor, as it would under NDEBUG, let the compiler assume that the assertion holds.
#pragma push_macro("NDEBUG")
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 32
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

namespace rotordeck::rotor {
namespace {

// toml++ nests a table for each part of a dotted key, without limit.
void refuse_deep_keys(const formats::LinePtr& line) {
  int dots = 0;
  char quote = 0;
  for (std::size_t i = 0; i < line->text.size(); ++i) {
    const char c = line->text[i];
    if (quote != 0) {
      if (c == '\\' && quote == '"') ++i;
      if (c == quote) quote = 0;
    } else if (c == '#') {
      return;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == ',' || c == '=') {
      dots = 0;
    } else if (c == '.' && ++dots >= formats::limits::json_depth) {
      throw DeckError({line}, fmt::format("a key is nested deeper than the limit of {} levels", dots));
    }
  }
}

class TomlCopier {
 public:
  TomlCopier(const formats::Lines& lines, std::vector<formats::FieldPlace>& places)
      : lines_(lines), places_(places) {}

  formats::Place place(const toml::source_region& region) const {
    const std::size_t line = std::clamp<std::size_t>(region.begin.line, 1, lines_.size());
    const int first = static_cast<int>(region.begin.column);
    const int last = region.end.line == region.begin.line ? static_cast<int>(region.end.column) - 1 : first;
    return {lines_[line - 1], first, std::max(first, last)};
  }

  Json copy(const toml::node& node, const std::string& name) {
    constexpr std::size_t longest_name = 300;
    if (places_.size() >= formats::limits::values || name.size() > longest_name) {
      throw DeckError(place(node.source()),
                      fmt::format("past the limits of {} values and {} characters in a name",
                                  formats::limits::values, longest_name));
    }
    places_.push_back({name, place(node.source())});
    if (const toml::table* table = node.as_table()) return copy_table(*table, name);
    if (const toml::array* array = node.as_array()) {
      Json list = Json::array();
      for (const toml::node& item : *array) list.push_back(copy(item, formats::indexed(name, list.size())));
      return list;
    }
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* flag = node.as_boolean()) return flag->get();
    if (const auto* whole = node.as_integer()) return whole->get();
    if (const auto* number = node.as_floating_point()) return number->get();
    return "a date or time";
  }

 private:
  Json copy_table(const toml::table& table, const std::string& name) {
    std::vector<std::pair<std::string, const toml::node*>> members;
    for (const auto& [key, node] : table) members.emplace_back(key.str(), &node);
    std::ranges::stable_sort(members, {},
                             [](const auto& member) { return member.second->source().begin.line; });
    Json::object_t object;
    object.reserve(members.size());
    for (const auto& [key, node] : members)  // the keys differ, so none need be looked up
      object.emplace_back(key, copy(*node, name.empty() ? key : fmt::format("{}.{}", name, key)));
    return object;
  }

  const formats::Lines& lines_;
  std::vector<formats::FieldPlace>& places_;
};

}  // namespace

Json parse_toml(const formats::Lines& lines, std::vector<formats::FieldPlace>& places) {
  std::string text;
  for (const formats::LinePtr& line : lines) {
    refuse_deep_keys(line);
    if (!line->text.starts_with("// ")) text += line->text;  // what decoding left of a code fence
    text += '\n';
  }
  TomlCopier copier(lines, places);
  try {
    return copier.copy(toml::parse(text), "");
  } catch (const toml::parse_error& error) {
    throw DeckError(
        copier.place(error.source()),
        "this is not valid TOML: " + formats::printable(formats::valid_utf8(error.description())));
  }
}

}  // namespace rotordeck::rotor

#else

rotordeck::Json rotordeck::rotor::parse_toml(const formats::Lines& lines, std::vector<formats::FieldPlace>&) {
  throw DeckError(
      {lines.front()}, "this is a ROSS model in TOML, and this rotordeck was built without toml++",
      "save the model from ROSS as JSON, or install toml++ (libtomlplusplus-dev) and build again");
}

#endif
