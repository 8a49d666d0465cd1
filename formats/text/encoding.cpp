#include "formats/text/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <memory>

#include "formats/errors.hpp"
#include "formats/installation.hpp"
#include "formats/text/builtin_encodings.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t before = bytes.size();
    if (take_character(bytes) == replacement && before - bytes.size() == 1) return false;
  }
  return true;
}

std::string iconv_name(const std::string& encoding) {
  const std::string name = upper(encoding);
  if (name == "EBCDIC") return "IBM037";
  if (name == "LATIN-1") return "ISO-8859-1";
  return name == "UTF8" ? "UTF-8" : name;
}

// The tarball's C library must load its own modules, not the system's. It reads GCONV_PATH once, and the
// programs that we start must not inherit that.
iconv_t open_converter(const std::string& from) {
  const std::optional<std::filesystem::path> tarball = tarball_folder();
  if (tarball) ::setenv("GCONV_PATH", (*tarball / "lib/rotordeck/gconv").c_str(), 1);
  iconv_t handle = iconv_open("UTF-8", from.c_str());
  if (tarball) ::unsetenv("GCONV_PATH");
  return handle;
}

std::optional<Converted> convert_by_iconv(std::string_view bytes, const std::string& from) {
  iconv_t handle = open_converter(from);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(handle, iconv_close);
  std::string text;
  std::array<char, 16384> buffer;
  char* in = const_cast<char*>(bytes.data());  // iconv does not write there
  std::size_t left = bytes.size();
  for (bool stopped = false; left > 0 && !stopped;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    stopped = iconv(handle, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(buffer.data(), out);
  }
  return Converted{.text = std::move(text), .bytes_read = bytes.size() - left};
}

}  // namespace

char32_t take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < more) return replacement;
  char32_t code = lead & (0x3FU >> more);
  for (const char c : text.substr(0, more)) {
    if ((c & 0xC0) != 0x80) return replacement;
    code = code << 6 | (c & 0x3F);
  }
  constexpr std::array<char32_t, 4> least = {0, 0x80, 0x800, 0x10000};
  if (code < least[more] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return replacement;
  text.remove_prefix(more);
  return code;
}

std::string valid_utf8(std::string_view text) {
  std::string valid;
  valid.reserve(text.size());
  while (!text.empty()) {
    const std::string_view from = text;
    valid += take_character(text) == replacement ? "\uFFFD"sv : from.substr(0, from.size() - text.size());
  }
  return valid;
}

std::string detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";

  const std::string_view sample = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros = {0, 0};  // at even and at odd offsets
  std::size_t ebcdic = 0;
  std::size_t ascii = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const auto byte = static_cast<unsigned char>(sample[i]);
    if (byte == 0) ++zeros[i % 2];
    if (byte == 0x40 || (byte >= 0xF0 && byte <= 0xF9)) ++ebcdic;
    if (byte == ' ' || is_digit(sample[i])) ++ascii;
  }
  if (zeros[1] > sample.size() / 3 && zeros[0] < sample.size() / 8 + 1) return "UTF-16LE";
  if (zeros[0] > sample.size() / 3 && zeros[1] < sample.size() / 8 + 1) return "UTF-16BE";
  if (is_utf8(bytes)) return "UTF-8";
  if (ebcdic > sample.size() / 5 && ascii < ebcdic / 10 + 1) return "IBM037";
  // Windows-1252 is Latin-1 with more punctuation, but leaves five bytes undefined.
  return contains_any(bytes, "\x81\x8D\x8F\x90\x9D") ? "ISO-8859-1" : "WINDOWS-1252";
}

std::string to_utf8(std::string_view bytes, const std::string& encoding, const std::string& name) {
  const std::string from = iconv_name(encoding);
  if (from == "UTF-8" && is_utf8(bytes)) return std::string(bytes);

  std::optional<Converted> converted = convert_builtin(bytes, from);
  if (!converted) converted = convert_by_iconv(bytes, from);
  if (!converted) {
    throw UsageError(fmt::format("--encoding: {} is not known; `iconv -l` lists the names", quote(encoding)));
  }
  const auto& [text, bytes_read] = *converted;
  const std::string_view rest = bytes.substr(bytes_read);
  if (rest.empty() || rest == "\x1A") return valid_utf8(text);  // a DOS end-of-file mark may follow UTF-16
  throw DeckError(place_named(name),
                  fmt::format("byte {}, on line {}, is not {} text", bytes_read + 1,
                              std::count(text.begin(), text.end(), '\n') + 1, encoding),
                  "if this is a deck, name its character set with --encoding");
}

}  // namespace rotordeck::formats
