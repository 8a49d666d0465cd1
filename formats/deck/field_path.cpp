#include "formats/deck/field_path.hpp"

#include <fmt/core.h>

#include <charconv>
#include <nlohmann/json.hpp>
#include <optional>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

// Takes the next key or index off `name`; empty at its end.
std::string_view take_step(std::string_view& name) {
  constexpr std::string_view punctuation = "./[]";
  name = columns(name, name.find_first_not_of(punctuation));
  const std::string_view step = name.substr(0, name.find_first_of(punctuation));
  name.remove_prefix(step.size());
  return step;
}

std::optional<std::size_t> index_of(std::string_view step) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(step.begin(), step.end(), index);
  return error == std::errc() && end == step.end() ? std::optional(index) : std::nullopt;
}

void walk(const Json& node, const std::string& name,
          const std::function<void(const std::string&, const Json&)>& visit) {
  if (!node.is_structured() || node.empty()) return visit(name, node);
  std::size_t index = 0;
  for (auto child = node.begin(); child != node.end(); ++child, ++index) {
    walk(*child,
         node.is_array() ? indexed(name, index)
         : name.empty()  ? child.key()
                         : name + '.' + child.key(),
         visit);
  }
}

}  // namespace

const Json* find_field(const Json& tree, std::string_view name) {
  const Json* node = &tree;
  for (std::string_view step = take_step(name); !step.empty(); step = take_step(name)) {
    if (node->is_array()) {
      const std::optional<std::size_t> index = index_of(step);
      if (!index || *index >= node->size()) return nullptr;
      node = &(*node)[*index];
    } else {
      const auto child = node->find(std::string(step));
      if (child == node->end()) return nullptr;
      node = &*child;
    }
  }
  return node;
}

Json& make_field(Json& tree, std::string_view name) {
  Json* node = &tree;
  std::string_view rest = name;
  int depth = 0;
  for (std::string_view step = take_step(rest); !step.empty(); step = take_step(rest)) {
    const std::optional<std::size_t> index = node->is_object() ? std::nullopt : index_of(step);
    const bool fits = node->is_null() || (index ? node->is_array() : node->is_object());
    if (!fits || index.value_or(0) > limits::values || ++depth > limits::json_depth) {
      throw UsageError(fmt::format("there is no field {}", quote(name)));
    }
    node = index ? &(*node)[*index] : &(*node)[std::string(step)];
  }
  return *node;
}

void for_each_field(const Json& tree, const std::function<void(const std::string&, const Json&)>& visit) {
  walk(tree, {}, visit);
}

std::string canonical_field(std::string_view name) {
  std::string usual;
  for (std::string_view step = take_step(name); !step.empty(); step = take_step(name)) {
    if (step == "*" || index_of(step)) {
      usual.append("[").append(step).append("]");
    } else {
      usual.append(usual.empty() ? "" : ".").append(step);
    }
  }
  return usual;
}

std::string without_indices(std::string_view name) {
  std::string general;
  for (const char c : name) {
    if (!is_digit(c) || !general.ends_with('[')) general += c;
  }
  return general;
}

}  // namespace rotordeck::formats
