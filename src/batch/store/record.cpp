#include "batch/store/record.hpp"

#include <fmt/core.h>

#include <charconv>

#include "batch/store/digest.hpp"

// The lines are not JSON because merging reads each of them several times, after the decks are done.

namespace rotordeck::batch {
namespace {

constexpr std::size_t checksum_width = 16;

class FieldWriter {
 public:
  void operator()(const std::string& text) {
    line_ += '\t';
    for (const char letter : text) {
      if (letter == '\t' || letter == '\n' || letter == '\\') line_ += '\\';
      line_ += letter == '\t' ? 't' : letter == '\n' ? 'n' : letter;
    }
  }
  void operator()(std::unsigned_integral auto number) { (*this)(std::to_string(number)); }
  void operator()(Status status) { (*this)(static_cast<unsigned>(status)); }
  void operator()(const report::Cell& cell) {
    if (cell.number() != nullptr) return (*this)(fmt::format("{}", *cell.number()));
    (*this)(cell.text() != nullptr ? "'" + *cell.text() : std::string());
  }
  template <class Element>
  void list(const std::vector<Element>& elements, auto visit) {
    (*this)(elements.size());
    for (const Element& element : elements) visit(element);
  }

  static bool goes_on() { return true; }
  const std::string& line() const { return line_; }

 private:
  std::string line_;
};

class FieldReader {
 public:
  explicit FieldReader(std::string_view line) : rest_(line.substr(std::min(checksum_width, line.size()))) {}

  void operator()(std::string& text) {
    std::string_view field = next();
    text.clear();
    for (std::size_t mark = 0; (mark = field.find('\\')) != field.npos && mark + 1 < field.size();) {
      const char letter = field[mark + 1];
      text.append(field.substr(0, mark)).push_back(letter == 't' ? '\t' : letter == 'n' ? '\n' : letter);
      field.remove_prefix(mark + 2);
    }
    text += field;
  }
  void operator()(std::unsigned_integral auto& number) { parse(next(), number); }
  void operator()(Status& status) {
    unsigned number = 0;
    (*this)(number);
    sound_ = sound_ && number < status_names.size();
    status = static_cast<Status>(number);
  }
  void operator()(report::Cell& cell) {
    std::string text;
    (*this)(text);
    if (text.starts_with('\'')) {
      cell = text.substr(1);
    } else if (!text.empty()) {
      double number = 0;
      parse(text, number);
      cell = number;
    }
  }
  template <class Element>
  void list(std::vector<Element>& elements, auto visit) {
    std::size_t count = 0;
    (*this)(count);
    sound_ = sound_ && count <= rest_.size();
    if (sound_) elements.resize(count);
    for (Element& element : elements) visit(element);
  }

  bool goes_on() const { return !rest_.empty(); }
  bool sound() const { return sound_; }
  bool finished() const { return sound_ && rest_.empty(); }

 private:
  std::string_view next() {
    sound_ = sound_ && rest_.starts_with('\t');
    if (!sound_) return {};
    const std::string_view field = rest_.substr(1, rest_.find('\t', 1) - 1);
    rest_.remove_prefix(field.size() + 1);
    return field;
  }
  void parse(std::string_view field, auto& number) {
    const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), number);
    sound_ = sound_ && error == std::errc() && end == field.data() + field.size();
  }

  std::string_view rest_;
  bool sound_ = true;
};

void visit_each(auto& io, auto&... values) {
  (io(values), ...);
}

void visit_key(auto& io, auto& key) {
  visit_each(io, key.item, key.part, key.generation);
}

// The layout of a line, for reading and writing alike. Fields may be added at the end; any other change
// is a new folder format.
void visit_record(auto& io, auto& record) {
  visit_key(io, record.key);
  visit_each(io, record.parts, record.recipe, record.fingerprint);
  io.list(record.outputs, [&](auto& output) { visit_each(io, output.suffix, output.checksum); });
  visit_each(io, record.name, record.deck, record.program, record.status, record.message);
  io.list(record.warnings, [&](auto& warning) { io(warning); });
  io.list(record.notices, [&](auto& notice) { visit_each(io, notice.id, notice.message); });
  io.list(record.quantities, [&](auto& one) { visit_each(io, one.key, one.group, one.unit, one.value); });
  if (!io.goes_on()) return;
  visit_each(io, record.version, record.revision);
  io.list(record.inputs, [&](auto& input) { visit_each(io, input.path, input.checksum); });
}

std::string checksum_text(std::string_view fields) {
  return fmt::format("{:0{}x}", checksum(fields), checksum_width);
}

std::string absent_result_tag(std::string_view result) {
  return fmt::format("--result {}: no such result; ", result);
}

}  // namespace

void Record::add_absent_result(std::string_view result, std::string_view hint) {
  warnings.push_back(absent_result_tag(result).append(hint));
}

const std::string* Record::absent_result(std::string_view result) const {
  const std::string tag = absent_result_tag(result);
  for (const std::string& warning : warnings) {
    if (warning.starts_with(tag)) return &warning;
  }
  return nullptr;
}

std::string encode(const Record& record) {
  FieldWriter writer;
  visit_record(writer, record);
  return checksum_text(writer.line()) + writer.line();
}

std::optional<RecordKey> verified_key(std::string_view line) {
  if (line.size() <= checksum_width || !line.starts_with(checksum_text(line.substr(checksum_width)))) {
    return std::nullopt;
  }
  FieldReader reader(line);
  RecordKey key;
  visit_key(reader, key);
  if (!reader.sound()) return std::nullopt;
  return key;
}

std::optional<Record> decode(std::string_view line) {
  FieldReader reader(line);
  Record record;
  visit_record(reader, record);
  if (!reader.finished()) return std::nullopt;
  return record;
}

}  // namespace rotordeck::batch
