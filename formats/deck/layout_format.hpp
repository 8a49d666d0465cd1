// Makes a whole DeckFormat from a layout and a check of the fields against one another.
#pragma once

#include <any>
#include <string>
#include <utility>
#include <vector>

#include "formats/deck/format.hpp"
#include "formats/deck/layout.hpp"

namespace rotordeck::formats {

// Collects what is wrong between fields that are each within their own limits.
class Faults {
 public:
  explicit Faults(std::vector<Diagnostic>& found) : found_(found) {}
  // `field` is a full name such as "sections[3].x", or a list or element that holds the fault.
  void error(std::string field, std::string message, std::string hint = {});
  void warning(std::string field, std::string message, std::string hint = {});

 private:
  std::vector<Diagnostic>& found_;
};

class LayoutFormat : public DeckFormat {
 public:
  Document read_cards(const Source& source, const ReadOptions& options) const override;
  Document read_tree(const Json& tree) const override;
  Json to_tree(const Document& document) const override;
  std::vector<TextFile> write_cards(const Document& document, WriteStyle style) const override;
  std::vector<CardDescription> describe() const override;
  bool interactive() const override;

  virtual std::any empty_deck() const = 0;
  virtual void visit(Layout& layout, std::any& deck) const = 0;
  virtual void check(const std::any& deck, Faults& faults) const = 0;
};

// The check runs only on a deck that was read without a fault. It also decides between two readings of
// an untidy deck, so it should refuse all that is plainly impossible, and be quick.
template <class Deck>
class LaidOut final : public LayoutFormat {
 public:
  using Visit = void (*)(Layout&, Deck&);
  using Check = void (*)(const Deck&, Faults&);

  explicit LaidOut(Visit layout, Check cross_check = nullptr) : visit_(layout), check_(cross_check) {}

  std::any empty_deck() const override { return Deck{}; }
  void visit(Layout& layout, std::any& deck) const override { visit_(layout, std::any_cast<Deck&>(deck)); }
  void check(const std::any& deck, Faults& faults) const override {
    if (check_ != nullptr) check_(std::any_cast<const Deck&>(deck), faults);
  }

 private:
  Visit visit_;
  Check check_;
};

}  // namespace rotordeck::formats
