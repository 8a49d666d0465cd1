// A table of results, and its form as CSV.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace rotordeck::report {

// Empty, a number or text.
class Cell {
 public:
  Cell() = default;
  Cell(double number) : value_(number) {}
  template <std::integral Integer>
  Cell(Integer number) : value_(static_cast<double>(number)) {}
  Cell(std::optional<double> number) {
    if (number) value_ = *number;
  }
  Cell(std::string text) : value_(std::move(text)) {}
  Cell(std::string_view text) : value_(std::string(text)) {}
  Cell(const char* text) : value_(std::string(text)) {}

  const double* number() const { return std::get_if<double>(&value_); }
  const std::string* text() const { return std::get_if<std::string>(&value_); }

 private:
  std::variant<std::monostate, double, std::string> value_;
};

struct Column {
  std::string name;  // snake_case, as in the JSON; underscores show as blanks on the page
  std::string unit{};
  std::optional<int> decimals{};  // in a listing; by default they follow from the largest number
};

struct Table {
  std::string name{};  // the CSV file is NAME.csv
  std::string title{};
  std::vector<Column> columns{};
  std::vector<std::vector<Cell>> rows{};
  std::string note{};    // shown under the table, but not in the CSV
  bool leading = false;  // shown open, before the figures; the others are folded away after them
};

// RFC 4180, with all digits. Text that a spreadsheet would take for a formula gets an apostrophe before it.
std::string to_csv(const Table& table);
std::string csv_record(const std::vector<Cell>& cells);

// About six significant digits, with thousands separated: "25,701.8", "0.0647", "1.2e-09".
std::string readable(double number, int digits = 6);

}  // namespace rotordeck::report
