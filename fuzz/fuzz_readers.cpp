// libFuzzer's target. No bytes may crash a reader, and a deck that is accepted must survive being written
// and read again, as cards and as JSON.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "formats/deck/json_deck.hpp"
#include "formats/geared/layouts.hpp"
#include "formats/myklestad/deck.hpp"
#include "formats/rotor/deck.hpp"
#include "formats/shaft1/deck.hpp"
#include "formats/spindle/deck.hpp"
#include "formats/tension/deck.hpp"
#include "formats/text/decode.hpp"

namespace rotordeck {
namespace {

using formats::DeckFormat;
using formats::Document;

// Not the registry, which would bring every solver into this build.
std::vector<const DeckFormat*> all_formats() {
  using spindle::Analysis;
  return {&shaft1::deck_format(),
          &myklestad::deck_format(),
          &tension::natfrq_format(),
          &tension::whirl_format(),
          &spindle::deck_format(Analysis::fviba),
          &spindle::deck_format(Analysis::fvibc),
          &spindle::deck_format(Analysis::tvibi),
          &spindle::deck_format(Analysis::tvibe),
          &spindle::search_format(),
          &geared::grd_format(),
          &geared::gms_format(),
          &geared::grs_format(),
          &rotor::deck_format()};
}

void require_same(const DeckFormat& format, const Json& tree, const Document& again) {
  if (again.ok() && format.to_tree(again) == tree) return;
  std::fprintf(stderr, "the deck changed on its way back\n%s\n%s\n", DeckError(again.diagnostics).what(),
               again.ok() ? Json::diff(tree, format.to_tree(again)).dump().c_str() : "");
  std::abort();
}

void examine(const DeckFormat& format, const Document& document) {
  for (const formats::Diagnostic& diagnostic : document.diagnostics) to_string(diagnostic);
  if (!document.ok()) return;
  const Json tree = format.to_tree(document);
  require_same(format, tree, format.read_tree(tree));
  try {
    const std::string cards = formats::bundle(format.write_cards(document, formats::WriteStyle::exact));
    require_same(format, tree, format.read_cards(formats::jobs_from_bytes(cards, "written").front(), {}));
  } catch (const FieldError&) {
    // A value with more digits than its field has columns is rightly refused.
  }
}

void read_job(const formats::Source& source, std::size_t salt) {
  static const std::vector<const DeckFormat*> all = all_formats();
  if (source.text && formats::is_json(*source.text)) {
    std::vector<formats::FieldPlace> places;
    const Json json = formats::parse_json(*source.text, places);
    if (rotor::is_ross_model(json))
      return examine(rotor::deck_format(), rotor::deck_format().read_cards(source, {}));
    formats::program_in_envelope(json, places);
    for (const DeckFormat* format : all) examine(*format, formats::read_json(*format, json, places));
    return;
  }
  // ROSS models in TOML and station tables come this way too, through the reader of rotor.
  // Every reader has a glance; the likeliest, and one by chance, read in full.
  const DeckFormat* likeliest = all.front();
  std::size_t furthest = 0;
  for (const DeckFormat* format : all) {
    const std::size_t progress = format->read_cards(source, {.glance = true}).progress;
    if (progress > furthest) likeliest = format;
    furthest = std::max(furthest, progress);
  }
  for (const DeckFormat* format : {likeliest, all[salt % all.size()]}) {
    examine(*format, format->read_cards(source, {.strict = salt % 7 == 0}));
  }
}

}  // namespace
}  // namespace rotordeck

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const auto jobs =
        rotordeck::formats::jobs_from_bytes({reinterpret_cast<const char*>(data), size}, "fuzz");
    for (const auto& job : jobs) rotordeck::read_job(job, size);
  } catch (const rotordeck::DeckError&) {
    // The way to refuse bytes that are no deck.
  }
  return 0;
}
