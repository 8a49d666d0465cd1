#include "formats/text/builtin_encodings.hpp"

#include <iconv.h>

#include <boost/test/unit_test.hpp>
#include <cstdint>
#include <random>

namespace rotordeck::formats {
namespace {

Converted by_iconv(iconv_t converter, std::string bytes) {
  std::string text(4 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t left = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &in, &left, &out, &room);
  return {text.substr(0, text.size() - room), bytes.size() - left};
}

// Every byte alone, and runs of the bytes at which the encodings change their rules.
std::vector<std::string> encoding_trials() {
  std::vector<std::string> trials;
  trials.reserve(256);
  for (int byte = 0; byte < 256; ++byte) trials.emplace_back(1, static_cast<char>(byte));
  const std::string edges(
      "\0\0\0\0\x01\x07\x08\x10\x11\x41\x7F\x80\x9D\xBF\xC2\xD7\xD8\xDB\xDC\xDF\xE0\xED\xF0\xFF", 24);
  std::mt19937 random(1);
  for (int i = 0; i < 20000; ++i) {
    std::string& bytes = trials.emplace_back(1 + random() % 9, '\0');
    for (char& byte : bytes) byte = edges[random() % edges.size()];
  }
  return trials;
}

BOOST_AUTO_TEST_CASE(builtin_encodings_agree_with_the_c_library) {
  for (const char* name :
       {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "ISO-8859-1", "WINDOWS-1252", "IBM037"}) {
    iconv_t converter = iconv_open("UTF-8", name);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
      BOOST_WARN_MESSAGE(false, "this C library lacks " << name);
      continue;
    }
    int differences = 0;
    for (const std::string& bytes : encoding_trials()) {
      const std::optional<Converted> ours = convert_builtin(bytes, name);
      const Converted theirs = by_iconv(converter, bytes);
      if (!ours || ours->text != theirs.text || ours->bytes_read != theirs.bytes_read) ++differences;
    }
    iconv_close(converter);
    BOOST_CHECK_MESSAGE(differences == 0, name << " differs in " << differences << " trials");
  }
  BOOST_CHECK(!convert_builtin("A", "KOI8-R"));
}

}  // namespace
}  // namespace rotordeck::formats
