// Runs a layout over cards. The three kinds of input have a source file each:
// card_reader_columns.cpp, card_reader_lists.cpp and card_reader_answers.cpp.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/deck/card_cursor.hpp"
#include "formats/deck/fixed_card.hpp"
#include "formats/deck/layout.hpp"
#include "formats/deck/value_log.hpp"
#include "formats/fortran/list_input.hpp"

namespace rotordeck::formats {

class CardReader final : public Layout {
 public:
  CardReader(CardFiles& files, const Reading& reading, Outcome& outcome)
      : reading_(reading), trace_(outcome.trace), cursor_(files, reading, outcome), log_(reading, outcome) {}

  // After the layout: reports what was never read.
  void finish();

  void card(std::string_view title, std::string_view format, const Items& items) override;
  void record(std::string_view title, const Items& items, std::string_view written_as) override;
  void answer(std::string_view prompt, const Item& item) override;
  void menu(std::string_view prompt, const Item& item, bool optional) override;
  void file(std::string_view name) override;

  void allow_option_cards() override;
  void flag(std::string_view keyword, std::string_view name, bool& present,
            std::string_view meaning) override;
  void option(std::string_view keyword, bool& present, const Items& items) override;
  void option_values(std::string_view keyword, std::vector<double>& values, std::size_t most,
                     const Item& each) override;

  bool reading_cards() const override { return true; }
  bool at_terminal() const override { return cursor_.terminal() != nullptr; }
  void say(std::string_view text) override;

 private:
  struct OptionCard {
    const Card* card = nullptr;
    std::string keyword;
    bool used = false;
  };
  // One value of a free-form record or answer; null if it has no text.
  struct Typed {
    Place place;
    std::string_view text;
  };

  void visit_sequence(std::string_view name, const AnyList& list, const VisitAt& visit) override;
  void visit_group(std::string_view title, std::string_view name, const AnyList& list, std::size_t keys,
                   const ItemsAt& items_at) override;
  void visit_options(std::string_view keyword, std::string_view name, const AnyList& list,
                     const ItemsAt& items_at) override;

  // Runs `read`; at a terminal, shows its faults and runs it again until it has none.
  void until_right(const std::function<void()>& read);

  std::vector<CardValue> values_on(const Card& card, std::string_view text,
                                   std::span<const FieldFormat> fields, Fit fit, std::string_view title);
  void store_field(const Card& card, const CardValue& value, const FieldFormat& field, const Item& item);
  std::vector<const Card*> take_options(std::string_view keyword, bool repeats);
  void read_option(const Card& card, std::size_t most, const std::function<Items(std::size_t)>& items_for);

  std::vector<Typed> scan_record(const Card* card, std::string_view title, const Items& items);
  void check_rest_of_line(ListScanner& scanner, const Card& card, std::string_view title, bool repeat_left);
  std::optional<double> list_number(const Typed& value, const Item& item) const;
  void store_record(const Items& items, const std::vector<Typed>& values);

  std::optional<Typed> next_answer(std::string_view prompt);

  const Reading& reading_;
  Trace& trace_;
  CardCursor cursor_;
  ValueLog log_;
  std::vector<OptionCard> options_;
  std::vector<std::string> keywords_;  // that the layout asked for
  std::vector<Typed> answers_;         // further ones on the present line, the next last
  std::string run_on_;                 // about the file's first record that took a value from a further line
  std::size_t record_cards_ = 0;       // of the record just scanned, if it was tidy
};

}  // namespace rotordeck::formats
