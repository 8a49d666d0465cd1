#include "batch/study/variants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/field_path.hpp"
#include "formats/errors.hpp"
#include "formats/text/strings.hpp"
#include "program/request.hpp"

namespace rotordeck::batch {
namespace {

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (const std::string_view piece : formats::split(text, separator))
    pieces.emplace_back(formats::trim(piece));
  return pieces;
}

// Rounded to 15 digits of the larger end, so that 0:1:11 holds 0.3 and -0.1:0.2:4 holds 0.
std::vector<std::string> evenly_spaced(double from, double to, std::size_t count) {
  const long double size = std::max({std::abs(from), std::abs(to), 1e-280});
  const long double unit = std::pow(10.0L, std::floor(std::log10(size)) - 14);
  std::vector<std::string> values{fmt::format("{}", from)};
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const long double exact = from + (static_cast<long double>(to) - from) * i / (count - 1);
    values.push_back(fmt::format("{:.15g}", static_cast<double>(std::round(exact / unit) * unit) + 0.0));
  }
  if (count > 1) values.push_back(fmt::format("{}", to));
  return values;
}

std::vector<std::string> range_values(std::string_view range, std::string_view option) {
  const std::vector<std::string> parts = split(range, ':');
  const auto number = [&](std::size_t i) {
    return parts.size() == 3 ? parse_number(parts[i]) : std::nullopt;
  };
  const auto from = number(0), to = number(1), count = number(2);
  if (!from || !to || !count) {
    throw UsageError(fmt::format("--vary {}: a range is three numbers, FROM:TO:COUNT", option));
  }
  if (*count != std::floor(*count) || *count < (*from == *to ? 1 : 2) || *count > Variants::most) {
    throw UsageError(
        fmt::format("--vary {}: COUNT is the number of values, not the step; expected a whole "
                    "number from 2 to {}",
                    option, Variants::most));
  }
  return evenly_spaced(*from, *to, static_cast<std::size_t>(*count));
}

}  // namespace

void Variants::add_range_or_list(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::string field(formats::trim(text.substr(0, equals)));
  if (equals == text.npos || field.empty()) {
    throw UsageError(fmt::format("--vary {}: expected FIELD=FROM:TO:COUNT or FIELD=a,b,c", text));
  }
  const std::string_view values = text.substr(equals + 1);
  const bool is_range = values.find(':') != values.npos && values.find(',') == values.npos;
  std::vector<std::string> cells = is_range ? range_values(values, text) : split(values, ',');
  if (cells.empty() || std::find(cells.begin(), cells.end(), "") != cells.end()) {
    throw UsageError(fmt::format("--vary {}: a value is missing from the list", text));
  }
  add_axis({field}, std::move(cells));
}

void Variants::add_table(const std::vector<formats::CsvRecord>& records, const std::string& name) {
  if (records.size() < 2) {
    throw DeckError(formats::place_named(name), "expected a row of field names, and a row for each variant");
  }
  const std::vector<std::string>& fields = records.front().fields;
  const auto is_no_name = [](const std::string& field) { return field.empty() || parse_number(field); };
  if (std::any_of(fields.begin(), fields.end(), is_no_name)) {
    throw DeckError({records.front().line}, "the first row must name a field in each column");
  }
  std::vector<std::string> cells;
  for (const auto& [line, row] : std::span(records).subspan(1)) {
    if (row.size() != fields.size()) {
      throw DeckError({line}, fmt::format("expected {} values, one for each field, but found {}",
                                          fields.size(), row.size()));
    }
    cells.insert(cells.end(), row.begin(), row.end());
  }
  add_axis(fields, std::move(cells));
}

void Variants::add_axis(const std::vector<std::string>& fields, std::vector<std::string> cells) {
  for (const std::string& spelt : fields) {
    const std::string field = formats::canonical_field(spelt);
    if (field.empty()) throw UsageError(fmt::format("{} is not the name of a field", formats::quote(spelt)));
    if (std::find(fields_.begin(), fields_.end(), field) != fields_.end()) {
      throw UsageError(fmt::format("the field {} is varied twice", field));
    }
    fields_.push_back(field);
  }
  size_ *= cells.size() / fields.size();
  if (size_ > most) throw UsageError(fmt::format("the sweep has more than {} variants", most));
  axes_.push_back({fields.size(), std::move(cells)});
}

std::vector<std::string> Variants::values(std::size_t variant) const {
  std::vector<std::string> all;
  std::size_t stride = size_;
  for (const Axis& axis : axes_) {
    const std::size_t rows = axis.cells.size() / axis.width;
    stride /= rows;
    const auto row = axis.cells.begin() + variant / stride % rows * axis.width;
    all.insert(all.end(), row, row + axis.width);
  }
  return all;
}

}  // namespace rotordeck::batch
