// Computes the critical values in double-double arithmetic (twofold.h). Vectors are rescaled first,
// so that no square overflows or underflows.
#include "kernel/exact/critical_values.h"

#include "kernel/exact/twofold.h"

namespace frechet {
namespace {

// Returns sqrt(squared) * unit, rounded up. An excess over a double that is no larger than the
// formulas' own rounding is ignored.
double root_rounded_up(const Twofold& squared, double unit) {
  const Twofold root = square_root(squared);
  const double rounded = root.high * unit;
  const double excess = (root.high - rounded / unit) + root.low;
  return excess > root.high * 0x1p-90 ? next_up(rounded) : rounded;
}

template <size_t Dim>
double length_rounded_up(const TwofoldVector<Dim>& vector) {
  const Rescaled rescaled(vector);
  return root_rounded_up(rescaled.squared_length(), rescaled.unit);
}

}  // namespace

template <int Dim>
double CriticalValues<Dim>::between_points(const P& p, const P& q) {
  return length_rounded_up(step(p, q));
}

template <int Dim>
double CriticalValues<Dim>::to_segment(const P& center, const P& start, const P& end) {
  const Rescaled direction(step(start, end));
  const auto offset = step(start, center);
  const Twofold along = dot(offset, direction.vector);
  if (along.high <= 0) return length_rounded_up(offset);
  const Twofold squared_length = direction.squared_length();
  if ((along - squared_length.times(direction.unit)).high >= 0) return between_points(center, end);
  const Rescaled area(cross(offset, direction.vector));
  return root_rounded_up(area.squared_length() / squared_length, area.unit);
}

template <int Dim>
double CriticalValues<Dim>::on_bisector(const P& u, const P& v, const P& start, const P& end) {
  const auto normal = Rescaled(step(u, v)).vector;
  const auto direction = step(start, end);
  const Twofold slope = dot(normal, direction).times(2);
  if (slope.high == 0) return 0;
  auto rest = step(start, u);
  const Twofold rise = dot(normal, rest) + dot(normal, step(start, v));
  const Twofold fraction =
      slope.high > 0 ? clamped_ratio(rise, slope) : clamped_ratio(-rise, -slope);
  for (int d = 0; d < Dim; ++d) rest[d] = rest[d] - fraction * direction[d];
  return length_rounded_up(rest);
}

template struct CriticalValues<2>;
template struct CriticalValues<3>;

}  // namespace frechet
