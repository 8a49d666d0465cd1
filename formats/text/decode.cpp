#include "formats/text/decode.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/text/encoding.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t card_width = 80;

bool is_line_end(char32_t c) {
  return c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029;
}

bool is_wide_blank(char32_t c) {
  return c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000;
}

// Page breaks, DOS end-of-file marks and what has no width, byte-order marks among them.
bool takes_no_column(char32_t c) {
  return c == '\f' || c == '\v' || c == 0x1A || c == 0xAD || c == 0x200B || c == 0x200E || c == 0x200F ||
         c == 0x2060 || c == 0xFEFF;
}

// A dash is a minus only before a number, so that titles keep theirs.
bool is_minus(char32_t c, std::string_view after) {
  const bool dash = (c >= 0x2010 && c <= 0x2015) || c == 0xFE63;
  return c == 0x2212 || (dash && !after.empty() && (is_digit(after.front()) || after.front() == '.'));
}

// The text with '\n' for every line end, and ASCII for what only looks like it.
std::string normalised(std::string_view text, const std::string& name) {
  text = text.substr(0, text.find_last_not_of("\0\x1A"sv) + 1);  // padding of the last block
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const std::string_view from = text;
    const char32_t c = take_character(text);
    if ((c >= ' ' && c < 0x7F) || c == '\t') {
      plain += static_cast<char>(c);
    } else if (is_line_end(c)) {
      plain += '\n';
      if (c == '\r' && text.starts_with("\r\n")) text.remove_prefix(1);  // CRLF that was converted twice
      if (c == '\r' && text.starts_with('\n')) text.remove_prefix(1);
    } else if (is_wide_blank(c)) {
      plain += ' ';
    } else if (is_minus(c, text)) {
      plain += '-';
    } else if (c > 0xFF00 && c < 0xFF5F) {
      plain += static_cast<char>(c - 0xFF00 + ' ');  // full-width forms
    } else if (takes_no_column(c)) {
      continue;
    } else if (c < ' ' || c == 0x7F) {
      throw DeckError(
          place_named(name),
          fmt::format("this is a binary file, not a deck: line {} holds the control character 0x{:02X}",
                      std::count(plain.begin(), plain.end(), '\n') + 1, static_cast<unsigned>(c)),
          "unpack it if it is compressed; if it is text, name its character set with --encoding");
    } else {
      plain += from.substr(0, from.size() - text.size());
    }
  }
  return plain;
}

bool opens_object(std::string_view text) {
  while (true) {
    text = columns(text, text.find_first_not_of(" \t\n"));
    if (!text.starts_with("//")) return text.starts_with('{');
    text = columns(text, text.find('\n'));
  }
}

// Pasted from a message, a deck may still stand between lines of three backticks. They become comments.
void remove_fences(std::string& text) {
  for (std::size_t at = 0; (at = text.find("```", at)) != std::string::npos; at += 3) {
    if (at == 0 || text[at - 1] == '\n') text.replace(at, 3, "// ");
  }
}

// An .xls file is a compound document; .xlsx and .ods files are zip archives with these members.
bool is_workbook(std::string_view bytes) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) return true;
  return bytes.starts_with("PK\x03\x04") &&
         (bytes.find("xl/workbook") != bytes.npos || bytes.find("opendocument.spreadsheet") != bytes.npos);
}

// Puts line ends into a tape image, which is one run of 80-column records.
void cut_records(std::string& text, const std::string& name, std::vector<Diagnostic>& warnings) {
  std::string_view rest = text;
  if (rest.ends_with('\n')) rest.remove_suffix(1);
  if (rest.size() <= card_width || contains(rest, '\n') || opens_object(rest)) return;
  std::string records;
  std::size_t width = 0;
  for (; !rest.empty(); ++width) {
    if (width > 0 && width % card_width == 0) records += '\n';
    const std::string_view from = rest;
    take_character(rest);
    records += from.substr(0, from.size() - rest.size());
  }
  if (width % card_width != 0) {
    if (width < 3 * card_width || !contains(text, ' ')) return;  // just a long line
    warnings.push_back({Severity::warning, place_named(name), "",
                        "read as a tape image of 80-column records, of which the last is short"});
  }
  text = records + '\n';
}

}  // namespace

Lines decode_lines(std::string_view bytes, const std::string& name, const std::string& encoding,
                   std::vector<Diagnostic>& warnings) {
  if (is_workbook(bytes)) {
    throw DeckError(place_named(name), "this is a binary workbook or document, not text",
                    "save each sheet as CSV, and give rotordeck that");
  }
  const std::string character_set = encoding.empty() ? detect_encoding(bytes) : encoding;
  std::string text = normalised(to_utf8(bytes, character_set, name), name);
  const bool guessed = encoding.empty() && (character_set == "WINDOWS-1252" || character_set == "ISO-8859-1");
  if (guessed && std::any_of(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; })) {
    warnings.push_back({Severity::warning, place_named(name), "",
                        "this is not UTF-8, and is read as " + character_set,
                        "if its words come out wrong, name the character set with --encoding"});
  }
  remove_fences(text);
  cut_records(text, name, warnings);
  if (static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) > limits::lines) {
    throw DeckError(place_named(name),
                    fmt::format("has more than {} lines, the limit for a deck", limits::lines));
  }

  const auto file = std::make_shared<const std::string>(name);
  const bool json = opens_object(text);
  Lines lines;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest = columns(rest, line.size() + 1);
    lines.push_back(std::make_shared<const Line>(
        Line{file, static_cast<int>(lines.size()) + 1, std::string(trim_right(line))}));
    if (lines.back()->text.size() > limits::line_length && !json) {
      throw DeckError({lines.back()},
                      fmt::format("the line is longer than the limit of {} characters", limits::line_length));
    }
  }
  return lines;
}

bool is_json(const Lines& lines) {
  const auto first = std::find_if(lines.begin(), lines.end(), [](const LinePtr& line) {
    return !line->text.empty() && !trim(line->text).starts_with("//");
  });
  return first != lines.end() && opens_object((*first)->text);
}

}  // namespace rotordeck::formats
