#include "formats/deck/json_deck.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "formats/deck/item.hpp"
#include "formats/text/encoding.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

constexpr int format_version = 1;
constexpr std::size_t most_keys = 2000;  // of one object
constexpr std::size_t longest_name = 300;

// Walks the text and tells how far the parser has come, which the parser itself does not.
struct CountingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  std::size_t* count;

  reference operator*() const { return *at; }
  CountingIterator& operator++() {
    ++at;
    ++*count;
    return *this;
  }
  bool operator==(const CountingIterator& other) const { return at == other.at; }
};

// The parser's SAX handler: builds the tree within the limits, and notes the places.
class TreeBuilder {
 public:
  TreeBuilder(const Lines& lines, std::vector<FieldPlace>& places) : lines_(lines), places_(places) {
    for (const LinePtr& line : lines) {
      line_starts_.push_back(text_.size());
      text_.append(line->text) += '\n';
    }
  }

  void parse_into(Json& root) {
    root_ = &root;
    Json::sax_parse(CountingIterator{text_.data(), &read_},
                    CountingIterator{text_.data() + text_.size(), &read_}, this, Json::input_format_t::json,
                    true, true);
  }

  bool null() { return add(nullptr); }
  bool boolean(bool value) { return add(value); }
  bool number_integer(Json::number_integer_t value) { return add(value); }
  bool number_unsigned(Json::number_unsigned_t value) { return add(value); }
  bool number_float(double value, const std::string& /*text*/) { return add(value); }
  bool string(std::string& value) { return add(std::move(value)); }
  static bool binary(Json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return add(Json::object()); }
  bool start_array(std::size_t /*size*/) { return add(Json::array()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    const Place place = token();
    if (open_.back().node->contains(name))
      throw DeckError(place, "the key " + quote(name) + " is given twice");
    if (open_.back().node->size() == most_keys || open_.back().name.size() + name.size() > longest_name) {
      throw DeckError(
          place, fmt::format("past the limits of {} keys in an object and {} characters in a name", most_keys,
                             longest_name));
    }
    key_ = std::move(name);
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) {
    std::string_view cause = error.what();
    cause = columns(cause, cause.find(cause.find("parse error") == std::string_view::npos ? "] " : ": ") + 2);
    cause = cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 200));
    throw DeckError(token(), "this is not valid JSON: " + valid_utf8(cause));
  }

 private:
  struct Open {
    Json* node;
    std::string name;
  };

  // Where the token just read stood.
  Place token() {
    const std::size_t start = std::min(text_.find_first_not_of(" \t\n,:]}", token_end_), text_.size() - 1);
    const std::size_t last = std::max(start, text_.find_last_not_of(" \t\n,]}", read_ - 1));
    token_end_ = std::min(last, text_.size() - 1) + 1;
    const auto line = std::upper_bound(line_starts_.begin(), line_starts_.end(), token_end_ - 1) - 1;
    return {lines_[line - line_starts_.begin()], static_cast<int>(std::max(start, *line) - *line) + 1,
            static_cast<int>(token_end_ - *line)};
  }

  bool add(Json value) {
    const Place place = token();
    if (places_.size() >= limits::values) {
      throw DeckError(place, fmt::format("the deck has more than the limit of {} values", limits::values));
    }
    Open added{root_, {}};
    if (!open_.empty()) {
      auto& [parent, name] = open_.back();
      added.name =
          parent->is_array() ? indexed(name, parent->size()) : name + (name.empty() ? "" : ".") + key_;
      added.node = parent->is_array() ? &parent->emplace_back() : &(*parent)[key_];
    }
    *added.node = std::move(value);
    places_.push_back({added.name, place});
    if (!added.node->is_structured()) return true;
    if (open_.size() == limits::json_depth) {
      throw DeckError(
          place, fmt::format("the JSON is nested deeper than the limit of {} levels", limits::json_depth));
    }
    open_.push_back(std::move(added));
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  const Lines& lines_;
  std::vector<FieldPlace>& places_;
  std::string text_;
  std::vector<std::size_t> line_starts_;
  std::size_t read_ = 0;
  std::size_t token_end_ = 0;
  Json* root_ = nullptr;
  std::vector<Open> open_;
  std::string key_;
};

bool has_envelope(const Json& json) {
  return json.contains("deck");
}

}  // namespace

Json parse_json(const Lines& lines, std::vector<FieldPlace>& places) {
  Json root;
  TreeBuilder(lines, places).parse_into(root);
  return root;
}

std::string program_in_envelope(const Json& json, const std::vector<FieldPlace>& places) {
  const auto fail = [&](std::string_view key, std::string message, std::string hint = {}) {
    const auto at =
        std::find_if(places.begin(), places.end(), [&](const FieldPlace& f) { return f.name == key; });
    throw DeckError((at == places.end() ? places.front() : *at).place, std::move(message), std::move(hint));
  };
  if (json.contains("results") && json.contains("mode"))
    fail("results", "this is the result of a run, not a deck");
  if (!has_envelope(json)) return {};
  if (!json["deck"].is_object()) {
    fail("deck", "'deck' must be an object of named fields", "a case.json is run by `rotordeck verify`");
  }
  const std::vector<std::string> keys = {"program", "format_version", "title", "deck"};
  for (const auto& entry : json.items()) {
    if (std::find(keys.begin(), keys.end(), entry.key()) == keys.end()) {
      fail(entry.key(), "there is no key " + quote(entry.key()), suggestion(entry.key(), keys));
    }
  }
  if (json.contains("format_version") && json["format_version"] != format_version) {
    fail("format_version", fmt::format("this release reads format_version {}", format_version));
  }
  if (json.contains("title") && !json["title"].is_string()) fail("title", "'title' must be text");
  if (!json.contains("program") || !json["program"].is_string() || json["program"] == "") {
    fail("program", "'program' must name the deck's program");
  }
  return json["program"];
}

Document read_json(const DeckFormat& format, const Json& json, std::vector<FieldPlace> places) {
  const bool wrapped = has_envelope(json);
  Document document = format.read_tree(wrapped ? json["deck"] : json);
  if (wrapped) {
    constexpr std::string_view prefix = "deck.";
    std::erase_if(places, [&](const FieldPlace& field) {
      return !field.name.starts_with(prefix) && field.name != "deck";
    });
    for (FieldPlace& field : places) field.name.erase(0, prefix.size());
    if (json.contains("title")) document.title = json["title"];
  }
  place_fields(document, std::move(places));
  return document;
}

Json json_form(const DeckFormat& format, std::string_view program, const Document& document) {
  if (format.bare_json()) return format.to_tree(document);
  Json json = {{"program", program}, {"format_version", format_version}};
  if (!document.title.empty()) json["title"] = document.title;
  json["deck"] = format.to_tree(document);
  return json;
}

void place_fields(Document& document, std::vector<FieldPlace> places) {
  std::unordered_map<std::string_view, std::string_view> units;
  for (const FieldPlace& field : document.fields) units[field.name] = field.unit;
  for (FieldPlace& field : places) {
    if (const auto unit = units.find(field.name); unit != units.end()) field.unit = unit->second;
  }
  document.fields = std::move(places);
  document.locate_diagnostics();
}

}  // namespace rotordeck::formats
