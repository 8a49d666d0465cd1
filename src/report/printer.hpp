// The line printer: records whose first column is the carriage control.
#pragma once

#include <string>
#include <string_view>

#include "formats/fortran/output.hpp"

namespace rotordeck::report {

enum class Carriage {
  form_feeds,  // '1' becomes a form feed, '0' an empty line, and column one is dropped
  raw          // as the program wrote it
};

class Printer {
 public:
  // WRITE(6, format) values: write("1H1,20X,'WEIGHT',F12.3", weight). See formats/fortran/output.hpp.
  template <class... Values>
  void write(std::string_view format, const Values&... values) {
    formats::write_formatted(records_, format, formats::OutputList(values...), zero_);
  }

  // WRITE(6, *) values
  template <class... Values>
  void write_list(const Values&... values) {
    formats::write_list_directed(records_, formats::OutputList(values...));
  }

  // Ready-made text, single spaced; it may hold several lines.
  void line(std::string_view text = {});

  void set_leading_zero(formats::LeadingZero zero) { zero_ = zero; }

  // Use Carriage::raw for a data file, whose first column is no control.
  std::string text(Carriage carriage) const;

 private:
  std::string records_;
  formats::LeadingZero zero_ = formats::LeadingZero::printed;
};

}  // namespace rotordeck::report
