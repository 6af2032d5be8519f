// Exact sums and products of doubles, as big integers with a binary exponent. The sign of a sum
// with square roots is found by squaring, so no root is ever taken. This is the last and slowest
// stage of the predicates, and the only arithmetic of the certificate checker.
#pragma once

// GCC 16 sees an overflow where a cpp_int copies limbs that it has on the heap.
#pragma GCC diagnostic push
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#endif
#include <boost/multiprecision/cpp_int.hpp>
#pragma GCC diagnostic pop
#include <cmath>
#include <cstdint>
#include <utility>

namespace frechet {

// An integer times a power of two.
class Exact {
 public:
  Exact() = default;

  explicit Exact(double value) {
    if (value == 0) return;
    auto mantissa = static_cast<int64_t>(std::frexp(value, &exponent_) * 0x1p53);
    // Dropping trailing zeros keeps grid coordinates within one limb.
    const int zeros = __builtin_ctzll(mantissa);
    mantissa_ = mantissa / (int64_t{1} << zeros);
    exponent_ += zeros - 53;
  }

  int sign() const { return mantissa_.sign(); }

  Exact operator-() const { return {-mantissa_, exponent_}; }

  friend Exact operator+(const Exact& x, const Exact& y) {
    if (x.sign() == 0) return y;
    if (y.sign() == 0) return x;
    if (x.exponent_ < y.exponent_) return y + x;
    return {(x.mantissa_ << (x.exponent_ - y.exponent_)) + y.mantissa_, y.exponent_};
  }
  friend Exact operator-(const Exact& x, const Exact& y) { return x + -y; }
  friend Exact operator*(const Exact& x, const Exact& y) {
    return {x.mantissa_ * y.mantissa_, x.exponent_ + y.exponent_};
  }

 private:
  // 512 bits inline hold the products of typical coordinates without allocating.
  using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<512, 0>,
                                                boost::multiprecision::et_off>;

  Exact(Integer mantissa, int exponent) : mantissa_(std::move(mantissa)), exponent_(exponent) {}

  Integer mantissa_;
  int exponent_ = 0;
};

// The sign of x + s sqrt(r), for s in {-1, 0, 1} and r >= 0.
inline int sign_with_root(const Exact& x, int s, const Exact& r) {
  const int root_sign = s * r.sign();
  if (x.sign() * root_sign >= 0) return x.sign() != 0 ? x.sign() : root_sign;
  return x.sign() * (x * x - r).sign();
}

// The sign of x + s1 sqrt(r1) + s2 sqrt(r2).
inline int sign_with_roots(const Exact& x, int s1, const Exact& r1, int s2, const Exact& r2) {
  const int head = sign_with_root(x, s1, r1);
  const int tail = s2 * r2.sign();
  if (head * tail >= 0) return head != 0 ? head : tail;
  // The two parts have opposite signs, so the one with the larger square decides.
  const Exact square = x * x;
  const Exact head_root = s1 == 0 ? Exact() : r1;
  return head * sign_with_root(square + head_root - r2, s1 * x.sign(), Exact(4) * square * r1);
}

}  // namespace frechet
