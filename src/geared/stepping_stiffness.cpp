#include "geared/stepping_stiffness.hpp"

#include <algorithm>
#include <numbers>

namespace rotordeck::geared {

double SteppingStiffness::at(double fraction, double near) const {
  const bool after = near >= jump;
  const std::vector<double>& values = pieces[after ? 1 : 0];
  const double share = after ? (fraction - jump) / (1 - jump) : fraction / jump;
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(values.size() - 1);
  const std::size_t left = std::min(static_cast<std::size_t>(place), values.size() - 2);
  return values[left] + (place - static_cast<double>(left)) * (values[left + 1] - values[left]);
}

// Integration by parts leaves a term for each jump of the stiffness, and one for each jump of its slope.
std::vector<std::complex<double>> SteppingStiffness::harmonics(std::size_t count) const {
  using Complex = std::complex<double>;
  std::vector<Complex> result(count);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    const std::vector<double>& values = pieces[piece];
    const double from = piece == 0 ? 0 : jump;
    const double to = piece == 0 ? jump : 1;
    if (to <= from) continue;
    const double width = (to - from) / static_cast<double>(values.size() - 1);
    std::vector<double> kinks(values.size());
    for (std::size_t k = 0; k + 1 < values.size(); ++k) {
      kinks[k] += (values[k + 1] - values[k]) / width;
      kinks[k + 1] -= (values[k + 1] - values[k]) / width;
    }
    for (std::size_t n = 1; n < count; ++n) {
      const double rate = 2 * std::numbers::pi * static_cast<double>(n);
      const Complex turn = std::polar(1.0, -rate * width);
      const Complex start = std::polar(1.0, -rate * from);
      Complex of_kinks = 0;
      for (std::size_t k = kinks.size(); k-- > 0;) of_kinks = of_kinks * turn + kinks[k];
      const Complex of_jumps = values.front() * start - values.back() * std::polar(1.0, -rate * to);
      result[n] += of_jumps * Complex(0, -1 / rate) - of_kinks * start / (rate * rate);
    }
  }
  return result;
}

}  // namespace rotordeck::geared
