// What the rest of rotordeck needs to know about one program's input.
#pragma once

#include <any>
#include <string>
#include <string_view>
#include <vector>

#include "formats/errors.hpp"
#include "formats/json.hpp"
#include "formats/text/source.hpp"

namespace rotordeck::formats {

// Where one value stood. The name is its path in the JSON form, such as "sections[3].diameter".
struct FieldPlace {
  std::string name;
  Place place;
  std::string_view unit{};  // static text
};

// A deck as it was understood. `deck` is usable only if ok().
struct Document {
  std::any deck;
  std::string title{};
  std::vector<FieldPlace> fields{};
  std::vector<Diagnostic> diagnostics{};
  // For recognising the program: how many cards were read well, and the cards or values passed over.
  std::size_t progress = 0;
  std::size_t cards_left = 0;

  bool ok() const;
  // The place of a field, or else of the first field of the nearest list or object that holds it.
  Place locate(std::string_view field) const;
  // Gives every diagnostic that has a field but no place its place.
  void locate_diagnostics();

  template <class Deck>
  const Deck& as() const {
    return std::any_cast<const Deck&>(deck);
  }
};

struct ReadOptions {
  bool strict = false;  // only as the original read it
  bool glance = false;  // recognising the program: stop at the first fault, and try no other reading
};

enum class WriteStyle {
  exact,    // every value reads back unchanged, or writing fails
  original  // the formats in which the original wrote its own files, which round
};

// For `explain` and the manual's card tables.
struct FieldDescription {
  std::string name;     // lists as "sections[].diameter"
  std::string columns;  // "11-20", or empty in free form
  std::string format;   // "F10.3", "integer", ...
  std::string unit;
  std::string meaning;
  std::string limits;
};

struct CardDescription {
  std::string file{};  // empty if the program reads one stream
  std::string title;
  std::string format;     // "2F10.3", "free form", ...
  std::string repeats{};  // "one for each of sections", "if ...", or empty
  std::vector<FieldDescription> fields{};
};

// The historical programs get this from their layout (LaidOut in layout_format.hpp).
// Neither reader throws for a bad deck: faults go into the diagnostics.
class DeckFormat {
 public:
  virtual ~DeckFormat() = default;

  virtual Document read_cards(const Source& source, const ReadOptions& options) const = 0;
  // Diagnostics name their field; the caller knows the places.
  virtual Document read_tree(const Json& tree) const = 0;
  virtual Json to_tree(const Document& document) const = 0;
  // One file with an empty name, or the named files. Throws FieldError if a value does not fit its field.
  virtual std::vector<TextFile> write_cards(const Document& document, WriteStyle style) const = 0;
  virtual std::vector<CardDescription> describe() const = 0;

  // True if the tree is itself the published JSON form, with its own title and no envelope around it.
  virtual bool bare_json() const { return false; }
  // True if the original asked questions, so that it can be run at a terminal.
  virtual bool interactive() const { return false; }
};

// Reads a deck held in memory, as `run` would. Throws DeckError.
Document read_text(const DeckFormat& format, std::string_view text, const std::string& name = "deck");

}  // namespace rotordeck::formats
