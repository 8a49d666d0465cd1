// A number of about 104 bits, kept as the sum of two doubles (Dekker, 1971). It sums the series many times
// as fast as a multiprecision float, and Boost 1.74 has nothing of the kind.
#pragma once

namespace rotordeck::tension {

class DoubleDouble {
 public:
  DoubleDouble() = default;
  DoubleDouble(double value) : high_(value) {}

  explicit operator double() const { return high_; }
  bool operator<(const DoubleDouble& other) const { return (*this - other).high_ < 0; }

  DoubleDouble operator-() const { return {-high_, -low_}; }

  // The error is relative to the operands, not to the result; that is all a sum of rounded terms can use.
  friend DoubleDouble operator+(const DoubleDouble& a, const DoubleDouble& b) {
    const double sum = a.high_ + b.high_;
    const double part = sum - a.high_;
    return renormalise(sum, ((a.high_ - (sum - part)) + (b.high_ - part)) + (a.low_ + b.low_));
  }
  friend DoubleDouble operator-(const DoubleDouble& a, const DoubleDouble& b) { return a + -b; }

  friend DoubleDouble operator*(const DoubleDouble& a, const DoubleDouble& b) {
    const double product = a.high_ * b.high_;
    const DoubleDouble x = split(a.high_);
    const DoubleDouble y = split(b.high_);
    const double error =
        ((x.high_ * y.high_ - product) + x.high_ * y.low_ + x.low_ * y.high_) + x.low_ * y.low_;
    return renormalise(product, error + (a.high_ * b.low_ + a.low_ * b.high_));
  }

  friend DoubleDouble operator/(const DoubleDouble& a, const DoubleDouble& b) {
    const double quotient = a.high_ / b.high_;
    return renormalise(quotient, (a - b * quotient).high_ / b.high_);
  }

  DoubleDouble& operator+=(const DoubleDouble& other) { return *this = *this + other; }
  friend DoubleDouble abs(const DoubleDouble& a) { return a.high_ < 0 ? -a : a; }

 private:
  DoubleDouble(double high, double low) : high_(high), low_(low) {}

  static DoubleDouble renormalise(double large, double small) {
    const double sum = large + small;
    return {sum, small - (sum - large)};
  }

  // Two parts of 26 bits, whose products are exact.
  static DoubleDouble split(double value) {
    const double spread = (0x1p27 + 1) * value;
    const double high = spread - (spread - value);
    return {high, value - high};
  }

  double high_ = 0;
  double low_ = 0;
};

}  // namespace rotordeck::tension
