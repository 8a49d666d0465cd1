// The arithmetic that takes a program's results to a publication's figures: "stations[n - 1].u / e".
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace rotordeck::verify {

// The value of a name, whose indices have been worked out: "stations[4].u".
using ValueOfName = std::function<double(const std::string&)>;

// Takes numbers, names, + - * / ^, brackets, and sqrt, exp, sin, cos and max. Throws NoResult.
double evaluate(std::string_view expression, const ValueOfName& value_of);

// The name with its indices worked out, if the expression is one name and no more.
std::optional<std::string> lone_name(std::string_view expression, const ValueOfName& value_of);

}  // namespace rotordeck::verify
