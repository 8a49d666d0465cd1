// Runs a layout to write a clean deck.
#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/layout_format.hpp"
#include "formats/fortran/exact.hpp"
#include "formats/fortran/input.hpp"
#include "formats/fortran/output.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

constexpr std::size_t record_width = 72;

std::string free_text(const Item& item) {
  return item.whole() ? std::to_string(static_cast<long long>(item.get())) : exact_text(item.get());
}

class CardWriter final : public Layout {
 public:
  explicit CardWriter(WriteStyle style) : style_(style) {}

  std::vector<TextFile> finish() && {
    text() += options_;
    return std::move(files_);
  }

  void card(std::string_view /*title*/, std::string_view format, const Items& items) override {
    text() += punched("", format, items);
  }

  void record(std::string_view /*title*/, const Items& items, std::string_view written_as) override {
    if (items.empty() || (!written_as.empty() && write_as_original(items, written_as))) return;
    std::size_t width = 0;
    for (const Item& item : items) {
      const std::string number = free_text(item);
      if (width > 0) text() += width + 1 + number.size() > record_width ? '\n' : ' ';
      width = number.size() + (text().ends_with(' ') ? width + 1 : 0);
      text() += number;
    }
    text() += '\n';
  }

  void answer(std::string_view /*prompt*/, const Item& item) override { text() += free_text(item) + '\n'; }

  void menu(std::string_view prompt, const Item& item, bool optional) override {
    if (!optional || item.get() != 0) answer(prompt, item);
  }

  void pause() override { text() += '\n'; }
  void file(std::string_view name) override { files_.push_back({std::string(name), {}}); }

  void flag(std::string_view keyword, std::string_view /*name*/, bool& present,
            std::string_view /*meaning*/) override {
    option(keyword, present, {});
  }

  void option(std::string_view keyword, bool& present, const Items& items) override {
    if (present) options_ += punched(keyword, option_format, items);
  }

  void option_values(std::string_view keyword, std::vector<double>& values, std::size_t /*most*/,
                     const Item& each) override {
    if (!values.empty()) options_ += punched(keyword, option_format, items_like(each, values));
  }

 private:
  void visit_sequence(std::string_view name, const AnyList& list, const VisitAt& visit) override {
    const std::size_t size = list.size();
    list.resize(size + 1);  // the stop card
    for (std::size_t i = 0; i <= size; ++i) {
      const Scope scope(*this, name, i);
      visit(i);
    }
    list.resize(size);
  }

  void visit_group(std::string_view title, std::string_view /*name*/, const AnyList& list,
                   std::size_t /*keys*/, const ItemsAt& items_at) override {
    for (std::size_t i = 0; i < list.size(); ++i) record(title, items_at(i), {});
    text() += '\n';
  }

  void visit_options(std::string_view keyword, std::string_view name, const AnyList& list,
                     const ItemsAt& items_at) override {
    for (std::size_t i = 0; i < list.size(); ++i) {
      const Scope scope(*this, name, i);
      options_ += punched(keyword, option_format, items_at(i));
    }
  }

  std::string& text() {
    if (files_.empty()) files_.emplace_back();
    return files_.back().text;
  }

  std::string punched(std::string_view keyword, std::string_view format, const Items& items) const {
    const std::vector<FieldFormat> fields = card_fields(format);
    std::string line(keyword);
    for (std::size_t i = 0; i < items.size(); ++i) {
      std::optional<std::string> number = exact_field(items[i].get(), fields.at(i));
      if (!number && style_ == WriteStyle::original) number = free_text(items[i]);
      if (!number) {
        throw FieldError(
            path(items[i].name),
            fmt::format(
                "{} does not fit columns {}-{} ({}) without rounding; round it yourself, or convert to JSON",
                items[i].get(), fields[i].start + 1, fields[i].end(), fields[i].text()));
      }
      line.resize(std::max(line.size(), fields[i].end() - std::min(number->size(), fields[i].width)), ' ');
      line += *number;
    }
    return line + '\n';
  }

  // False if that format would lose something: digits that matter, or the blank between two numbers.
  bool write_as_original(const Items& items, std::string_view format) {
    const bool whole = card_fields(format).front().whole();
    OutputList list;
    for (const Item& item : items)
      whole ? list.add(static_cast<long long>(item.get())) : list.add(item.get());
    std::string records;
    write_formatted(records, format, list);
    std::string joined = records;
    std::replace(joined.begin(), joined.end(), '\n', ' ');
    const std::vector<std::string_view> numbers = words(joined);
    if (numbers.size() != items.size()) return false;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const std::optional<double> read_back = read_number(numbers[i]);
      if (!read_back || (style_ == WriteStyle::exact && *read_back != items[i].get())) return false;
    }
    text() += records;
    return true;
  }

  WriteStyle style_;
  std::vector<TextFile> files_;
  std::string options_;
};

}  // namespace

std::vector<TextFile> LayoutFormat::write_cards(const Document& document, WriteStyle style) const {
  std::any deck = document.deck;
  CardWriter writer(style);
  visit(writer, deck);
  return std::move(writer).finish();
}

}  // namespace rotordeck::formats
