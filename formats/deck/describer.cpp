// Runs a layout to describe its cards, with one element in every list.
#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/field_path.hpp"
#include "formats/deck/layout_format.hpp"
#include "formats/fortran/descriptor.hpp"

namespace rotordeck::formats {
namespace {

class Describer final : public Layout {
 public:
  std::vector<CardDescription> cards;
  bool asks = false;

  void card(std::string_view title, std::string_view format, const Items& items) override {
    add(title, format, items, card_fields(format));
  }

  void record(std::string_view title, const Items& items, std::string_view /*written_as*/) override {
    if (!items.empty()) add(title, "free form", items, {});
  }

  void answer(std::string_view /*prompt*/, const Item& item) override {
    asks = true;
    add(item.meaning, "one answer", {item}, {});
  }

  void menu(std::string_view /*prompt*/, const Item& item, bool optional) override {
    asks = true;
    add(item.meaning, optional ? "one menu answer, which may be left out" : "one menu answer", {item}, {});
  }

  void file(std::string_view name) override { file_ = name; }

  bool when(bool /*condition*/, std::string_view text) override {
    condition_ = text;
    return true;
  }

  void flag(std::string_view keyword, std::string_view name, bool& /*present*/,
            std::string_view meaning) override {
    options_.push_back(
        {file_,
         fmt::format("option card {}", keyword),
         "keyword alone",
         "optional",
         {{path(name), fmt::format("1-{}", keyword.size()), "keyword", "", std::string(meaning), ""}}});
  }

  void option(std::string_view keyword, bool& /*present*/, const Items& items) override {
    add_option(keyword, items, "optional");
  }

  void option_values(std::string_view keyword, std::vector<double>& /*values*/, std::size_t most,
                     const Item& each) override {
    std::vector<double> values(most);
    add_option(keyword, items_like(each, values), "optional");
  }

  void finish() { cards.insert(cards.end(), options_.begin(), options_.end()); }

 private:
  bool visits(std::size_t index) const override { return index == 0; }

  void visit_sequence(std::string_view name, const AnyList& list, const VisitAt& visit) override {
    list.resize(1);
    const Scope scope(*this, name, 0);
    visit(0);
  }

  void visit_group(std::string_view title, std::string_view name, const AnyList& list, std::size_t /*keys*/,
                   const ItemsAt& items_at) override {
    list.resize(1);
    const Scope scope(*this, name, 0);
    add(title, "free form", items_at(0), {});
    cards.back().repeats += ", then an empty line";
  }

  void visit_options(std::string_view keyword, std::string_view name, const AnyList& list,
                     const ItemsAt& items_at) override {
    list.resize(1);
    const Scope scope(*this, name, 0);
    add_option(keyword, items_at(0), "any number");
  }

  void add_option(std::string_view keyword, const Items& items, std::string_view repeats) {
    add(fmt::format("option card {}", keyword),
        fmt::format("keyword, then {}F10.0 from column 11", items.size()), items, card_fields(option_format));
    cards.back().repeats = repeats;
    options_.push_back(std::move(cards.back()));
    cards.pop_back();
  }

  void add(std::string_view title, std::string_view format, const Items& items,
           const std::vector<FieldFormat>& fields) {
    CardDescription card{file_, std::string(title), std::string(format), std::exchange(condition_, {})};
    if (const std::string list = without_indices(path("")); !list.empty()) {
      card.repeats += fmt::format("{}one for each of {}", card.repeats.empty() ? "" : "; ", list);
    }
    for (std::size_t i = 0; i < items.size(); ++i) {
      const Item& item = items[i];
      FieldDescription field{without_indices(path(item.name)),  "",
                             item.whole() ? "integer" : "real", std::string(item.unit),
                             std::string(item.meaning),         item.limits()};
      if (item.resize) item.resize(1);
      if (i < fields.size()) {
        field.columns = fmt::format("{}-{}", fields[i].start + 1, fields[i].end());
        field.format = fields[i].text();
      }
      const auto same = [&](const FieldDescription& other) {
        return other.name == field.name && other.columns == field.columns;
      };
      if (std::none_of(card.fields.begin(), card.fields.end(), same)) card.fields.push_back(std::move(field));
    }
    if (card.fields.size() < items.size()) card.format += ", each list in full";
    cards.push_back(std::move(card));
  }

  std::string file_;
  std::string condition_;
  std::vector<CardDescription> options_;
};

void describe_into(Describer& describer, const LayoutFormat& format) {
  std::any deck = format.empty_deck();
  format.visit(describer, deck);
  describer.finish();
}

}  // namespace

std::vector<CardDescription> LayoutFormat::describe() const {
  Describer describer;
  describe_into(describer, *this);
  return std::move(describer.cards);
}

bool LayoutFormat::interactive() const {
  Describer describer;
  describe_into(describer, *this);
  return describer.asks;
}

}  // namespace rotordeck::formats
