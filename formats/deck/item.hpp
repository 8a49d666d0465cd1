// One value on a card: its name, where it is kept, what it means and what it may be.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/limits.hpp"

namespace rotordeck::formats {

struct Item {
  // The key in the JSON form and for --set, within the current list element. It may reach further down:
  // "limits.stress", "elements[2].length". Indices count from 0, as in the results.
  std::string name;
  std::string_view unit;  // unit and meaning are static text
  std::string_view meaning;

  // Exactly one of these three is set.
  double* real = nullptr;
  int* integer = nullptr;
  std::function<void(std::size_t)> resize{};
  std::size_t size = 0;  // of the list that `resize` sets

  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool lowest_excluded = false;
  bool highest_excluded = false;
  bool in_tree = true;

  Item at_least(double limit) && { return std::move(bound(lowest, lowest_excluded, limit, false)); }
  Item above(double limit) && { return std::move(bound(lowest, lowest_excluded, limit, true)); }
  Item at_most(double limit) && { return std::move(bound(highest, highest_excluded, limit, false)); }
  Item below(double limit) && { return std::move(bound(highest, highest_excluded, limit, true)); }
  Item between(double low, double high) && { return std::move(*this).at_least(low).at_most(high); }
  // On the cards only, not in the JSON form: a value that follows from the others, or a menu answer.
  Item cards_only() && {
    in_tree = false;
    return std::move(*this);
  }

  bool whole() const { return real == nullptr; }
  double get() const;
  void set(double number) const;
  bool admits(double number) const;
  std::string limits() const;                // "above 0", "from 1 to 12", or empty
  std::string refusal(double number) const;  // why it does not admit this number

 private:
  Item& bound(double& side, bool& excluded, double limit, bool exclude) {
    side = limit;
    excluded = exclude;
    return *this;
  }
};
using Items = std::vector<Item>;

Item value(std::string name, double& target, std::string_view unit, std::string_view meaning);
Item value(std::string name, int& target, std::string_view unit, std::string_view meaning);

// The length of the list `name`. Reading it resizes the list; the JSON form has just the array.
template <class T>
Item count(std::string name, std::vector<T>& list, std::string_view meaning) {
  Item item;
  item.name = std::move(name);
  item.meaning = meaning;
  item.resize = [&list](std::size_t size) { list.resize(size); };
  item.size = list.size();
  item.lowest = 0;
  item.highest = limits::count;
  return item;
}

// One item like `each` for every number of a list, named by its index.
Items items_like(const Item& each, std::vector<double>& values);

// "name[index]"
std::string indexed(std::string_view name, std::size_t index);

}  // namespace rotordeck::formats
