#include "formats/text/csv.hpp"

#include <algorithm>

#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

char separator_of(std::string_view heading) {
  if (contains(heading, ',')) return ',';
  return contains(heading, ';') ? ';' : contains(heading, '\t') ? '\t' : ',';
}

// Adds a line's text to the fields. Returns true if a quoted field runs on to the next line.
bool split_line(std::string_view text, char separator, bool quoted, std::vector<std::string>& fields) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (quoted && columns(text, i, 2) == "\"\"") {
      fields.back() += text[i++];
    } else if (text[i] == '"' && (quoted || trim(fields.back()).empty())) {
      quoted = !quoted;
    } else if (text[i] == separator && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += text[i];
    }
  }
  if (quoted) fields.back() += '\n';
  return quoted;
}

}  // namespace

std::vector<CsvRecord> read_csv(const std::string& path) {
  std::vector<Diagnostic> warnings;
  std::vector<CsvRecord> records;
  char separator = 0;
  bool quoted = false;
  for (const LinePtr& line : decode_lines(read_bytes(path), path, "", warnings)) {
    if (!quoted && line->text.find_first_not_of(" \t,;") == std::string::npos) continue;
    if (separator == 0) separator = separator_of(line->text);
    if (!quoted) records.push_back({line, {""}});
    quoted = split_line(line->text, separator, quoted, records.back().fields);
  }
  if (quoted) throw DeckError({records.back().line}, "a quotation mark opens here and is never closed");
  for (CsvRecord& record : records) {
    for (std::string& field : record.fields) {
      field = std::string(trim(field));
      const bool number = field.find_first_not_of("0123456789+-,eE") == std::string::npos;
      if (separator != ',' && number) std::replace(field.begin(), field.end(), ',', '.');
    }
  }
  return records;
}

}  // namespace rotordeck::formats
