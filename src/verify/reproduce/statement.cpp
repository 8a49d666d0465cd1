#include "verify/reproduce/statement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <numbers>

#include "engine/registry.hpp"
#include "formats/deck/json_deck.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"
#include "verify/reproduce/expression.hpp"

namespace rotordeck::verify {
namespace {

const Json* member(const Json& object, const std::string& key) {
  const auto found = object.find(key);
  return found == object.end() ? nullptr : &*found;
}

// Short of a double's last digits, so that 1 + 2 * 0.1 reads 1.2.
std::string plain_number(double number) {
  return fmt::format("{:.12g}", number + 0.0);
}

}  // namespace

Statement::Statement(std::shared_ptr<const Json> document, Runner& runner)
    : document_(std::move(document)), layers_{document_.get()}, runner_(&runner) {}

std::vector<Statement> Statement::publications(Runner& runner) {
  const std::string folder = runner.root() + "/reference_outputs/publications";
  std::map<std::string, Statement> by_family;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() != ".json") continue;
    std::vector<formats::Diagnostic> warnings;
    std::vector<formats::FieldPlace> places;
    const formats::Lines lines =
        formats::decode_lines(formats::read_bytes(entry.path()), entry.path(), "", warnings);
    const Statement statement(std::make_shared<Json>(formats::parse_json(lines, places)), runner);
    by_family.emplace(statement.own_text("family"), statement);
  }
  std::vector<Statement> all;
  for (const Family& family : families()) {
    if (const auto found = by_family.find(std::string(family.id)); found != by_family.end())
      all.push_back(found->second);
  }
  if (all.empty()) throw NoResult("the statements of the publications are not in " + folder);
  return all;
}

Statement Statement::within(const Json& layer) const {
  Statement inner = *this;
  inner.layers_.push_back(&layer);
  return inner;
}

Statement Statement::in(Mode mode) const {
  Statement same = *this;
  same.mode_ = mode;
  return same;
}

// A null hides what lies further out.
const Json* Statement::find(const std::string& key) const {
  for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
    const Json* corrected = mode_ == Mode::corrected ? member(**layer, "corrected") : nullptr;
    const Json* found = corrected != nullptr ? member(*corrected, key) : nullptr;
    if (found == nullptr) found = member(**layer, key);
    if (found != nullptr) return found->is_null() ? nullptr : found;
  }
  return nullptr;
}

std::vector<Statement> Statement::parts(const std::string& key) const {
  std::vector<Statement> all;
  const Json* list = find(key);
  for (std::size_t i = 0; list != nullptr && i < list->size(); ++i) {
    const Statement part = within(list->at(i));
    for (Statement& one : list->at(i).contains("for") ? part.repeated("for") : std::vector{part}) {
      if (!list->at(i).contains("when") || one.number("when", 1) != 0) all.push_back(std::move(one));
    }
  }
  return all;
}

// "FROM..TO", "FROM..TO by STEP", a list of values, or a list of lists.
std::vector<std::vector<std::string>> Statement::tuples(const Json& values) const {
  std::vector<std::vector<std::string>> all;
  if (values.is_array()) {
    for (const Json& value : values) {
      std::vector<std::string>& tuple = all.emplace_back();
      for (const Json& one : value) tuple.push_back(filled(one));  // a lone value iterates as itself
    }
    return all;
  }
  const std::string range = filled(values);
  const std::size_t dots = range.find("..");
  const std::size_t by = range.find(" by ");
  if (dots == std::string::npos) throw NoResult("expected a range FROM..TO, not " + formats::quote(range));
  const double from = value_of(range.substr(0, dots));
  const double to = value_of(range.substr(dots + 2, by - dots - 2));
  const double step = by == std::string::npos ? 1 : value_of(range.substr(by + 4));
  const double steps = std::round((to - from) / step);
  for (int i = 0; std::isfinite(steps) && i <= steps; ++i) all.push_back({plain_number(from + i * step)});
  return all;
}

std::vector<Statement> Statement::repeated(const std::string& key) const {
  std::vector<Statement> all{*this};
  const Json* variables = find(key);
  if (variables == nullptr) return all;
  for (const auto& variable : variables->items()) {
    const std::vector<std::string_view> names = formats::split(variable.key(), ',');
    std::vector<Statement> longer;
    for (const Statement& outer : all) {
      for (const std::vector<std::string>& tuple : outer.tuples(variable.value())) {
        Statement& inner = longer.emplace_back(outer);
        for (std::size_t i = 0; i < names.size(); ++i)
          inner.variables_[std::string(formats::trim(names[i]))] = tuple.at(i);
      }
    }
    all = std::move(longer);
  }
  return all;
}

Statement Statement::cell(const Statement& column, std::size_t index) const {
  Statement met = column.within(*layers_.back());
  for (const auto& [name, value] : variables_) met.variables_[name] = value;
  const Json* cells = member(*layers_.back(), "cells");
  return cells != nullptr && index < cells->size() ? met.within(cells->at(index)) : met;
}

std::string Statement::filled(const Json& text) const {
  if (text.is_number()) return plain_number(text.get<double>());
  std::string result = text.get<std::string>();
  for (std::size_t open = result.find('{'); open != std::string::npos; open = result.find('{', open)) {
    const std::size_t close = result.find('}', open);
    const std::string inside = result.substr(open + 1, close - open - 1);
    const std::size_t colon = inside.find(':');
    std::string value;
    if (variables_.contains(inside)) {
      value = variables_.at(inside);
    } else if (const double number = value_of(inside.substr(0, colon)); colon == std::string::npos) {
      value = plain_number(number);
    } else {
      value = fmt::format(fmt::runtime('{' + inside.substr(colon) + '}'), number);
    }
    result.replace(open, inside.size() + 2, value);
    open += value.size();
  }
  return result;
}

double Statement::value_of(const Json& expression) const {
  if (expression.is_number()) return expression.get<double>();
  if (expression.is_object()) return within(expression).number("value", NAN);
  return evaluate(filled(expression), [&](const std::string& name) { return value_named(name); });
}

double Statement::value_named(const std::string& name) const {
  if (variables_.contains(name)) return value_of(variables_.at(name));
  for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
    const Json* definitions = member(**layer, "with");
    if (definitions != nullptr && definitions->contains(name)) return value_of(definitions->at(name));
  }
  return name == "pi" ? std::numbers::pi : runner_->read(run(), name);
}

std::string Statement::own_text(const std::string& key) const {
  const Json* found = member(*layers_.back(), key);
  return found == nullptr ? "" : filled(*found);
}

std::vector<std::string> Statement::own_texts(const std::string& key) const {
  std::vector<std::string> texts;
  if (const Json* found = member(*layers_.back(), key)) {
    for (const Json& one : *found) texts.push_back(filled(one));
  }
  return texts;
}

std::string Statement::text(const std::string& key) const {
  const Json* found = find(key);
  return found == nullptr ? "" : filled(*found);
}

double Statement::number(const std::string& key, double otherwise) const {
  const Json* found = find(key);
  return found == nullptr ? otherwise : value_of(*found);
}

std::optional<std::string> Statement::field(const std::string& key) const {
  return lone_name(text(key), [&](const std::string& name) { return value_named(name); });
}

Run Statement::run() const {
  Run run{.case_name = text("case"), .deck = text("deck"), .mode = mode_};
  const std::string arguments = text("args");
  for (const std::string_view word : formats::words(arguments)) run.arguments.emplace_back(word);
  if (const Json* changes = find("set")) {
    for (const auto& change : changes->items())
      run.changes.emplace_back(filled(change.key()), plain_number(value_of(change.value())));
  }
  return run;
}

}  // namespace rotordeck::verify
