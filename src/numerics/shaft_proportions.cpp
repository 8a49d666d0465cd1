#include "numerics/shaft_proportions.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

namespace rotordeck::numerics {
namespace {

// Collars and journals stay within these multiples of a shaft's body.
constexpr double thickest_collar = 3;
constexpr double thinnest_journal = 0.25;
constexpr double longest_stub = 3;  // diameters; a fully stressed shaft tapers to such a stub at a bearing
constexpr double slenderest_bar = 500;  // length over diameter

double median_diameter(std::span<const double> lengths, std::span<const double> diameters, double length) {
  std::vector<std::size_t> order(diameters.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return diameters[a] < diameters[b]; });
  double passed = 0;
  for (const std::size_t i : order) {
    passed += lengths[i];
    if (passed >= length / 2) return diameters[i];
  }
  return 0;
}

}  // namespace

std::vector<OddSection> odd_sections(std::span<const double> lengths, std::span<const double> diameters) {
  using Shape = OddSection::Shape;
  const double length = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  const double median = median_diameter(lengths, diameters, length);
  const auto suspected = [&](std::size_t i) -> std::optional<Shape> {
    if (diameters[i] < length / slenderest_bar) return Shape::needle;
    if (diameters[i] > std::min(thickest_collar * median, length)) return Shape::flywheel;
    if (diameters[i] < thinnest_journal * median) return Shape::needle;
    return std::nullopt;
  };

  std::vector<OddSection> found;
  for (std::size_t first = 0, end = 0; first < diameters.size(); first = end) {
    const std::optional<Shape> shape = suspected(first);
    double piece = 0;
    for (; end < diameters.size() && suspected(end) == shape; ++end) piece += lengths[end];
    if (!shape) continue;
    for (std::size_t i = first; i < end; ++i) {
      const bool needle = piece > longest_stub * diameters[i] || diameters[i] < length / slenderest_bar;
      if (*shape == Shape::needle ? needle : diameters[i] > piece) found.push_back({i, *shape});
    }
  }
  return found;
}

}  // namespace rotordeck::numerics
