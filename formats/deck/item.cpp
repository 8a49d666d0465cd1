#include "formats/deck/item.hpp"

#include <fmt/core.h>

#include <cmath>

namespace rotordeck::formats {

double Item::get() const {
  if (real != nullptr) return *real;
  return integer != nullptr ? *integer : static_cast<double>(size);
}

void Item::set(double number) const {
  if (real != nullptr) *real = number;
  if (integer != nullptr) *integer = static_cast<int>(number);
  if (resize) resize(static_cast<std::size_t>(number));
}

bool Item::admits(double number) const {
  if (whole() && (number != std::floor(number) || std::abs(number) > std::numeric_limits<int>::max()))
    return false;
  return std::isfinite(number) && (lowest_excluded ? number > lowest : number >= lowest) &&
         (highest_excluded ? number < highest : number <= highest);
}

std::string Item::limits() const {
  const bool low = std::isfinite(lowest);
  const bool high = std::isfinite(highest);
  if (lowest == highest) return fmt::format("exactly {}", lowest);
  if (low && high && !lowest_excluded && !highest_excluded)
    return fmt::format("from {:.10g} to {:.10g}", lowest, highest);
  std::string text;
  if (low) text = fmt::format("{} {:.10g}", lowest_excluded ? "above" : "at least", lowest);
  if (high)
    text += fmt::format("{}{} {:.10g}", low ? " and " : "", highest_excluded ? "below" : "at most", highest);
  return text;
}

std::string Item::refusal(double number) const {
  if (whole() && number != std::floor(number))
    return fmt::format("expected a whole number, not {} ({})", number, meaning);
  const bool only_too_long = number >= lowest && number <= highest;
  if (only_too_long && whole() && std::abs(number) > std::numeric_limits<int>::max()) {
    return fmt::format("{} is too large ({})", number, meaning);
  }
  return fmt::format("must be {}, not {} ({})", limits(), number, meaning);
}

Item value(std::string name, double& target, std::string_view unit, std::string_view meaning) {
  return {.name = std::move(name), .unit = unit, .meaning = meaning, .real = &target};
}

Item value(std::string name, int& target, std::string_view unit, std::string_view meaning) {
  return {.name = std::move(name), .unit = unit, .meaning = meaning, .integer = &target};
}

Items items_like(const Item& each, std::vector<double>& values) {
  Items items(values.size(), each);
  for (std::size_t i = 0; i < values.size(); ++i) {
    items[i].name = indexed(each.name, i);
    items[i].real = &values[i];
  }
  return items;
}

std::string indexed(std::string_view name, std::size_t index) {
  return std::string(name).append("[").append(std::to_string(index)).append("]");
}

}  // namespace rotordeck::formats
