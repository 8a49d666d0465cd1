// Warnings of values that are legal but absurd, such as a stress factor of 0.003 from a missing point.
#pragma once

#include <any>
#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/layout_format.hpp"

namespace rotordeck::formats {

// The magnitudes that a quantity has in real machines, with room to spare. Zero counts as usual: it stands
// for "none" wherever a layout allows it.
struct Usual {
  std::string_view what{};  // "a stress factor"
  double least = 0;
  double most = 0;
  std::string_view unit{};

  bool holds(double value) const;
};

void warn_if_unusual(Faults& faults, std::string_view field, double value, const Usual& usual);

// The same for one member of each element of a list.
template <class Element>
void warn_if_unusual(Faults& faults, std::string_view list, const std::vector<Element>& elements,
                     std::string_view name, double Element::*member, const Usual& usual) {
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (usual.holds(elements[i].*member)) continue;
    warn_if_unusual(faults, indexed(list, i) + "." + std::string(name), elements[i].*member, usual);
  }
}

// A LaidOut whose valid decks are also screened for unusual values. The screen runs after the reading has
// been chosen, so unlike the check it cannot change what a deck means.
template <class Deck>
class Screened final : public LayoutFormat {
 public:
  using Check = typename LaidOut<Deck>::Check;

  Screened(typename LaidOut<Deck>::Visit layout, Check cross_check, Check screen)
      : format_(layout, cross_check), screen_(screen) {}

  Document read_cards(const Source& source, const ReadOptions& options) const override {
    Document document = screened(format_.read_cards(source, options));
    document.locate_diagnostics();
    return document;
  }
  Document read_tree(const Json& tree) const override { return screened(format_.read_tree(tree)); }

  std::any empty_deck() const override { return format_.empty_deck(); }
  void visit(Layout& layout, std::any& deck) const override { format_.visit(layout, deck); }
  void check(const std::any& deck, Faults& faults) const override { format_.check(deck, faults); }

 private:
  Document screened(Document document) const {
    Faults faults(document.diagnostics);
    if (document.ok()) screen_(document.as<Deck>(), faults);
    return document;
  }

  LaidOut<Deck> format_;
  Check screen_;
};

}  // namespace rotordeck::formats
