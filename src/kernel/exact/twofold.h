// About 100 bits of precision from pairs of doubles (Dekker's arithmetic). Unlike long double, it
// gives the same bits on every machine, so results that users see may depend on it.
#pragma once

#include "kernel/base/double_search.h"
#include "kernel/base/geometry.h"
#include "kernel/base/vectors.h"

namespace frechet {

// Has the range of a double: formulas must scale what they square. Values must be under 2^990.
struct Twofold {
  double high = 0;  // the nearest double
  double low = 0;

  // Both are exact, unless the product underflows.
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

  // Both take a power of two.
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
    return corrected(head, (x.less(product(head, y.high)) - head * y.low) / y.high);
  }
  // 0 for a negative value.
  friend Twofold square_root(const Twofold& x) {
    if (x.high <= 0) return {};
    const double head = std::sqrt(x.high);
    return corrected(head, x.less(product(head, head)) / (2 * head));
  }

 private:
  // Of 26 bits each.
  static Twofold halves(double x) {
    const double shifted = x * (0x1p27 + 1);
    const double high = shifted - (shifted - x);
    return {high, x - high};
  }
  static Twofold corrected(double head, double small) {
    const double high = head + small;
    return {high, small - (high - head)};
  }
  double less(const Twofold& nearly_equal) const {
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

// Exact.
template <size_t Dim>
TwofoldVector<Dim> step(const std::array<double, Dim>& from, const std::array<double, Dim>& to) {
  TwofoldVector<Dim> result;
  for (size_t d = 0; d < Dim; ++d) result[d] = Twofold::sum(to[d], -from[d]);
  return result;
}

template <size_t Dim>
auto cross(const TwofoldVector<Dim>& u, const TwofoldVector<Dim>& v) {
  TwofoldVector<(Dim - 1) * Dim / 2> result;
  for (size_t d = 0; d < Dim; ++d) {
    for (size_t e = d + 1; e < Dim; ++e) result[d + e - 1] = u[d] * v[e] - u[e] * v[d];
  }
  return result;
}

// A vector in a unit, a power of two, in which its squared length neither overflows nor underflows.
template <size_t Dim>
struct Rescaled {
  // The unit also suits the value `beside`.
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
