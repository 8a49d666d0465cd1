// The language in which a deck's layout is stated, once. A layout is a function `void(Layout&, Deck&)`;
// the card and JSON readers, both writers and `explain` each run it. See docs/developing.md.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/item.hpp"

namespace rotordeck::formats {

// The fields of an option card, after its keyword.
inline constexpr std::string_view option_format = "10X,6F10.0";

// A value that is faulty, or outside its limits, is reported and not stored: later cards never see it.
class Layout {
 public:
  virtual ~Layout() = default;

  // ---- Cards. Titles are static text: "span and overhang".

  // One card in fixed columns. `format` has one descriptor per item: "2F10.3", "D15.4,I5,2D10.4".
  virtual void card(std::string_view title, std::string_view format, const Items& items) = 0;

  // One list-directed READ; with no items it does nothing. Null values leave their items as they are.
  // `written_as` is the format in which the original wrote this record, if it did: "4D20.12", "25I3".
  virtual void record(std::string_view title, const Items& items, std::string_view written_as) = 0;
  void record(std::string_view title, const Items& items) { record(title, items, {}); }

  // One BASIC INPUT: a number on a line of its own, 0 if blank.
  virtual void answer(std::string_view prompt, const Item& item) = 0;
  // The same, but its integer part counts, and answers outside the item's limits are passed over.
  // An optional menu may be missing at the end of the deck: its item is then 0, in the JSON form too.
  virtual void menu(std::string_view prompt, const Item& item, bool optional) = 0;
  // "Press return": an empty line when written, and absorbed by the next menu when read.
  virtual void pause() {}

  // The cards that follow are in this named file. A deck of one unnamed file serves for the first name.
  virtual void file(std::string_view /*name*/) {}

  // ---- Structure

  // Visits a vector or array whose length is settled, by a count() or by the layout itself, as
  // `visit(element, index)`. A list may be visited more than once, for different fields.
  template <class List, class Visit>
  void each(std::string_view name, List& list, Visit visit) {
    begin_list(name, list.size());
    for (std::size_t i = 0; i < list.size() && visits(i); ++i) {
      const Scope scope(*this, name, i);
      visit(list[i], i);
    }
  }

  // A list that ends with a stop card, the option cards or the deck. `visit(element)` returns false if it
  // met the stop card, whose limits are then waived. The stop card is written from a default element.
  template <class T, class Visit>
  void sequence(std::string_view name, std::vector<T>& list, Visit visit) {
    visit_sequence(name, AnyList::of(list), [&](std::size_t i) -> bool { return visit(list[i]); });
  }

  // List-directed records up to an empty line; `items_of(element)` gives the Items of one. The first
  // `keys` items identify it: a repeat overwrites the earlier element. Reading again keeps the list.
  template <class T, class ItemsOf>
  void group(std::string_view title, std::string_view name, std::vector<T>& list, std::size_t keys,
             ItemsOf items_of) {
    visit_group(title, name, AnyList::of(list), keys, [&](std::size_t i) { return items_of(list[i]); });
  }

  // Guards cards that are not always there: `if (io.when(deck.given != 0, "if IX is not 0")) {...}`.
  // `explain` takes every such branch, and notes the condition on the next card.
  virtual bool when(bool condition, std::string_view /*text*/) { return condition; }

  // ---- Option cards: a keyword from column 1, and up to six F10.0 fields in columns 11-70.

  // Says, before any card, that the deck may end with option cards. They can then be asked for at any
  // point of the layout and in any order; they are written last.
  virtual void allow_option_cards() {}
  // A keyword alone; in JSON `name` is true or false.
  virtual void flag(std::string_view keyword, std::string_view name, bool& present,
                    std::string_view meaning) = 0;
  // At most one such card; in JSON its items are absent if it is.
  virtual void option(std::string_view keyword, bool& present, const Items& items) = 0;
  // At most one such card, with 1 to `most` values like `each` (whose own target is unused); none: absent.
  virtual void option_values(std::string_view keyword, std::vector<double>& values, std::size_t most,
                             const Item& each) = 0;
  // Any number of such cards.
  template <class T, class ItemsOf>
  void options(std::string_view keyword, std::string_view name, std::vector<T>& list, ItemsOf items_of) {
    visit_options(keyword, name, AnyList::of(list), [&](std::size_t i) { return items_of(list[i]); });
  }

  // ---- Dialogue

  // True only while cards or typed answers are read: for loops such as "change the data and ask again".
  virtual bool reading_cards() const { return false; }
  // True if someone is typing the answers; only then does say() show anything.
  virtual bool at_terminal() const { return false; }
  virtual void say(std::string_view /*text*/) {}

 protected:
  struct AnyList {
    std::function<std::size_t()> size;
    std::function<void(std::size_t)> resize;

    template <class T>
    static AnyList of(std::vector<T>& list) {
      return {[&list] { return list.size(); }, [&list](std::size_t n) { list.resize(n); }};
    }
  };
  using ItemsAt = std::function<Items(std::size_t)>;
  using VisitAt = std::function<bool(std::size_t)>;

  // While it lives, item names are taken within element `index` of the list `name`.
  class Scope {
   public:
    Scope(Layout& layout, std::string_view name, std::size_t index);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { layout_.scope_.resize(outer_); }

   private:
    Layout& layout_;
    std::size_t outer_;
  };

  // The full name. An empty `name` is the list element itself, for lists of plain numbers.
  std::string path(std::string_view name) const;

  virtual void begin_list(std::string_view /*name*/, std::size_t /*size*/) {}
  virtual bool visits(std::size_t /*index*/) const { return true; }
  virtual void visit_sequence(std::string_view name, const AnyList& list, const VisitAt& visit) = 0;
  virtual void visit_group(std::string_view title, std::string_view name, const AnyList& list,
                           std::size_t keys, const ItemsAt& items_at) = 0;
  virtual void visit_options(std::string_view keyword, std::string_view name, const AnyList& list,
                             const ItemsAt& items_at) = 0;

 private:
  std::string scope_;
};

}  // namespace rotordeck::formats
