#include "formats/fortran/output.hpp"

#include <algorithm>
#include <stdexcept>

#include "formats/fortran/descriptor.hpp"
#include "formats/fortran/number_output.hpp"

namespace rotordeck::formats {
namespace {

void end_record(std::string& out, std::size_t start) {
  while (out.size() > start && out.back() == ' ') out.pop_back();
  out += '\n';
}

// The rows of a table share one format, so the last one is kept. The descriptors view the kept text.
const std::vector<Descriptor>& descriptors_of(std::string_view format) {
  thread_local std::string text;
  thread_local std::vector<Descriptor> descriptors;
  if (descriptors.empty() || format != text) {
    descriptors.clear();  // in case the new format is refused
    text = format;
    descriptors = parse_format(text);
  }
  return descriptors;
}

class FormattedWrite {
 public:
  FormattedWrite(std::string& out, std::string_view format, const OutputList& list, LeadingZero zero)
      : out_(out),
        format_(format),
        descriptors_(descriptors_of(format)),
        values_(list.values()),
        zero_(zero) {}

  void run() {
    std::size_t begin = 0;
    std::size_t end = descriptors_.size();
    if (format_.starts_with('(') && closing(0) + 1 == end) {
      ++begin;
      --end;
    }
    // With values left over, the format starts again at its last outermost group, on a new record.
    std::size_t reversion = begin;
    for (std::size_t i = begin; i < end; ++i) {
      if (descriptors_[i].edit != Edit::open) continue;
      reversion = i;
      i = closing(i);
    }
    for (std::size_t from = begin;; from = reversion) {
      const std::size_t before = values_.size();
      if (!interpret(from, end) || values_.empty()) break;
      if (values_.size() == before) fail();
      new_record();
    }
    new_record();
  }

 private:
  [[noreturn]] void fail() const {
    throw std::logic_error("the values do not suit the FORMAT " + std::string(format_));
  }

  std::size_t closing(std::size_t open) const {
    std::size_t i = open;
    for (int depth = 1; depth > 0;) {
      const Edit edit = descriptors_[++i].edit;
      if (edit == Edit::open) ++depth;
      if (edit == Edit::close) --depth;
    }
    return i;
  }

  // False once the list has run out at a descriptor that wants a value.
  bool interpret(std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Descriptor& descriptor = descriptors_[i];
      const std::size_t last = descriptor.edit == Edit::open ? closing(i) : i;
      for (int n = 0; n < descriptor.repeat; ++n) {
        if (!(last > i ? interpret(i + 1, last) : apply(descriptor))) return false;
      }
      i = last;
    }
    return true;
  }

  bool apply(const Descriptor& descriptor) {
    if (values_.empty() && (descriptor.transfers() || descriptor.edit == Edit::stop)) return false;
    if (descriptor.transfers()) {
      put(edited(values_.front(), descriptor));
      values_ = values_.subspan(1);
    }
    if (descriptor.edit == Edit::literal) put_literal(descriptor);
    if (descriptor.edit == Edit::skip) column_ += static_cast<std::size_t>(descriptor.width);
    if (descriptor.edit == Edit::tab) column_ = static_cast<std::size_t>(descriptor.width - 1);
    if (descriptor.edit == Edit::scale) scale_ = descriptor.width;
    if (descriptor.edit == Edit::new_record) new_record();
    return true;
  }

  std::string edited(const OutputList::Value& value, const Descriptor& descriptor) const {
    const auto* text = std::get_if<std::string_view>(&value);
    const auto* whole = std::get_if<long long>(&value);
    if ((text != nullptr) != (descriptor.edit == Edit::text)) fail();
    if (text != nullptr) {
      const std::size_t width =
          descriptor.width > 0 ? static_cast<std::size_t>(descriptor.width) : text->size();
      return std::string(width - std::min(width, text->size()), ' ').append(text->substr(0, width));
    }
    if (descriptor.edit == Edit::integer) {
      if (whole == nullptr) fail();
      return edit_integer(*whole, descriptor);
    }
    const double real = whole != nullptr ? static_cast<double>(*whole) : std::get<double>(value);
    return edit_real(real, descriptor, scale_, zero_);
  }

  void put_literal(const Descriptor& descriptor) {
    std::string_view text = descriptor.literal;
    for (std::size_t quote = 0; (quote = text.find(descriptor.letter)) != std::string_view::npos;) {
      put(text.substr(0, quote + 1));
      text.remove_prefix(quote + 2);  // a doubled quote stands for one
    }
    put(text);
  }

  void put(std::string_view text) {
    const std::size_t at = start_ + column_;
    if (out_.size() < at) out_.resize(at, ' ');
    out_.size() == at ? out_.append(text) : out_.replace(at, text.size(), text);
    column_ += text.size();
  }

  void new_record() {
    end_record(out_, start_);
    start_ = out_.size();
    column_ = 0;
  }

  std::string& out_;
  std::string_view format_;
  const std::vector<Descriptor>& descriptors_;
  std::span<const OutputList::Value> values_;
  LeadingZero zero_;
  std::size_t start_ = out_.size();  // of the present record
  std::size_t column_ = 0;
  int scale_ = 0;
};

std::string list_field(const OutputList::Value& value) {
  if (const auto* text = std::get_if<std::string_view>(&value)) return std::string(*text);
  if (const auto* whole = std::get_if<long long>(&value)) return edit_integer(*whole, {Edit::integer, 1, 12});
  const double real = std::get<double>(value);
  // Fortran 77 gives zero the exponent form under G.
  return edit_real(real, {real == 0 ? Edit::exponent : Edit::general, 1, 15, 7}, 1, LeadingZero::printed);
}

}  // namespace

void write_formatted(std::string& out, std::string_view format, const OutputList& list, LeadingZero zero) {
  FormattedWrite(out, format, list, zero).run();
}

void write_list_directed(std::string& out, const OutputList& list) {
  constexpr std::size_t record_length = 80;
  std::size_t start = out.size();
  out += ' ';
  for (const OutputList::Value& value : list.values()) {
    const std::string field = list_field(value);
    if (out.size() > start + 1 && out.size() - start + field.size() > record_length) {
      end_record(out, start);
      start = out.size();
      out += ' ';
    }
    out += field;
  }
  end_record(out, start);
}

}  // namespace rotordeck::formats
