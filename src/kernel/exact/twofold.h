// Double-double arithmetic (Dekker, 1971): a pair of doubles gives about 100 bits of precision.
// Unlike long double, it gives the same bits on every machine, so results that users see may depend
// on it.
#pragma once

#include "kernel/base/double_search.h"
#include "kernel/base/geometry.h"
#include "kernel/base/vectors.h"

namespace frechet {

// The number high + low. It has only the range of a double, so formulas must scale what they
// square. Values must be under 2^990.
struct Twofold {
  double high = 0;  // the nearest double
  double low = 0;

  // These are Knuth's two-sum and Dekker's two-product. Both are exact, unless the product
  // underflows.
  static Twofold sum(double x, double y) {
    const double high = x + y;
    const double from_y = high - x;
    return {high, (x - (high - from_y)) + (y - from_y)};
  }
  static Twofold product(double x, double y) {
    const Twofold u = halves(x);
    const Twofold v = halves(y);
    const double high = x * y;
    return {high, ((u.high * v.high - high) + u.high * v.low + u.low * v.high) + u.low * v.low};
  }

  // These multiply and divide by `unit`, which must be a power of two or the negative of one.
  Twofold times(double unit) const { return {high * unit, low * unit}; }
  Twofold over(double unit) const { return {high / unit, low / unit}; }

  Twofold operator-() const { return {-high, -low}; }
  friend Twofold operator+(const Twofold& x, const Twofold& y) {
    const Twofold head = sum(x.high, y.high);
    return sum(head.high, head.low + (x.low + y.low));
  }
  friend Twofold operator-(const Twofold& x, const Twofold& y) { return x + -y; }
  friend Twofold operator*(const Twofold& x, const Twofold& y) {
    const Twofold head = product(x.high, y.high);
    return corrected(head.high, head.low + (x.high * y.low + x.low * y.high));
  }
  friend Twofold operator/(const Twofold& x, const Twofold& y) {
    const double head = x.high / y.high;
    return corrected(head, (x.minus(product(head, y.high)) - head * y.low) / y.high);
  }
  // Returns 0 for a negative value.
  friend Twofold square_root(const Twofold& x) {
    if (x.high <= 0) return {};
    const double head = std::sqrt(x.high);
    return corrected(head, x.minus(product(head, head)) / (2 * head));
  }

 private:
  // Splits a double into two of 26 bits each, whose products are exact (Veltkamp's splitting).
  static Twofold halves(double x) {
    const double shifted = x * (0x1p27 + 1);
    const double high = shifted - (shifted - x);
    return {high, x - high};
  }
  // Adds a correction that is much smaller than `head` (the fast two-sum).
  static Twofold corrected(double head, double small) {
    const double high = head + small;
    return {high, small - (high - head)};
  }
  double minus(const Twofold& nearly_equal) const {
    return (high - nearly_equal.high) + (low - nearly_equal.low);
  }
};

// x / y, clamped to [0, 1] before it can overflow. Requires y >= 0.
inline Twofold clamped_ratio(const Twofold& x, const Twofold& y) {
  if (x.high <= 0 || y.high == 0) return {};
  return (x - y).high >= 0 ? Twofold{1} : x / y;
}

template <size_t Dim>
using TwofoldVector = std::array<Twofold, Dim>;

// Returns the vector from one point to another, exactly.
template <size_t Dim>
TwofoldVector<Dim> step(const std::array<double, Dim>& from, const std::array<double, Dim>& to) {
  TwofoldVector<Dim> result;
  for (size_t d = 0; d < Dim; ++d) result[d] = Twofold::sum(to[d], -from[d]);
  return result;
}

// Returns the signed area that u and v span in each plane of two axes. These are the components of
// the cross product, up to order and sign.
template <size_t Dim>
auto cross(const TwofoldVector<Dim>& u, const TwofoldVector<Dim>& v) {
  TwofoldVector<(Dim - 1) * Dim / 2> result;
  for (size_t d = 0; d < Dim; ++d) {
    for (size_t e = d + 1; e < Dim; ++e) result[d + e - 1] = u[d] * v[e] - u[e] * v[d];
  }
  return result;
}

// A vector written as `vector` times `unit`. The unit is a power of two, chosen so that the squared
// length of `vector` neither overflows nor underflows.
template <size_t Dim>
struct Rescaled {
  // The unit is also large enough for the value `beside`.
  explicit Rescaled(const TwofoldVector<Dim>& given, double beside = 0) {
    constexpr int64_t kExponentBits = int64_t{0x7ff} << 52;
    double largest = beside;
    for (const Twofold& x : given) largest = std::max(largest, std::abs(x.high));
    unit = with_rank(std::max<int64_t>(rank_of(largest) & kExponentBits, 1));
    for (size_t d = 0; d < Dim; ++d) vector[d] = given[d].over(unit);
  }

  Twofold squared_length() const { return dot(vector, vector); }

  TwofoldVector<Dim> vector;
  double unit;
};

}  // namespace frechet
