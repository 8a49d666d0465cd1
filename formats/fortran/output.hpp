// Fortran output editing: a WRITE with a FORMAT, and list-directed output.
#pragma once

#include <concepts>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace rotordeck::formats {

// The I/O list of a WRITE. Text is viewed, not copied: it must outlive the write.
class OutputList {
 public:
  using Value = std::variant<long long, double, std::string_view>;

  // Takes numbers, text, and any container of them.
  template <class... Values>
  explicit OutputList(const Values&... values) {
    (add(values), ...);
  }

  template <class T>
  void add(const T& value) {
    if constexpr (std::integral<T>) {
      values_.emplace_back(static_cast<long long>(value));
    } else if constexpr (std::floating_point<T>) {
      values_.emplace_back(static_cast<double>(value));
    } else if constexpr (std::convertible_to<T, std::string_view>) {
      values_.emplace_back(std::string_view(value));
    } else if constexpr (std::same_as<T, OutputList>) {
      values_.insert(values_.end(), value.values_.begin(), value.values_.end());
    } else {
      for (const auto& element : value) add(element);
    }
  }

  std::span<const Value> values() const { return values_; }

 private:
  std::vector<Value> values_;
};

// The standard leaves the zero before the point to the compiler.
enum class LeadingZero {
  printed,  // 0.500 and 0.198E+02, as on a VAX and in gfortran
  omitted   // .500 and .198E+02 but 0.000 and 0., as on a CDC
};

// Appends the records of WRITE(unit, format) list, each ended by '\n' and free of trailing blanks.
// Knows Iw[.m], Fw.d, Ew.d, Dw.d, ESw.d, Gw.d, A[w], nX, Tn, nP, nH..., '...', /, :, repeats, groups and
// reversion; the outer parentheses are optional. A number too wide for its field prints as asterisks.
// Throws NoResult for a NaN or an infinity, and std::logic_error for a format that does not suit the list.
void write_formatted(std::string& out, std::string_view format, const OutputList& list,
                     LeadingZero zero = LeadingZero::printed);

// Appends the records of WRITE(unit, *) list as VAX Fortran gave them for single precision:
// a blank, then I12 and 1PG15.7 fields, in records of at most 80 columns.
void write_list_directed(std::string& out, const OutputList& list);

}  // namespace rotordeck::formats
