#include "geared/sidebands.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <unsupported/Eigen/FFT>

namespace rotordeck::geared {

std::vector<Sidebands> sidebands_of(std::span<const double> omegas, double tooth_passing) {
  std::vector<std::pair<double, std::size_t>> by_base;
  by_base.reserve(omegas.size());
  for (std::size_t i = 0; i < omegas.size(); ++i) {
    double base = std::abs(std::remainder(omegas[i], tooth_passing));
    if (tooth_passing - 2 * base < frequency_resolution) base = tooth_passing / 2;
    by_base.emplace_back(base < frequency_resolution ? 0 : base, i);
  }
  std::sort(by_base.begin(), by_base.end());
  std::vector<Sidebands> groups;
  for (const auto& [base, index] : by_base) {
    const bool symmetric = base == 0 || base == tooth_passing / 2;
    if (groups.empty() || base - groups.back().base >= frequency_resolution ||
        symmetric != groups.back().symmetric) {
      groups.push_back({.base = base, .symmetric = symmetric});
    }
    const bool negative = !symmetric && std::remainder(omegas[index], tooth_passing) < 0;
    const double omega = negative ? -omegas[index] : omegas[index];
    groups.back().members.push_back(
        {.index = index, .order = std::llround((omega - base) / tooth_passing), .negative = negative});
  }
  return groups;
}

// The sums of harmonic (n - j) of the stiffness times term j: directly for a few terms, else by FFT.
class Modulator::Convolution {
 public:
  struct Term {
    std::int64_t order = 0;
    Phasor value;
  };

  explicit Convolution(const SteppingStiffness& stiffness) : stiffness_(stiffness) {}

  void apply(std::span<const Term> terms, std::span<Term> sums) {
    std::int64_t lowest = terms[0].order;
    std::int64_t highest = lowest;
    for (const std::span<const Term> list : {terms, std::span<const Term>(sums)}) {
      for (const Term& term : list) {
        lowest = std::min(lowest, term.order);
        highest = std::max(highest, term.order);
      }
    }
    const std::size_t width = std::bit_ceil(static_cast<std::size_t>(highest - lowest + 1));
    if (harmonics_.size() < 2 * width) find_harmonics(width);
    // Two transforms of twice the width take about this many products.
    if (terms.size() * sums.size() > 4 * width * std::bit_width(width)) {
      by_transform(terms, sums, lowest, width);
      return;
    }
    for (Term& sum : sums) {
      // In real numbers, because most of the time goes here and a complex product also tests for NaN.
      double real = 0;
      double imaginary = 0;
      for (const auto& [order, value] : terms) {
        const Phasor& k = harmonic(sum.order - order);
        real += k.real() * value.real() - k.imag() * value.imag();
        imaginary += k.real() * value.imag() + k.imag() * value.real();
      }
      sum.value = {real, imaginary};
    }
  }

 private:
  const Phasor& harmonic(std::int64_t n) const { return harmonics_[std::ssize(harmonics_) / 2 + n]; }

  void find_harmonics(std::size_t count) {
    const std::vector<Phasor> positive = stiffness_.harmonics(count);
    harmonics_.assign(2 * count, 0);
    for (std::size_t n = 1; n < count; ++n) {
      harmonics_[count + n] = positive[n];
      harmonics_[count - n] = std::conj(positive[n]);
    }
  }

  void by_transform(std::span<const Term> terms, std::span<Term> sums, std::int64_t lowest,
                    std::size_t width) {
    const std::size_t size = 2 * width;  // so that no difference of orders wraps round
    const auto length = static_cast<Eigen::Index>(size);
    samples_.resize(size);
    std::vector<double>& variation = variations_[width];
    if (variation.empty()) {
      series_.assign(size, 0);
      for (std::size_t n = 1; n < width; ++n) {
        series_[n] = harmonic(static_cast<std::int64_t>(n));
        series_[size - n] = std::conj(series_[n]);
      }
      fft_.fwd(samples_.data(), series_.data(), length);
      for (const Phasor sample : samples_) variation.push_back(sample.real());
    }
    series_.assign(size, 0);
    for (const Term& term : terms) series_[term.order - lowest] += term.value;
    fft_.fwd(samples_.data(), series_.data(), length);
    for (std::size_t k = 0; k < size; ++k) samples_[k] *= variation[k];
    fft_.inv(series_.data(), samples_.data(), length);
    for (Term& sum : sums) sum.value = series_[sum.order - lowest];
  }

  const SteppingStiffness& stiffness_;
  std::vector<Phasor> harmonics_;                          // of both signs, with zero in the middle
  std::map<std::size_t, std::vector<double>> variations_;  // the transforms of the harmonics, by width
  Eigen::FFT<double> fft_;
  std::vector<Phasor> series_;
  std::vector<Phasor> samples_;
};

Modulator::Modulator(const SteppingStiffness& stiffness)
    : convolution_(std::make_unique<Convolution>(stiffness)) {}
Modulator::Modulator(Modulator&&) noexcept = default;
Modulator::~Modulator() = default;

std::vector<Phasor> Modulator::forces(const Sidebands& group, std::span<const Phasor> approach,
                                      std::span<const Sidebands::Member> wanted) {
  std::vector<Convolution::Term> terms;
  terms.reserve(2 * approach.size());
  for (std::size_t i = 0; i < approach.size(); ++i) {
    const Sidebands::Member& member = group.members[i];
    terms.push_back({member.order, member.negative ? std::conj(approach[i]) : approach[i]});
    if (group.symmetric) terms.push_back({-member.order - (group.base > 0 ? 1 : 0), std::conj(approach[i])});
  }
  std::vector<Convolution::Term> sums;
  sums.reserve(wanted.size());
  for (const Sidebands::Member& member : wanted) sums.push_back({member.order, 0});
  convolution_->apply(terms, sums);

  std::vector<Phasor> result(wanted.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    const bool mean = group.base == 0 && wanted[i].order == 0;  // which is its own mirror image
    const Phasor sum = sums[i].value;
    result[i] = mean ? sum.real() / 2 : wanted[i].negative ? std::conj(sum) : sum;
  }
  return result;
}

}  // namespace rotordeck::geared
