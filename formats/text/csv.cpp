#include "formats/text/csv.hpp"

#include <algorithm>

#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

bool is_empty_row(const LinePtr& line) {
  return line->text.find_first_not_of(" \t,;") == std::string::npos;
}

// Commas also stand in numbers and headings, so they lose a tie.
char separator_of(std::span<const LinePtr> lines) {
  const auto lines_with = [&](char c) {
    return std::ranges::count_if(lines, [&](const LinePtr& line) { return contains(line->text, c); });
  };
  const char other = lines_with(';') >= lines_with('\t') ? ';' : '\t';
  const auto found = lines_with(other);
  const bool usual = found > 1 || contains(lines.front()->text, other);
  return usual && found >= lines_with(',') ? other : ',';
}

// Adds a line's text to the record. Returns true if a quoted field runs on to the next line.
bool split_line(const LinePtr& line, char separator, bool quoted, CsvRecord& record) {
  const std::string& text = line->text;
  std::vector<std::string>& fields = record.fields;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (quoted && columns(text, i, 2) == "\"\"") {
      fields.back() += text[i++];
    } else if (text[i] == '"' && (quoted || trim(fields.back()).empty())) {
      quoted = !quoted;
    } else if (text[i] == separator && !quoted) {
      fields.emplace_back();
      record.places.emplace_back(line, static_cast<int>(i) + 2, static_cast<int>(i) + 2);
      continue;
    } else {
      fields.back() += text[i];
    }
    if (record.places.back().line == line) record.places.back().last = static_cast<int>(i) + 1;
  }
  if (quoted) fields.back() += '\n';
  return quoted;
}

// A number with one comma, and perhaps a unit.
bool has_comma_in_number(std::string_view field) {
  const std::size_t comma = field.find_first_not_of("+-0123456789");
  return comma != std::string_view::npos && field[comma] == ',' && field.rfind(',') == comma &&
         !contains(field, '.');
}

bool may_group_thousands(std::string_view field) {
  field = columns(field, field.find_first_not_of("+-"));
  const std::size_t comma = field.find(',');
  const std::size_t end = std::min(field.find_first_not_of("0123456789", comma + 1), field.size());
  return comma >= 1 && comma <= 3 && field.front() != '0' && end == comma + 4;
}

void read_decimal_commas(std::vector<CsvRecord>& records, bool in_doubt) {
  for (const CsvRecord& record : records) {
    for (const std::string& field : record.fields)
      in_doubt = in_doubt && !(has_comma_in_number(field) && !may_group_thousands(field));
  }
  if (in_doubt) return;
  for (CsvRecord& record : records) {
    for (std::string& field : record.fields) {
      if (has_comma_in_number(field)) field[field.find(',')] = '.';
    }
  }
}

}  // namespace

std::vector<CsvRecord> parse_csv(std::span<const LinePtr> lines, DoubtfulComma doubtful) {
  while (!lines.empty() && is_empty_row(lines.front())) lines = lines.subspan(1);
  if (lines.empty()) return {};
  std::string first = upper(lines.front()->text);
  std::erase(first, '"');
  const bool named = first.starts_with("SEP=") && first.find_first_not_of(",;\t", 5) == std::string::npos;
  const char separator = !named ? separator_of(lines) : first.size() > 4 ? first[4] : '\t';

  std::vector<CsvRecord> records;
  bool quoted = false;
  for (const LinePtr& line : lines.subspan(named ? 1 : 0)) {
    if (!quoted && is_empty_row(line)) continue;
    if (!quoted) records.push_back({line, {""}, {{line, 1, 1}}});
    quoted = split_line(line, separator, quoted, records.back());
  }
  if (quoted) throw DeckError({records.back().line}, "a quotation mark opens here and is never closed");
  for (CsvRecord& record : records) {
    for (std::string& field : record.fields) field = std::string(trim(field));
  }
  if (separator != ',') read_decimal_commas(records, separator == '\t' && doubtful == DoubtfulComma::kept);
  return records;
}

std::vector<CsvRecord> read_csv(const std::string& path) {
  std::vector<Diagnostic> warnings;
  return parse_csv(decode_lines(read_bytes(path), path, "", warnings), DoubtfulComma::decimal);
}

}  // namespace rotordeck::formats
