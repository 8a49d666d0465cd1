// Runs a layout to read or write the JSON form of a deck.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <unordered_set>

#include "formats/deck/field_path.hpp"
#include "formats/deck/reading.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

// In JSON, cards, records and answers are all just named values.
class TreeLayout : public Layout {
 public:
  void card(std::string_view /*title*/, std::string_view /*format*/, const Items& items) final {
    transfer_all(items);
  }
  void record(std::string_view /*title*/, const Items& items, std::string_view /*written_as*/) final {
    transfer_all(items);
  }
  void answer(std::string_view /*prompt*/, const Item& item) final { transfer_all({item}); }

 protected:
  virtual void transfer(const Item& item) = 0;
  // Makes the list and its array equally long.
  virtual void match_length(std::string_view name, const AnyList& list) = 0;

  void transfer_all(const Items& items) {
    for (const Item& item : items) {
      if (item.in_tree) transfer(item);
    }
  }

  void visit_sequence(std::string_view name, const AnyList& list, const VisitAt& visit) override {
    match_length(name, list);
    for (std::size_t i = 0; i < list.size(); ++i) {
      const Scope scope(*this, name, i);
      if (!visit(i)) met_stop();
    }
  }
  virtual void met_stop() {}

  void visit_group(std::string_view title, std::string_view name, const AnyList& list, std::size_t /*keys*/,
                   const ItemsAt& items_at) override {
    visit_options(title, name, list, items_at);
  }

  void visit_options(std::string_view /*keyword*/, std::string_view name, const AnyList& list,
                     const ItemsAt& items_at) final {
    visit_sequence(name, list, [&](std::size_t i) {
      transfer_all(items_at(i));
      return true;
    });
  }
};

class TreeWriter final : public TreeLayout {
 public:
  explicit TreeWriter(Json& tree) : tree_(tree) {}

  void menu(std::string_view /*prompt*/, const Item& item, bool /*optional*/) override {
    transfer_all({item});
  }

  void flag(std::string_view /*keyword*/, std::string_view name, bool& present,
            std::string_view /*meaning*/) override {
    make_field(tree_, path(name)) = present;
  }

  void option(std::string_view /*keyword*/, bool& present, const Items& items) override {
    if (present) transfer_all(items);
  }

  void option_values(std::string_view /*keyword*/, std::vector<double>& values, std::size_t /*most*/,
                     const Item& each) override {
    transfer_all(items_like(each, values));
  }

 private:
  void transfer(const Item& item) override {
    if (item.resize) return begin_list(item.name, item.size);
    make_field(tree_, path(item.name)) = item.whole() ? Json(*item.integer) : Json(*item.real);
  }

  void begin_list(std::string_view name, std::size_t /*size*/) override {
    Json& list = make_field(tree_, path(name));
    if (list.is_null()) list = Json::array();
  }

  void match_length(std::string_view name, const AnyList& list) override { begin_list(name, list.size()); }

  Json& tree_;
};

class TreeReader final : public TreeLayout {
 public:
  TreeReader(const Json& tree, Document& document)
      : tree_(tree), document_(document), faults_(document.diagnostics) {}

  bool used(const Json& node) const { return used_.contains(&node); }

  void menu(std::string_view /*prompt*/, const Item& item, bool optional) override {
    const Json* node = optional ? take(item.name) : nullptr;
    if (optional && (node == nullptr || *node == 0)) return item.set(0);
    transfer_all({item});
  }

  void flag(std::string_view /*keyword*/, std::string_view name, bool& present,
            std::string_view /*meaning*/) override {
    const Json* node = take(name);
    if (node == nullptr) return;
    present = node->is_boolean() ? node->get<bool>() : *node == 1;
    if (!present && !node->is_boolean() && *node != 0) faults_.error(path(name), "expected true or false");
  }

  void option(std::string_view /*keyword*/, bool& present, const Items& items) override {
    present =
        std::any_of(items.begin(), items.end(), [&](const Item& item) { return take(item.name) != nullptr; });
    if (present) transfer_all(items);
  }

  void option_values(std::string_view /*keyword*/, std::vector<double>& values, std::size_t most,
                     const Item& each) override {
    const std::size_t size = length(each.name);
    if (size > most) return faults_.error(path(each.name), fmt::format("takes at most {} values", most));
    values.resize(size);
    transfer_all(items_like(each, values));
  }

 private:
  const Json* take(std::string_view name) {
    const Json* node = find_field(tree_, path(name));
    if (node != nullptr) used_.insert(node);
    return node;
  }

  // A list that is left out is empty.
  std::size_t length(std::string_view name) {
    const Json* node = take(name);
    if (node != nullptr && !node->is_array())
      faults_.error(path(name), "expected a list, in square brackets");
    return node != nullptr && node->is_array() ? node->size() : 0;
  }

  void transfer(const Item& item) override {
    const Json* node = item.resize ? nullptr : take(item.name);
    if (!item.resize && (node == nullptr || !node->is_number())) {
      return faults_.error(
          path(item.name),
          fmt::format("{} ({})", node == nullptr ? "is missing" : "expected a number", item.meaning));
    }
    const double number = item.resize ? static_cast<double>(length(item.name)) : node->get<double>();
    if (!item.admits(number)) {
      return faults_.error(path(item.name), (item.resize ? "its length " : "") + item.refusal(number));
    }
    item.set(number);
    document_.fields.push_back({path(item.name), {}, item.unit});
    ++document_.progress;
  }

  void begin_list(std::string_view name, std::size_t size) override {
    const std::size_t given = length(name);
    if (given != size)
      faults_.error(path(name), fmt::format("has {} entries where the deck needs {}", given, size));
  }

  // After so many faults the rest is not worth a look.
  bool visits(std::size_t /*index*/) const override { return document_.diagnostics.size() < limits::faults; }

  void match_length(std::string_view name, const AnyList& list) override {
    const std::size_t size = length(name);
    if (size > limits::count)
      return faults_.error(path(name), fmt::format("has more than the limit of {} entries", limits::count));
    list.resize(size);
  }

  void met_stop() override {
    if (document_.ok()) faults_.error(path(""), "would be a stop card; leave it out");
  }

  void visit_group(std::string_view title, std::string_view name, const AnyList& list, std::size_t keys,
                   const ItemsAt& items_at) override {
    TreeLayout::visit_group(title, name, list, keys, items_at);
    std::unordered_set<std::string> seen;
    for (std::size_t i = 0; i < list.size() && document_.ok(); ++i) {
      const Items items = items_at(i);
      std::string key;
      for (std::size_t k = 0; k < keys; ++k) key += fmt::format(" {} {}", items[k].name, items[k].get());
      if (!seen.insert(key).second)
        faults_.error(indexed(path(name), i), "an earlier entry already gives" + key);
    }
  }

  const Json& tree_;
  Document& document_;
  Faults faults_;
  std::unordered_set<const Json*> used_;
};

// A field of the program that this deck has no use for gets a warning; any other is an error.
void report_unused(const LayoutFormat& format, const Json& tree, const TreeReader& reader,
                   Document& document) {
  std::vector<std::string> known;
  std::vector<Diagnostic> found;
  Faults faults(found);
  for_each_field(tree, [&](const std::string& name, const Json& node) {
    if (reader.used(node) || name.empty() || found.size() >= limits::faults) return;
    if (known.empty()) {
      for (const CardDescription& card : format.describe()) {
        for (const FieldDescription& field : card.fields) known.push_back(field.name);
      }
    }
    const std::string general = without_indices(name);
    if (std::find(known.begin(), known.end(), general) == known.end()) {
      faults.error(name, "there is no such field", suggestion(general, known));
    } else if (document.ok()) {
      faults.warning(name, "is not used by this deck");
    }
  });
  document.diagnostics.insert(document.diagnostics.begin(), found.begin(), found.end());
}

}  // namespace

Json LayoutFormat::to_tree(const Document& document) const {
  std::any deck = document.deck;
  Json tree = Json::object();
  TreeWriter writer(tree);
  visit(writer, deck);
  return tree;
}

Document LayoutFormat::read_tree(const Json& tree) const {
  Document document;
  document.deck = empty_deck();
  TreeReader reader(tree, document);
  visit(reader, document.deck);
  report_unused(*this, tree, reader, document);
  cross_check(*this, document);
  return document;
}

}  // namespace rotordeck::formats
