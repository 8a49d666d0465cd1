#include "shaft1/planes.hpp"

#include <algorithm>

namespace rotordeck::shaft1 {
namespace {

// A Bézier curve stays within the hull of its control points, so their largest resultant bounds its own.
using Hull = std::array<Planes, 5>;

Hull to_hull(const std::array<Planes, 5>& c) {
  return {c[0], c[0] + c[1] * 0.25, c[0] + c[1] * 0.5 + c[2] * (1.0 / 6),
          c[0] + c[1] * 0.75 + c[2] * 0.5 + c[3] * 0.25, c[0] + c[1] + c[2] + c[3] + c[4]};
}

// Halves the curve (de Casteljau) for as long as a part could beat `best`, whose value is a square here.
// The bound closes on the curve by a factor of 4 with each halving.
void subdivide(const Hull& hull, double from, double length, int halvings_left, Peak& best) {
  constexpr double resolution = 1e-14;
  const double bound = std::max({hull[1].squared(), hull[2].squared(), hull[3].squared()});
  if (!(bound > best.value * (1 + resolution)) || halvings_left == 0) return;

  Hull left;
  Hull right = hull;
  for (std::size_t level = 0; level < hull.size(); ++level) {
    left[level] = right[0];
    for (std::size_t i = 0; i + level + 1 < hull.size(); ++i) right[i] = (right[i] + right[i + 1]) * 0.5;
  }
  const double half = length / 2;
  best.consider({right[0].squared(), from + half});
  const bool rising = right[1].squared() > left[3].squared();
  if (rising) subdivide(right, from + half, half, halvings_left - 1, best);
  subdivide(left, from, half, halvings_left - 1, best);
  if (!rising) subdivide(right, from + half, half, halvings_left - 1, best);
}

}  // namespace

Planes Curve::at(double t) const {
  Planes sum;
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) sum = sum * t + *c;
  return sum;
}

Peak Curve::peak(const Peak& known) const {
  const Hull hull = to_hull(coefficients);
  const double known_square = known.value * known.value;
  Peak best{known_square, known.x};
  best.consider({hull.front().squared(), from});
  best.consider({hull.back().squared(), from + length});
  subdivide(hull, from, length, 30, best);
  return best.value > known_square ? Peak{std::sqrt(best.value), best.x} : known;
}

}  // namespace rotordeck::shaft1
