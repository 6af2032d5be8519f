// Floating-point arithmetic that carries a bound on its own error, which is known as running error
// analysis. The predicates use it with long double, before they resort to exact arithmetic.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace frechet {

// The true value lies within `error` of `value`. Each operation charges epsilon, twice the unit
// roundoff, and a product also charges the smallest normal number for underflow.
template <class Float>
struct Bounded {
  static constexpr Float kEpsilon = std::numeric_limits<Float>::epsilon();
  static constexpr Float kUnderflow = std::numeric_limits<Float>::min();

  Float value = 0;
  Float error = 0;

  Bounded() = default;
  explicit Bounded(Float exact) : value(exact) {}

  // Returns the sign of the true value, or 0 if it is not certain. The factor covers the rounding
  // of the bound itself, for formulas of up to a million operations.
  int certain_sign() const {
    const Float margin = error * Float{1 + 0x1p-30};
    return (value > margin) - (value < -margin);
  }

  friend Bounded operator+(const Bounded& x, const Bounded& y) {
    return rounded(x.value + y.value, x.error + y.error);
  }
  friend Bounded operator-(const Bounded& x, const Bounded& y) {
    return rounded(x.value - y.value, x.error + y.error);
  }
  friend Bounded operator*(const Bounded& x, const Bounded& y) {
    return rounded(x.value * y.value, (std::abs(x.value) + x.error) * y.error +
                                          std::abs(y.value) * x.error + kUnderflow);
  }
  // The true value must not be negative. The bound uses that |sqrt(a) - sqrt(b)| is at most both |a
  // - b| / sqrt(a) and sqrt(|a - b|).
  friend Bounded square_root(const Bounded& x) {
    const Float root = std::sqrt(std::max<Float>(x.value, 0));
    return rounded(root, x.value > x.error ? x.error / root + kUnderflow : std::sqrt(x.error));
  }

 private:
  static Bounded rounded(Float value, Float inherited_error) {
    Bounded result(value);
    result.error = inherited_error + kEpsilon * std::abs(value);
    return result;
  }
};

}  // namespace frechet
