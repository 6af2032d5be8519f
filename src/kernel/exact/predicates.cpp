// The slower stages of the predicates. Each formula is written once, over a number type. It runs in
// long double with a running error bound (bounded.h), and then exactly (number.h) if need be.
#include "kernel/exact/predicates.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/vectors.h"
#include "kernel/exact/bounded.h"
#include "kernel/exact/number.h"
#include "kernel/exact/timed_edge.h"
#include "kernel/exact/twofold.h"

namespace frechet {
namespace {

using Wide = Bounded<long double>;

// This is tested at run time, since Valgrind and a changed x87 control word both round long double
// to 53 bits. Double-double formats (PowerPC) do not round as the error bounds assume.
bool long_double_is_wider() {
  static const bool wider = [] {
    const volatile long double one = 1;
    return std::numeric_limits<long double>::is_iec559 && one + Wide::kEpsilon > one;
  }();
  return wider;
}

// The sign of a formula that doubles left undecided. `formula` takes a zero of the number type to
// compute in, and returns the certain sign, or 0.
template <class Formula>
int sign_slowly(const Formula& formula) {
  poll_interrupt(256);
  ++fallback_counts.long_double;
  if (long_double_is_wider()) {
    if (const int sign = formula(Wide())) return sign;
  }
  ++fallback_counts.exact;
  return formula(Exact());
}

int sign_of(const Exact& x) { return x.sign(); }
template <class Float>
int sign_of(const Bounded<Float>& x) {
  return x.certain_sign();
}

template <class Float>
Bounded<Float> plus_root(const Bounded<Float>& x, int sign, const Bounded<Float>& radicand) {
  return sign > 0 ? x + square_root(radicand) : x - square_root(radicand);
}

template <class Float>
int sign_with_roots(const Bounded<Float>& x, int s1, const Bounded<Float>& r1, int s2,
                    const Bounded<Float>& r2) {
  return plus_root(plus_root(x, s1, r1), s2, r2).certain_sign();
}

template <class Number, size_t Dim>
std::array<Number, Dim> difference_in(const std::array<double, Dim>& p,
                                      const std::array<double, Dim>& q) {
  std::array<Number, Dim> result;
  for (size_t d = 0; d < Dim; ++d) result[d] = Number(p[d]) - Number(q[d]);
  return result;
}

// The line meets the disc at the fractions (along -+ sqrt(discriminant)) / squared_length.
template <class Number>
struct DiscRoots {
  template <size_t Dim>
  DiscRoots(const std::array<double, Dim>& start, const std::array<double, Dim>& end,
            const std::array<double, Dim>& center, double radius) {
    const auto direction = difference_in<Number>(end, start);
    const auto offset = difference_in<Number>(center, start);
    squared_length = dot(direction, direction);
    along = dot(offset, direction);
    // The cross product cancels far less than |offset|^2 |direction|^2 - along^2 would.
    discriminant = Number(radius) * Number(radius) * squared_length;
    for (size_t d = 0; d < Dim; ++d) {
      for (size_t e = d + 1; e < Dim; ++e) {
        const Number cross = offset[d] * direction[e] - offset[e] * direction[d];
        discriminant = discriminant - cross * cross;
      }
    }
  }

  Number squared_length;
  Number along;
  Number discriminant;
};

}  // namespace

template <int Dim>
bool Predicates<Dim>::points_within_slowly(const P& p, const P& q, double radius) {
  if (p == q) return true;
  return sign_slowly([&](auto zero) {
           using Number = decltype(zero);
           const auto offset = difference_in<Number>(p, q);
           return sign_of(dot(offset, offset) - Number(radius) * Number(radius));
         }) <= 0;
}

template <int Dim>
bool Predicates<Dim>::disc_cuts_segment_slowly(const P& center, const P& start, const P& end,
                                               double radius) {
  if (start == end) return false;
  const auto faces = [&](const P& from, const P& to) {
    return sign_slowly([&](auto zero) {
             using Number = decltype(zero);
             return sign_of(
                 dot(difference_in<Number>(center, from), difference_in<Number>(to, from)));
           }) > 0;
  };
  return faces(start, end) && faces(end, start) &&
         sign_slowly([&](auto zero) {
           return sign_of(DiscRoots<decltype(zero)>(start, end, center, radius).discriminant);
         }) >= 0;
}

template <int Dim>
int Predicates<Dim>::compare_roots_slowly(const P& start, const P& end, const P& first_center,
                                          Root first, const P& second_center, Root second,
                                          double radius) {
  return sign_slowly([&](auto zero) {
    const DiscRoots<decltype(zero)> x(start, end, first_center, radius);
    const DiscRoots<decltype(zero)> y(start, end, second_center, radius);
    return sign_with_roots(x.along - y.along, static_cast<int>(first), x.discriminant,
                           -static_cast<int>(second), y.discriminant);
  });
}

template <int Dim>
double Predicates<Dim>::root_fraction(const P& start, const P& end, const P& center, Root root,
                                      double radius) {
  const Rescaled direction(step(start, end));
  const Twofold squared_length = direction.squared_length();
  const auto offset = step(start, center);
  const Rescaled area(cross(offset, direction.vector), radius);
  const Twofold reach = {radius / area.unit};
  const Twofold half_chord = square_root(reach * reach * squared_length - area.squared_length());
  const Twofold along =
      dot(offset, direction.vector) + half_chord.times(static_cast<int>(root) * area.unit);
  return clamped_ratio(along, squared_length.times(direction.unit)).high;
}

// Times are counted from the start, and fractions are compared without dividing.
template <int Dim>
bool TimedEdge<Dim>::passes_slowly(const TimedPoint<Dim>& fix, const Radius& radius,
                                   double seconds) const {
  // The sign of formula(offset, step, duration, time), where `time` is that of the fix plus
  // `shift`.
  const auto sign_at = [&](double shift, const auto& formula) {
    return sign_slowly([&](auto zero) {
      using Number = decltype(zero);
      return sign_of(formula(difference_in<Number>(fix.point, start_.point),
                             difference_in<Number>(end_.point, start_.point),
                             Number(end_.time) - Number(start_.time),
                             Number(fix.time) - Number(start_.time) + Number(shift)));
    });
  };
  const auto after_start = [](const auto&, const auto&, const auto&, const auto& time) {
    return time;
  };
  const auto after_end = [](const auto&, const auto&, const auto& duration, const auto& time) {
    return time - duration;
  };
  const auto after_nearest = [](const auto& offset, const auto& step, const auto& duration,
                                const auto& time) {
    return time * dot(step, step) - duration * dot(offset, step);
  };
  const auto beyond_radius = [&](auto offset, const auto& step, const auto& duration,
                                 const auto& time) {
    for (int d = 0; d < Dim; ++d) offset[d] = duration * offset[d] - time * step[d];
    const auto reach = duration * std::decay_t<decltype(time)>(radius.value);
    return dot(offset, offset) - reach * reach;
  };
  if (sign_at(-seconds, after_start) > 0 && sign_at(-seconds, after_nearest) > 0) {
    return sign_at(-seconds, beyond_radius) <= 0;
  }
  if (sign_at(seconds, after_end) < 0 && sign_at(seconds, after_nearest) < 0) {
    return sign_at(seconds, beyond_radius) <= 0;
  }
  using Tests = Predicates<Dim>;
  return Tests::points_within(fix.point, start_.point, radius) ||
         Tests::points_within(fix.point, end_.point, radius) ||
         Tests::disc_cuts_segment(fix.point, start_.point, end_.point, radius);
}

template class TimedEdge<2>;
template class TimedEdge<3>;
template struct Predicates<2>;
template struct Predicates<3>;

}  // namespace frechet
